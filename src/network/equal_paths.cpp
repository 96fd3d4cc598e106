#include "network/equal_paths.hpp"

#include <functional>
#include <queue>
#include <utility>

namespace coppice {

EqualPaths::EqualPaths(const Topology& topology, RouterId target, const PerLink<bool>& closed)
    : places_(topology.router_count()) {
  const auto is_open = [&](LinkId link) { return closed.empty() || !closed[link]; };
  const auto may_enter = [&](RouterId router) { return router == target || topology.forwards(router); };
  using Item = std::pair<Distance, RouterId>;
  std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
  order_.reserve(topology.router_count());
  next_.reserve(topology.router_count());
  places_[target].cost = 0;
  queue.emplace(Distance{}, target);
  while (!queue.empty()) {
    const auto [here, router] = queue.top();
    queue.pop();
    if (here != distance(router)) continue;
    order_.push_back(router);

    // Its next hops are strictly nearer, and so are settled.
    Place& place = places_[router];
    place.first_next = narrow(next_.size());
    for (const LinkId link : topology.ports(router)) {
      const RouterId after = topology.head(link);
      if (is_open(link) && may_enter(after) && reaches(after) &&
          distance(after) + Distance::of(topology, link) == here)
        next_.push_back(link);
    }
    place.next_count = narrow(next_.size()) - place.first_next;
    place.only = router == target || (place.next_count == 1 && is_only(topology.head(next_.back())));

    if (!may_enter(router)) continue;
    for (const LinkId link : topology.links_into(router)) {
      const RouterId before = topology.tail(link);
      const Distance through = here + Distance::of(topology, link);
      if (!is_open(link) || through >= distance(before)) continue;
      places_[before].cost = through.cost;
      places_[before].free_links = through.free_links;
      queue.emplace(through, before);
    }
  }
}

}  // namespace coppice
