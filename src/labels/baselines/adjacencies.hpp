// Hierarchical LSPs in the order of Solano's thesis, sec. 1.3.1: parents are set up first and advertised as
// links, called forwarding adjacencies, and children are then routed over those and the physical links.
#pragma once
#include "labels/method.hpp"
#include "labels/routing/routing.hpp"

namespace coppice {

struct ParentMesh {
  std::size_t core;  ///< The parents join this many forwarding routers: those with the most neighbours.
  double bandwidth;  ///< What each parent reserves on its links, and so all that its children may have.
  std::size_t max_links = SIZE_MAX;
};

struct Hierarchy {
  struct Ride {
    std::size_t parent;
    std::size_t first;  ///< Where the parent starts among the child's links.
  };

  Lsps parents{};
  std::size_t parents_left_out = 0;  ///< For want of a path with room, or as too long.
  Routing children{};
  std::vector<std::vector<Ride>> rides{};  ///< Of each child.

  /// Each child has labels of its own, nested in its parents'. `words` has the children, unmerged.
  [[nodiscard]] Spelling spelling(const Words& words) const;
};

/// Throws InputError if fewer routers forward than the core needs.
Hierarchy route_over_parents(const RoutingProblem& problem, const ParentMesh& mesh,
                             const Progress& progress = {});

/// The mesh that a method's parameters ask for, if any. Throws InputError if they conflict.
std::optional<ParentMesh> parent_mesh(const Chosen<LabelMethod>& method);

}  // namespace coppice
