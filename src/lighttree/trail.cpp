// Multiple-Destination Minimum-Cost Trail, after Ali and Deogun: walk round a Steiner tree, and then shorten
// each leg between two receivers.
#include <algorithm>
#include <ranges>

#include "lighttree/trees.hpp"
#include "network/nearest.hpp"

namespace coppice {
namespace {

/// Depth first, with the subtree that reaches farthest last, so that the longest way back is the one dropped.
Path walk_round(const Topology& topology, RouterId root, const std::vector<LinkId>& tree) {
  PerRouter<Cost> farthest(topology.router_count());
  PerRouter<std::vector<LinkId>> children(topology.router_count());
  for (const LinkId link : tree) {
    // There is no way back from a router that does not forward.
    farthest[topology.head(link)] = topology.forwards(topology.head(link))
                                        ? farthest[topology.tail(link)] + topology.cost(link)
                                        : INT64_MAX;
    children[topology.tail(link)].push_back(link);
  }
  for (const LinkId link : std::views::reverse(tree)) {
    Cost& above = farthest[topology.tail(link)];
    above = std::max(above, farthest[topology.head(link)]);
  }
  for (std::vector<LinkId>& links : children) {
    std::ranges::sort(links, std::greater<>(), [&](LinkId link) {
      return std::pair(farthest[topology.head(link)], topology.head(link));
    });
  }
  Path walk;
  Path down;
  for (RouterId at = root; !down.empty() || !children[at].empty(); at = topology.head(walk.back())) {
    if (children[at].empty()) {
      walk.push_back(reverse(down.back()));
      down.pop_back();
    } else {
      walk.push_back(children[at].back());
      down.push_back(children[at].back());
      children[at].pop_back();
    }
  }
  return walk;
}

}  // namespace

std::optional<Visits> trail(const Routes& routes, const Group& group) {
  const Topology& topology = routes.topology();
  NearestSearch search(topology);
  PerRouter<bool> uncut(topology.router_count());
  for (const RouterId receiver : group.receivers) uncut[receiver] = true;
  PerRouter<bool> waiting = uncut;

  std::vector<Path> legs(1);
  for (const LinkId link :
       walk_round(topology, group.source, search.join_nearest(group.source, group.receivers))) {
    legs.back().push_back(link);
    if (!uncut[topology.head(link)]) continue;
    uncut[topology.head(link)] = false;
    legs.emplace_back();
  }
  legs.pop_back();
  PerLink<bool> used(topology.link_count());
  for (const Path& leg : legs) {
    for (const LinkId link : leg) used[link] = true;
  }

  Visits visits{{group.source}};
  std::size_t left = legs.size();
  for (Path& leg : legs) {
    if (visits.size() > 1 && !topology.forwards(visits.back().router)) return std::nullopt;
    for (const LinkId link : leg) used[link] = false;
    if (!search.path(topology.tail(leg.front()), topology.head(leg.back()), used, leg)) return std::nullopt;
    for (const LinkId link : leg) {
      used[link] = true;
      visits.push_back({topology.head(link), link, narrow(visits.size() - 1)});
      if (!waiting[topology.head(link)]) continue;
      waiting[topology.head(link)] = false;
      if (--left == 0) return visits;
    }
  }
  return visits;
}

}  // namespace coppice
