// Dijkstra's algorithm on prices that change from one call to the next.
#pragma once
#include <span>
#include <utility>
#include <vector>

#include "network/topology.hpp"

namespace coppice {

class CheapestPaths {
 public:
  explicit CheapestPaths(const Topology& topology) : topology_(topology), places_(topology.router_count()) {}

  /// Stops at `target`, if there is one. A link of infinite price is not used.
  void search(RouterId source, const PerLink<double>& prices, RouterId target = kNoRouter);

  /// The routers that were reached, cheapest first.
  [[nodiscard]] std::span<const RouterId> order() const { return order_; }
  [[nodiscard]] double price(RouterId router) const { return places_[router].price; }
  /// kNoLink at the source, and where there is no path.
  [[nodiscard]] LinkId link_into(RouterId router) const { return places_[router].link; }

 private:
  struct Place {
    double price;
    LinkId link;
  };

  const Topology& topology_;
  PerRouter<Place> places_;
  std::vector<RouterId> order_;
  std::vector<std::pair<double, RouterId>> heap_;
};

}  // namespace coppice
