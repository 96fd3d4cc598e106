// Dijkstra's algorithm, taken only as far as it is asked to go, since most repairs end near their start.
// Paths compare as in equal_paths.hpp, and pass only through routers that forward.
#pragma once
#include <algorithm>
#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "network/equal_paths.hpp"
#include "network/routes.hpp"

namespace coppice {

/// Links that may be down.
struct Suspects {
  RouterId router = kNoRouter;  ///< All its links.
  std::vector<LinkId> links{};  ///< Ascending.

  [[nodiscard]] bool holds(const Topology& topology, LinkId link) const {
    return topology.head(link) == router || topology.tail(link) == router ||
           std::ranges::binary_search(links, link);
  }
  bool operator==(const Suspects&) const = default;
};

class PathSearch {
 public:
  PathSearch(const Routes& routes, RouterId source, Suspects avoided = {});

  bool reaches(RouterId router) { return places_[router].settled || search_for(router); }
  /// Of a router that it reaches.
  [[nodiscard]] Distance distance(RouterId router) const { return places_[router].distance; }
  /// kNoLink at the source.
  [[nodiscard]] LinkId link_into(RouterId router) const { return places_[router].link; }
  /// Whether a link into a router that it reaches is the last of some shortest path.
  [[nodiscard]] bool ends_shortest_path(LinkId link) const;
  /// The source, and the routers reached so far, nearest first.
  [[nodiscard]] std::span<const RouterId> order() const { return order_; }

 private:
  struct Place {
    Distance distance = kNoDistance;
    LinkId link = kNoLink;
    bool settled = false;
  };
  using Waiting = std::pair<Distance, RouterId>;

  [[nodiscard]] bool may_take(LinkId link) const;
  bool search_for(RouterId target);

  const Routes& routes_;
  const Topology& topology_;
  RouterId source_;
  Suspects avoided_;
  PerRouter<Place> places_;
  std::vector<RouterId> order_;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting_;
};

}  // namespace coppice
