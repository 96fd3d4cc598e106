#include "multicast/trees/steiner_forests.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>

#include "multicast/scheme.hpp"

namespace coppice {
namespace {

/// In links tried, at an effort of 1. All groups share the first, so that a few get a long search. Each has
/// at least the second, so that very many still get some. More of either closes more gaps, and takes longer.
constexpr double kWork = 2e8;
constexpr double kLeastWork = 2e4;

/// `earlier_forest`, unless null, is that of `earlier_groups`.
std::shared_ptr<const SteinerForest> build_forest(const MulticastProblem& problem, const SteinerGoal& goal,
                                                  const Groups& earlier_groups,
                                                  const SteinerForest* earlier_forest) {
  auto forest = std::make_shared<SteinerForest>();
  forest->trees.resize(problem.groups.count);
  const SearchOptions& search = problem.search;
  const double work = search.effort * std::max(kWork / static_cast<double>(problem.groups.count), kLeastWork);
  std::atomic<bool> stopped = false;
  const auto build_piece = [&](std::size_t first, std::size_t last) {
    SteinerSolver solver(*problem.routes, goal);
    const auto read = problem.groups.read;
    const auto read_earlier = earlier_groups.read;
    Group group;
    Group earlier;
    for (std::size_t position = first; position < last; ++position) {
      read(position, group);
      SteinerTree& tree = forest->trees[position];
      if (earlier_forest != nullptr) {  // A tree that a change leaves whole is kept.
        read_earlier(position, earlier);
        tree = earlier_forest->trees[position];
        const auto is_open = [&](LinkId link) { return problem.routes->is_open(link); };
        if (earlier.receivers == group.receivers && std::ranges::all_of(tree.links, is_open)) continue;
      }
      if (search.deadline.passed()) stopped = true;
      tree = solver.solve(group, stopped ? 0 : static_cast<std::size_t>(work),
                          Random::stream(search.seed, position));
    }
    return std::function<void()>();
  };
  parallel_pieces(problem.groups.count, build_piece, search.progress);
  forest->stopped_early = stopped;
  return forest;
}

}  // namespace

std::shared_ptr<const SteinerForest> SteinerForests::find(const MulticastProblem& problem,
                                                          const SteinerGoal& goal) {
  if (const auto found = found_.find(goal); found != found_.end()) {
    assert(found->second->trees.size() == problem.groups.count);
    return found->second;
  }
  const auto earlier = earlier_.find(goal);
  return found_[goal] = earlier == earlier_.end()
                            ? build_forest(problem, goal, problem.groups, nullptr)
                            : build_forest(problem, goal, original_->groups, earlier->second.get());
}

SteinerForests SteinerForests::with(const ByGoal& chosen) const {
  SteinerForests other = *this;
  for (const auto& [goal, forest] : chosen) (original_ ? other.earlier_ : other.found_)[goal] = forest;
  return other;
}

SteinerForests SteinerForests::after_change(std::shared_ptr<const MulticastProblem> original) const {
  SteinerForests later;
  later.original_ = std::move(original);
  later.earlier_ = found_;
  return later;
}

}  // namespace coppice
