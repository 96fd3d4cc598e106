#include "network/transit.hpp"

#include <fmt/core.h>

#include <string>
#include <vector>

#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostNamed = 5;

bool is_edge(const Network& network, RouterId router) {
  return network.routers[index(router)].role == Role::kEdge;
}

/// For each router, one that stands for its connected set of non-edge routers. An edge router stands alone.
PerRouter<RouterId> connected_sets(const Network& network) {
  const IdRange<RouterId> routers{network.routers.size()};
  PerRouter<RouterId> leader(network.routers.size());
  for (const RouterId router : routers) leader[router] = router;
  const auto find = [&](RouterId router) {
    while (leader[router] != router) router = leader[router] = leader[leader[router]];
    return router;
  };
  for (const Link& link : network.links) {
    if (is_edge(network, link.source) || is_edge(network, link.target)) continue;
    const RouterId joined = find(link.target);
    leader[find(link.source)] = joined;
  }
  for (const RouterId router : routers) leader[router] = find(router);
  return leader;
}

struct Neighbours {
  RouterId last_set = kNoRouter;
  bool in_several_sets = false;
  bool any_non_edge = false;
};

PerRouter<Neighbours> survey_neighbours(const Network& network, const PerRouter<RouterId>& set_of) {
  PerRouter<Neighbours> all(network.routers.size());
  const auto meet = [&](RouterId router, RouterId neighbour) {
    Neighbours& own = all[router];
    if (own.last_set != kNoRouter && own.last_set != set_of[neighbour]) own.in_several_sets = true;
    own.last_set = set_of[neighbour];
    if (!is_edge(network, neighbour)) own.any_non_edge = true;
  };
  for (const Link& link : network.links) {
    meet(link.source, link.target);
    meet(link.target, link.source);
  }
  return all;
}

void warn_of_transit(const Network& network, const Warn& warn) {
  std::size_t count = 0;
  std::vector<std::string> names;
  for (const Router& router : network.routers) {
    if (router.transit && ++count <= kMostNamed) names.push_back(quote(router.name));
  }
  if (count == 0) return;
  if (count > kMostNamed) names.push_back(counted(count - kMostNamed, "other"));
  warn(fmt::format(
      "no connected core reaches every edge router, so {} transit, to pass traffic on and hold state: {}",
      counted(count, "edge router is", "edge routers are"), listed(names)));
}

}  // namespace

void mark_transit_routers(Network& network, const Warn& warn) {
  const IdRange<RouterId> routers{network.routers.size()};
  const PerRouter<RouterId> set_of = connected_sets(network);
  const PerRouter<Neighbours> neighbours = survey_neighbours(network, set_of);
  std::size_t sets = 0;
  bool all_touch = true;
  for (const RouterId router : routers) {
    if (is_edge(network, router)) {
      all_touch = all_touch && neighbours[router].any_non_edge;
    } else if (set_of[router] == router) {
      ++sets;
    }
  }
  const bool core_suffices = sets == 1 && all_touch;
  for (const RouterId router : routers) {
    Router& own = network.routers[index(router)];
    own.transit =
        !core_suffices && !own.overloaded && is_edge(network, router) && neighbours[router].in_several_sets;
  }
  warn_of_transit(network, warn);
}

}  // namespace coppice
