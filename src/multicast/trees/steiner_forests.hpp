// The Steiner trees found so far for one problem, so that the schemes of a comparison, and the trials of
// `auto`, search for each forest once. Whoever plans owns it, and one thread uses it at a time.
#pragma once
#include <map>
#include <memory>
#include <vector>

#include "multicast/trees/steiner_solver.hpp"

namespace coppice {

struct MulticastProblem;

struct SteinerForest {
  std::vector<SteinerTree> trees;  ///< For each group.
  bool stopped_early = false;
};

/// Cheap to copy, since copies share the forests already found.
class SteinerForests {
 public:
  using ByGoal = std::map<SteinerGoal, std::shared_ptr<const SteinerForest>>;

  /// Searches only the first time that it is given a goal. Every call must have the same routes and groups.
  std::shared_ptr<const SteinerForest> find(const MulticastProblem& problem, const SteinerGoal& goal);

  /// For a change to `original`, the problem of these forests: each tree that the change leaves whole is
  /// kept.
  [[nodiscard]] SteinerForests after_change(std::shared_ptr<const MulticastProblem> original) const;
  /// With trees that were chosen elsewhere in place of those that it has, or had before a change.
  [[nodiscard]] SteinerForests with(const ByGoal& chosen) const;

 private:
  ByGoal found_;
  std::shared_ptr<const MulticastProblem> original_;
  ByGoal earlier_;  ///< Of `original_`.
};

}  // namespace coppice
