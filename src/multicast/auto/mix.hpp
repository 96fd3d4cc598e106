// A plan in which each group has a scheme of its own: a tree, or else one of the *bases*.
#pragma once
#include <optional>
#include <vector>

#include "multicast/auto/allocation.hpp"

namespace coppice {

/// A kind of tree that a group may have to itself; by default, shortest paths.
struct OwnTree {
  std::optional<SteinerGoal> goal{};
  bool reverse = false;
  bool segments = false;
  bool as_p2mp = false;  ///< What to call trees with a goal, where `steiner` is not allowed.
};

struct Mix {
  std::vector<Chosen<Scheme>> bases{};
  std::vector<std::uint8_t> base_of{};  ///< For each group. Empty if one base serves all.
  std::vector<OwnTree> own{};
  std::optional<Allocation> trees{};
  /// Trees that were routed together, which stand in for the Steiner trees of these goals.
  SteinerForests::ByGoal routed{};
};

std::vector<GroupTrees> own_trees(const MulticastProblem& problem, const Mix& mix, SteinerForests& forests);
Installation install_mix(const MulticastProblem& problem, Mix chosen, Tables& tables, SteinerForests& given);
SchemePlan plan_mix(const std::shared_ptr<const MulticastProblem>& problem, const Mix& mix,
                    SteinerForests& forests);

}  // namespace coppice
