// All the shortest paths to one router, as routers that split traffic see them. Paths compare by metric, then
// by fewer links of metric 0, so every link brings a packet strictly nearer and ties cannot loop. No path
// passes through a router that does not forward.
#pragma once
#include <compare>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "network/topology.hpp"

namespace coppice {

struct Distance {
  Cost cost = 0;
  std::uint32_t free_links = 0;  ///< Those of metric 0.

  static Distance of(const Topology& topology, LinkId link) {
    return {topology.cost(link), topology.cost(link) == 0 ? 1U : 0U};
  }
  Distance operator+(const Distance& more) const { return {cost + more.cost, free_links + more.free_links}; }
  auto operator<=>(const Distance&) const = default;
};

inline constexpr Distance kNoDistance{std::numeric_limits<Cost>::max(), 0};

class EqualPaths {
 public:
  /// Links that are `closed` are not used.
  EqualPaths(const Topology& topology, RouterId target, const PerLink<bool>& closed = {});

  [[nodiscard]] RouterId target() const { return order_.front(); }
  [[nodiscard]] bool reaches(RouterId from) const { return places_[from].cost != kNoDistance.cost; }
  /// kNoDistance where there is no path.
  [[nodiscard]] Distance distance(RouterId from) const {
    return {places_[from].cost, places_[from].free_links};
  }
  /// Every link that starts a shortest path, in port order. None at the target, or where there is no path.
  [[nodiscard]] std::span<const LinkId> next(RouterId from) const {
    return std::span(next_).subspan(places_[from].first_next, places_[from].next_count);
  }
  /// Whether there is exactly one shortest path. Parallel links make different paths.
  [[nodiscard]] bool is_only(RouterId from) const { return places_[from].only; }
  /// The target, then the routers that reach it, nearest first: each comes after all its next hops.
  [[nodiscard]] std::span<const RouterId> order() const { return order_; }

 private:
  struct Place {
    Cost cost = kNoDistance.cost;
    std::uint32_t free_links = 0;
    std::uint32_t first_next = 0;
    std::uint32_t next_count = 0;
    bool only = false;
  };

  PerRouter<Place> places_;
  std::vector<RouterId> order_;
  std::vector<LinkId> next_;
};

}  // namespace coppice
