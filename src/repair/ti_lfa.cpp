#include "repair/ti_lfa.hpp"

namespace coppice {
namespace {

/// Routers in all the searches that are kept.
constexpr std::size_t kMostPlacesKept = std::size_t{1} << 23;

}  // namespace

PathSearch& IntactPaths::search_from(RouterId router) {
  if (!searches_[router]) {
    searches_[router] = std::make_unique<PathSearch>(routes_, router);
    ++held_;
  }
  return *searches_[router];
}

bool IntactPaths::avoid(RouterId from, RouterId to, const Suspects& suspects) {
  if (from == suspects.router || to == suspects.router) return false;
  if (held_ * searches_.size() > kMostPlacesKept) {
    for (auto& search : searches_) search.reset();
    held_ = 0;
  }
  const Topology& topology = routes_.topology();
  PathSearch& near = search_from(from);
  near.reaches(to);
  // The search has come as far as `to`, so a distance that is still open is too long to matter.
  const auto is_passed = [&](RouterId tail, Distance across, RouterId head) {
    if (near.distance(tail) >= near.distance(to)) return false;
    if ((tail != from && !topology.forwards(tail)) || (head != to && !topology.forwards(head))) return false;
    PathSearch& far = search_from(head);
    return far.reaches(to) && near.distance(tail) + across + far.distance(to) == near.distance(to);
  };
  if (suspects.router != kNoRouter && is_passed(suspects.router, {}, suspects.router)) return false;
  return std::ranges::none_of(suspects.links, [&](LinkId link) {
    return topology.exists(link) && routes_.is_open(link) &&
           is_passed(topology.tail(link), Distance::of(topology, link), topology.head(link));
  });
}

// Any part of a stretch that a node SID spells can be spelt by one too, so making the last segment longer
// whenever that is possible gives a path its fewest segments.
LinkId RepairSpelling::spell(const Topology& topology, const PathSearch& search, const Suspects& suspects,
                             IntactPaths& intact, RouterId target, std::vector<RepairSegment>& segments) {
  if (endings_.empty()) endings_ = PerRouter<Ending>(topology.router_count());
  const auto by_link = [&](LinkId link) -> Ending {
    const RouterId before = topology.tail(link);
    const RouterId router = topology.head(link);
    if (before == search.order().front()) return {0, kNoRouter, link};
    const Ending& so_far = endings_[before];
    if (so_far.link == kNoLink && intact.avoid(so_far.from, router, suspects)) return so_far;
    return {so_far.segments + 1, before, intact.avoid(before, router, suspects) ? kNoLink : link};
  };
  for (; spelt_ < search.order().size(); ++spelt_) {
    Ending& best = endings_[search.order()[spelt_]];
    for (const LinkId link : topology.links_into(search.order()[spelt_])) {
      if (!search.ends_shortest_path(link)) continue;
      const Ending ending = by_link(link);
      if (std::pair(ending.segments, ending.link != kNoLink) < std::pair(best.segments, best.link != kNoLink))
        best = ending;
    }
  }

  segments.resize(endings_[target].segments);
  RouterId at = target;
  for (std::size_t i = segments.size(); i-- > 0; at = endings_[at].from)
    segments[i] = {endings_[at].from, at, endings_[at].link};
  return endings_[at].link;
}

}  // namespace coppice
