// 2-STCg: requests smaller than a wavelength share trees that are already lit (Fernández's thesis, sec. 3.3).
// Bursts can be added and erased at any visit, so load is counted link by link.
#pragma once
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "plan/light_tree.hpp"

namespace coppice {

/// The visits of a tree whose links carry one request, in rising order. They hang from one visit of its
/// source.
using Footprint = std::vector<std::uint32_t>;

/// Gives each of a tree's requests its time slots. No link may be asked for more than `slots`.
void assign_slots(LightTree& tree, std::span<const Footprint> footprints, std::size_t slots);

/// Those of a group's receivers that a path leads to.
std::vector<RouterId> reachable_receivers(const Routes& routes, const Group& group);

class BurstGrooming {
 public:
  explicit BurstGrooming(LightPlan& plan) : plan_(plan), tops_(plan.topology().router_count()) {}

  /// Puts a request on the tree where it takes the fewest links, the oldest on a tie. False if none has room.
  /// `reached` are those of its receivers that a path leads to.
  bool join(const Group& group, std::span<const RouterId> reached);
  /// Puts the plan's newest tree at the service of the request that it was built for, and of later ones.
  void open_newest();
  /// Gives every request its time slots.
  void assign_slots();

 private:
  struct Stop {
    std::uint32_t parent = 0;
    std::uint32_t depth = 0;
    std::uint32_t slots = 0;  ///< Taken on the link into it.
    std::uint32_t end = 0;    ///< Of the visits below it.
  };
  struct Load {
    std::vector<Stop> stops;                                    ///< For each visit.
    std::vector<std::pair<RouterId, std::uint32_t>> by_router;  ///< The visits, by router and then by depth.
    std::vector<Footprint> footprints;                          ///< Of each request.
  };
  /// Up to 64 visits of one router, at which a request could be added.
  struct Tops {
    struct Top {
      std::uint32_t tree;
      std::uint32_t visit;
    };
    std::vector<Top> tops{};
    /// For each router's index modulo 64, a bit for each top that has such a router below it.
    std::array<std::uint64_t, 64> below{};
  };

  /// Leaves in `lit_` the visits that carry a request from `top`. False if one lacks room, if a receiver is
  /// not below it, or if they are `limit` or more.
  bool find_footprint(const Load& load, std::uint32_t top, std::span<const RouterId> reached,
                      std::size_t slots, std::size_t limit);
  void add(std::size_t tree, const Group& group, Footprint footprint);

  LightPlan& plan_;
  std::vector<Load> loads_;
  PerRouter<std::vector<Tops>> tops_;  ///< The oldest first.
  Footprint lit_;
  std::vector<std::uint64_t> lit_in_;  ///< For each visit, the last search that lit it.
  std::uint64_t searches_ = 0;
};

}  // namespace coppice
