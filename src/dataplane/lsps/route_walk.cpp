#include "dataplane/lsps/route_walk.hpp"

#include <algorithm>
#include <array>
#include <ranges>

namespace coppice {

RouteWalk::RouteWalk(const Plan& plan)
    : topology_(plan.topology()),
      tables_(plan.tables->labels),
      php_(plan.parameters.php.value_or(false)),
      visits_(topology_.router_count()) {
  for (const RouterId router : topology_.routers())
    visits_[router] = topology_.is_overloaded(router) ? kBarred : 0;
}

bool RouteWalk::is_plain(const Flow& flow) {
  const std::vector<RouterId>& route = flow.routes.front();
  if (route.size() < 2 || route.size() - 1 > kMostLabelHops || route.front() != flow.group.source ||
      route.back() != flow.group.receivers.front())
    return false;
  const std::uint64_t serial = ++serial_;
  for (const RouterId router : route) {
    if (visits_[router] >= serial) return false;
    visits_[router] = serial;
  }
  return true;
}

bool RouteWalk::follow(const Flow& flow, const SwapChains& chains) {
  if (!is_plain(flow)) return false;
  const std::span<const RouterId> route = std::span(flow.routes.front()).subspan(1);
  links.resize(route.size());
  LinkId* const crossed = links.data();
  std::array<Label, kDeepest> below;  // The labels under the top one, the bottom first.
  Counts seen{.lookups = route.size()};
  std::size_t under = 0;
  std::size_t covered = 0;
  const Branches* store = &flow.packets().front().branches;
  Branch branch = store->items().front();
  for (std::size_t hop = 0; hop < route.size(); ++hop) {
    if (branch.link == kDeliver || topology_.head(branch.link) != route[hop]) return false;
    crossed[hop] = branch.link;
    Label top = branch.packed_push;
    if (!branch.swaps()) {
      const std::span<const Label> push = store->push(branch);
      if (!store->equal(branch).empty() || under + push.size() > kDeepest) return false;
      for (const Label label : std::views::reverse(push)) below[under++] = label;
      if (under == 0) {
        --seen.lookups;
        counts = seen;
        return hop + 1 == route.size() && php_;
      }
      top = below[--under];
    }
    const std::size_t start = hop;
    std::size_t position = tables_.at(route[hop], branch.link).position_of(top);
    if (position == tables_.at(route[hop], branch.link).size()) return false;
    if (!chains.empty()) {
      SwapChains::Step step = chains.first(route[hop], position);
      for (; step.link != kNoLink; step = chains.next(step)) {
        ++hop;
        if (hop == route.size() || topology_.head(step.link) != route[hop]) return false;
        crossed[hop] = step.link;
      }
      position = step.next;
    }
    const std::size_t hops = hop - start + 1;
    seen.depth_sum += hops * (under + 1);
    seen.deepest = std::max(seen.deepest, under + 1);
    covered = under == 0 ? 0 : covered + hops;
    if (covered > 0) seen.tunnel = std::max(seen.tunnel, covered + 1);

    const Entry entry = tables_.at(route[hop], crossed[hop]).entry_at(position);
    if (entry.branches.size() != 1) return false;
    store = entry.store;
    branch = entry.branches.front();
  }
  counts = seen;
  return branch.link == kDeliver && under == 0 && store->push(branch).empty();
}

}  // namespace coppice
