#include "repair/path_search.hpp"

namespace coppice {

PathSearch::PathSearch(const Routes& routes, RouterId source, Suspects avoided)
    : routes_(routes),
      topology_(routes.topology()),
      source_(source),
      avoided_(std::move(avoided)),
      places_(topology_.router_count()) {
  places_[source].distance = {};
  waiting_.emplace(Distance{}, source);
}

bool PathSearch::may_take(LinkId link) const {
  const RouterId tail = topology_.tail(link);
  return (tail == source_ || topology_.forwards(tail)) && routes_.is_open(link) &&
         !avoided_.holds(topology_, link);
}

bool PathSearch::ends_shortest_path(LinkId link) const {
  const Place& before = places_[topology_.tail(link)];
  return before.settled && may_take(link) &&
         before.distance + Distance::of(topology_, link) == distance(topology_.head(link));
}

bool PathSearch::search_for(RouterId target) {
  if (waiting_.empty() || target == avoided_.router) return false;
  // A router that has lost its only link would otherwise cost a search of the whole network.
  const auto is_usable = [&](LinkId link) { return may_take(link); };
  if (target != source_ && std::ranges::none_of(topology_.links_into(target), is_usable)) return false;
  while (!waiting_.empty() && !places_[target].settled) {
    const auto [here, router] = waiting_.top();
    waiting_.pop();
    if (std::exchange(places_[router].settled, true)) continue;
    order_.push_back(router);
    for (const LinkId link : topology_.ports(router)) {
      const Distance through = here + Distance::of(topology_, link);
      Place& place = places_[topology_.head(link)];
      if (through >= place.distance || !may_take(link)) continue;
      place = {through, link, false};
      waiting_.emplace(through, topology_.head(link));
    }
  }
  return places_[target].settled;
}

}  // namespace coppice
