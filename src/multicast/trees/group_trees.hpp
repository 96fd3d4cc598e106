// The tree that each group's packet follows: its source's shortest paths, its receivers' paths to the source,
// or a Steiner tree.
#pragma once
#include <memory>
#include <optional>

#include "multicast/scheme.hpp"

namespace coppice {

/// `cost` and `stretch`.
ParameterList steiner_parameters();
/// Those, and `tree`, which chooses.
ParameterList tree_parameters();
SteinerGoal steiner_goal(const MulticastProblem& problem, const Settings& settings);

/// Whether `p2mp`'s settings ask for the tree that mLDP builds.
bool wants_reverse_paths(const Settings& settings);

/// Cheap to copy.
class GroupTrees {
 public:
  /// Shortest paths.
  explicit GroupTrees(const MulticastProblem& problem) : routes_(problem.routes.get()) {}
  /// Shortest paths unless there is a goal.
  GroupTrees(const MulticastProblem& problem, const std::optional<SteinerGoal>& goal,
             SteinerForests& forests);
  /// From `tree_parameters`.
  GroupTrees(const MulticastProblem& problem, const Settings& settings, SteinerForests& forests);

  static GroupTrees reverse_paths(const MulticastProblem& problem);
  /// Shortest paths, to be written as replication segments.
  static GroupTrees segments(const MulticastProblem& problem);

  /// Paths from the source that reach all of the group's reachable receivers; but reverse paths miss those
  /// that only a one-way link leads to.
  [[nodiscard]] std::shared_ptr<const PathTree> paths(std::size_t position, const Group& group) const {
    if (forest_ == nullptr)
      return reverse_ ? routes_->reverse_from(group.source) : routes_->from(group.source);
    return std::make_shared<const PathTree>(
        paths_along(routes_->topology(), group.source, forest_->trees[position].links));
  }
  /// Null but for Steiner trees.
  [[nodiscard]] const SteinerForest* forest() const { return forest_.get(); }
  [[nodiscard]] bool are_segments() const { return segments_; }

  std::string_view scheme = "p2mp";  ///< That labels such trees, hop by hop.

 private:
  const Routes* routes_;
  std::shared_ptr<const SteinerForest> forest_;
  bool reverse_ = false;
  bool segments_ = false;
};

}  // namespace coppice
