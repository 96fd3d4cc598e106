#include "multicast/shared_trees/broadcast_trees.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::vector<RouterId> possible_roots(const MulticastProblem& problem) {
  const Topology& topology = problem.topology();
  const auto is_aggregation = [&](RouterId router) {
    return topology.router(router).role == Role::kAggregation && topology.forwards(router);
  };
  PerRouter<bool> chosen(topology.router_count());
  for (const RouterId router : topology.routers()) {
    if (is_aggregation(router) || problem.delivers_locally(router)) chosen[router] = true;
    if (topology.forwards(router)) continue;
    // An edge router that hangs directly on the core makes its neighbours play the aggregation routers' part.
    const auto ports = topology.ports(router);
    if (std::ranges::any_of(ports, [&](LinkId link) { return is_aggregation(topology.head(link)); }))
      continue;
    for (const LinkId link : ports) chosen[topology.head(link)] = true;
  }
  std::vector<RouterId> roots;
  for (const RouterId router : topology.routers()) {
    if (chosen[router] && topology.forwards(router)) roots.push_back(router);
  }
  return roots;
}

/// Greedy: each root in turn is the one that most lowers the hops from all possible members to their nearest
/// root.
std::vector<RouterId> best_placed(const MulticastProblem& problem, std::vector<RouterId> candidates,
                                  std::size_t count) {
  const Topology& topology = problem.topology();
  PerRouter<std::uint16_t> nearest(topology.router_count());
  for (const RouterId router : topology.routers())
    nearest[router] = problem.receives[router] ? Routes::kNoPath : 0;
  std::vector<RouterId> roots;
  std::vector<std::size_t> totals;
  while (roots.size() < count) {
    totals.assign(candidates.size(), 0);
    parallel_for(candidates.size(), [&](std::size_t i) {
      const auto hops = problem.routes->hops_to(candidates[i]);
      std::size_t total = 0;
      for (const RouterId router : topology.routers()) total += std::min(nearest[router], (*hops)[router]);
      totals[i] = total;
    });
    const auto best = candidates.begin() + (std::ranges::min_element(totals) - totals.begin());
    const auto hops = problem.routes->hops_to(*best);
    for (const RouterId router : topology.routers())
      nearest[router] = std::min(nearest[router], (*hops)[router]);
    roots.push_back(*best);
    candidates.erase(best);
  }
  std::ranges::sort(roots);
  return roots;
}

}  // namespace

Sharing broadcast_trees(const MulticastProblem& problem, std::optional<std::size_t> most) {
  constexpr std::size_t kBytesPerEntry = 24;
  std::vector<RouterId> roots = possible_roots(problem);
  const std::size_t count = std::min(roots.size(), most.value_or(SIZE_MAX));
  if (count * problem.topology().router_count() * kBytesPerEntry > limits::kTableBytes) {
    throw TooLarge(fmt::format("{} would take over 1 GiB on this network", counted(count, "broadcast tree")),
                   "ask for fewer, as in bst-dmpss:trees=16");
  }
  if (count < roots.size()) roots = best_placed(problem, std::move(roots), count);

  Sharing sharing;
  PerRouter<std::uint32_t> tree_at(problem.topology().router_count(), Sharing::kNoTree);
  for (const RouterId root : roots) {
    tree_at[root] = narrow(sharing.trees.size());
    sharing.trees.push_back({.root = root, .spanning = true});
  }
  std::vector<RouterId> reachable;
  problem.each_group([&](std::size_t, const Group& group) {
    const auto paths = problem.routes->from(group.source);
    reachable_receivers(group, *paths, reachable);
    const PathTree::Step* best = nullptr;
    for (const PathTree::Step& step : paths->steps) {  // In order of hops.
      if (reachable.empty() || (best != nullptr && step.hops > best->hops)) break;
      if (tree_at[step.router] == Sharing::kNoTree || (best != nullptr && step.router > best->router))
        continue;
      if (can_carry(*problem.routes, step.router, *paths, reachable)) best = &step;
    }
    if (best == nullptr && !reachable.empty()) {  // No root is in this part of the network.
      sharing.tree_of.push_back(narrow(sharing.trees.size()));
      sharing.trees.push_back({group.source, reachable});
    } else {
      sharing.tree_of.push_back(best == nullptr ? Sharing::kNoTree : tree_at[best->router]);
    }
  });
  return sharing;
}

}  // namespace coppice
