// Spends routers' entries where they save most. Each group gets a tree of its own, a share in a tree from a
// rendezvous point, or neither.
#pragma once
#include <vector>

#include "multicast/shared_trees/sharing.hpp"
#include "multicast/trees/group_trees.hpp"

namespace coppice {

/// Costs are bits on the wire, times the group's rate.
struct TreeOffer {
  std::vector<GroupTrees> own;  ///< The kinds of tree that a group may have to itself.
  bool sharing = false;
  std::vector<double> fallback;  ///< For each group, its cost with no tree; infinite if it must have one.
  PerRouter<double> room;        ///< Entries; infinite for no limit.
  double total_room = INFINITY;
  bool every_root =
      false;  ///< Shared trees may start at any router but an edge router, not only at likely ones.
  /// If one of `own` is replication segments: each group's cost on them, as measured, since its copies may
  /// split. Infinite where they break a limit.
  std::vector<double> segment_costs{};
};

struct Allocation {
  static constexpr std::uint8_t kNone = UINT8_MAX;
  std::vector<std::uint8_t> own;  ///< For each group, a position in TreeOffer::own.
  Sharing sharing;
  double cost = 0;
  bool fits = false;  ///< If not, this is where the search ended.
  bool stopped_early = false;

  [[nodiscard]] bool has_tree(std::size_t group) const {
    return own[group] != kNone || sharing.tree_of[group] != Sharing::kNoTree;
  }
};

/// `work` is a share of the usual effort. Keeps to the problem's limits on header and stretch, and to the
/// TTL on the way to each group's own receivers. Its groups should be `weighed`, or the unit of their
/// rates would settle ties.
Allocation allocate_trees(const MulticastProblem& problem, const TreeOffer& offer, double work);

/// Writes the trees. Its encoder adds a packet, and names the scheme, for each group that has one.
Encoder write_allocation(const MulticastProblem& problem, const std::vector<GroupTrees>& own,
                         Allocation allocation, Tables& tables);

}  // namespace coppice
