#include "multicast/auto/tree_shapes.hpp"

#include <algorithm>
#include <bit>

#include "multicast/trees/replication_segments.hpp"
#include "network/tree.hpp"
#include "support/limits.hpp"

namespace coppice {
namespace {

/// The table has a row for each group and root. There are as many roots as fit the comfortable size, but
/// between these two. More roots find shorter trees, at the cost of memory and of the time to fill it.
constexpr std::size_t kFewestRoots = 4;
constexpr std::size_t kMostRoots = 48;
constexpr std::size_t kComfortableBytes = std::size_t{256} << 20;

/// The routers that most groups' own trees pass.
std::vector<RouterId> likely_roots(const MulticastProblem& problem, std::size_t most) {
  const Topology& topology = problem.topology();
  PerRouter<std::size_t> passes(topology.router_count());
  Tree tree;
  problem.each_group([&](std::size_t, const Group& group) {
    tree.prune(*problem.routes->from(group.source), group.receivers);
    for (const Tree::Node& node : tree.nodes()) ++passes[node.router];
  });
  std::vector<RouterId> roots;
  for (const RouterId router : topology.routers()) {
    if (topology.forwards(router) && passes[router] > 0) roots.push_back(router);
  }
  std::ranges::stable_sort(roots, std::greater<>(), [&](RouterId router) { return passes[router]; });
  roots.resize(std::min(roots.size(), most));
  return roots;
}

}  // namespace

TreeShapes::TreeShapes(const MulticastProblem& problem, const TreeOffer& offer)
    : words_(words_for(problem.topology().router_count())),
      link_costs_(problem.groups.count),
      sends_(problem.groups.count) {
  const std::size_t shape_bytes =
      std::max<std::size_t>(problem.groups.count, 1) * (words_ + 1) * sizeof(std::uint64_t);
  if (offer.sharing && offer.every_root) {
    for (const RouterId router : problem.topology().routers()) {
      if (problem.topology().forwards(router)) roots_.push_back(router);
    }
  } else if (offer.sharing) {
    roots_ = likely_roots(problem,
                          std::clamp<std::size_t>(kComfortableBytes / shape_bytes, kFewestRoots, kMostRoots));
  }
  count_ = narrow(roots_.size() + offer.own.size());
  if (count_ * shape_bytes > limits::kTableBytes)
    throw TooLarge("choosing trees for so many groups on this network would take over 1 GiB",
                   "plan fewer groups");
  routers_.resize(problem.groups.count * count_ * words_);
  extra_costs_.resize(problem.groups.count * count_, INFINITY);
  parallel_pieces(problem.groups.count, [&](std::size_t first, std::size_t last) {
    const auto read = problem.groups.read;
    Group group;
    Tree tree;
    for (std::size_t position = first; position < last; ++position) {
      read(position, group);
      fill(problem, offer, narrow(position), group, tree);
    }
    return std::function<void()>();
  });
}

void TreeShapes::fill(const MulticastProblem& problem, const TreeOffer& offer, std::uint32_t position,
                      const Group& group, Tree& tree) {
  const auto from_source = problem.routes->from(group.source);
  std::vector<RouterId> reachable;
  reachable_receivers(group, *from_source, reachable);
  sends_[position] = reachable.empty() ? 0 : 1;
  link_costs_[position] = group.rate * static_cast<double>(8 * problem.payload_bytes + kLabelBits);
  const std::size_t labels_allowed = problem.limits.max_header.value_or(SIZE_MAX) / kLabelBits;

  for (std::uint32_t shape = 0; shape < count_; ++shape) {
    const bool shared = shape < roots();
    std::uint64_t* bits = &routers_[at(position, shape) * words_];
    const auto add = [&](RouterId router) {
      bits[index(router) / 64] |= std::uint64_t{1} << index(router) % 64;
    };
    if (!shared && offer.own[shape - roots()].are_segments()) {
      tree.prune(*from_source, reachable);
      double& extra = extra_costs_[at(position, shape)] = offer.segment_costs[position];
      for (const Tree::Node& node : tree.nodes()) {
        if (!replicates(node)) continue;
        add(node.router);
        extra -= link_costs_[position];
      }
      continue;
    }
    if (shared && !can_carry(*problem.routes, roots_[shape], *from_source, reachable)) continue;
    const auto paths =
        shared ? problem.routes->from(roots_[shape]) : offer.own[shape - roots()].paths(position, group);
    const PathTree::Step& leg = from_source->at(paths->root());
    const auto keeps_limit = [&](RouterId receiver) {
      if (!paths->reaches(receiver)) return false;
      const PathTree::Step& end = paths->at(receiver);
      return leg.hops + end.hops <= kMostLabelHops &&
             keeps_stretch(from_source->at(receiver).stretch(static_cast<double>(leg.cost + end.cost),
                                                             leg.hops + end.hops),
                           problem.limits.max_stretch);
    };
    if (labels_allowed < (leg.hops > 1 ? 2U : 1U) || !std::ranges::all_of(reachable, keeps_limit)) continue;
    tree.prune(*paths, reachable);
    for (const Tree::Node& node : tree.nodes().subspan(shared ? 0 : 1)) add(node.router);
    // The leg has a second label on all but its last link. A shared tree's root is a router with no link.
    const double hops = leg.hops;
    extra_costs_[at(position, shape)] =
        shared ? (hops - 1) * link_costs_[position] + std::max(hops - 1, 0.0) * group.rate * kLabelBits : 0;
  }
}

double TreeShapes::cost_alone(std::uint32_t group, std::uint32_t shape) const {
  int size = 0;
  for (const std::uint64_t word : std::span(routers(group, shape), words_)) size += std::popcount(word);
  return extra_cost(group, shape) + size * link_cost(group);
}

}  // namespace coppice
