// The tree that each kind of node can carry. No directed link occurs twice in one. Receivers that no path
// reaches are left out, and a builder gives nothing if one-way links or overloaded routers defeat it.
#pragma once
#include <optional>

#include "plan/light_tree.hpp"
#include "support/random.hpp"
#include "support/search.hpp"

namespace coppice {

/// For SaD.
Visits shortest_path_tree(const Routes& routes, const Group& group);
/// For TaC and ns-TaC: one walk through every receiver (MDMCT), at most twice as long as a Steiner tree.
std::optional<Visits> trail(const Routes& routes, const Group& group);
/// For 2-STC: Algorithm 3.1 of Fernández's thesis, repaired as docs/light-trees.md says.
std::optional<Visits> binary_tree(const Routes& routes, const Group& group);
/// For where overloaded routers defeat those two, which cannot turn back at one. It joins the nearest
/// receiver, again and again, from any visit that has fewer than `most_outputs`.
std::optional<Visits> grown_tree(const Routes& routes, const Group& group, std::size_t most_outputs);

struct RatedTree {
  Visits visits;
  double worst_db;
};

/// Improves a binary tree's worst loss by local search. The result is never worse than `start`.
RatedTree least_loss_tree(const Topology& topology, const Optics& optics, const Group& group,
                          const Visits& start, std::size_t rounds, Random random);

/// Replaces `tree` by the binary tree of least worst loss, and returns a lower bound on that loss, which is
/// `tree.worst_db` unless time ran out. There must be no fibre loss.
double solve_least_loss(const Topology& topology, const Optics& optics, const Group& group, RatedTree& tree,
                        const SearchOptions& search);

}  // namespace coppice
