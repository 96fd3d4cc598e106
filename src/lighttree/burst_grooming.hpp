// 2-STCg: requests smaller than a wavelength share trees that are already lit (Fernández's thesis, sec. 3.3).
// Bursts can be added and erased at any visit, so load is counted link by link.
#pragma once
#include <optional>
#include <span>
#include <vector>

#include "plan/light_tree.hpp"

namespace coppice {

class BurstGrooming {
 public:
  explicit BurstGrooming(LightPlan& plan) : plan_(plan), wanted_(plan.topology().router_count()) {}

  /// Puts a request on the tree where it takes the fewest links, the oldest on a tie. False if none has room.
  /// `reached` are those of its receivers that a path leads to.
  bool join(const Group& group, std::span<const RouterId> reached);
  /// Puts the plan's newest tree at the service of the request that it was built for, and of later ones.
  void open_newest();
  /// Gives every request its time slots.
  void assign_slots();

 private:
  using Footprint = std::vector<std::uint32_t>;  ///< Visits, in rising order.
  struct Load {
    std::vector<std::size_t> slots;  ///< On the link into each visit.
    std::vector<std::uint32_t> depths;
    std::vector<Footprint> footprints;  ///< Of each request.
  };

  std::optional<Footprint> footprint(std::size_t tree, std::uint32_t top, std::span<const RouterId> reached,
                                     std::size_t slots);
  void add(std::size_t tree, const Group& group, Footprint footprint);

  LightPlan& plan_;
  std::vector<Load> loads_;
  PerRouter<std::uint32_t> wanted_;
};

}  // namespace coppice
