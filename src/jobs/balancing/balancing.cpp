#include "jobs/balancing/balancing.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "labels/segments/methods.hpp"

namespace coppice {

bool takes_lists(const LabelsRequest& request, const LabelMethod& method) {
  return request.routing == LabelRouting::kBalance && method.kind == LabelMethod::Kind::kSegments &&
         !request.into_trees && !request.max_tunnel;
}

Balancing::Balancing(const LabelsRequest& request, std::shared_ptr<const Routes> routes,
                     RoutingProblem problem, const Progress& progress)
    : request_(request), routes_(std::move(routes)), capacities_(problem.capacities) {
  constexpr double kRoutingPart = 0.05;
  for (double& capacity : problem.capacities) capacity = capacity > 0 ? INFINITY : 0;
  start_ = route_demands(problem, RoutingRule::kCspf, part_of(progress, 0, kRoutingPart));
  const SearchOptions search = request.search.start(request.seed, part_of(progress, kRoutingPart, 1), false);
  bound_ = utilisation_bound(this->problem(), search);
  stopped_early_ = search.deadline.passed();
}

Lsps Balancing::paths(const Progress& progress) {
  const SearchOptions search = request_.search.start(request_.seed, progress, false);
  Lsps balanced = balance_paths(problem(), search);
  stopped_early_ = stopped_early_ || search.deadline.passed();
  return balanced;
}

LabelPlan Balancing::plan_lists(const std::shared_ptr<const Lsps>& lsps, const LabelGoal& goal,
                                const Chosen<LabelMethod>& method) {
  check_segments(routes_->topology(), start_.lsps, goal, *method.entry);
  lists_ = balance_lists(problem(), Sids(routes_), goal.max_depth, goal.search);
  const bool cut_short = goal.search.deadline.passed();
  std::vector<std::size_t> all(lists_.size());
  std::iota(all.begin(), all.end(), 0);
  LabelPlan made = follow_lists(routes_, lsps, all, goal, method);
  made.certificate.stopped_early = cut_short;
  return made;
}

LabelPlan Balancing::follow_lists(const std::shared_ptr<const Routes>& routes,
                                  const std::shared_ptr<const Lsps>& some,
                                  std::span<const std::size_t> positions, const LabelGoal& goal,
                                  const Chosen<LabelMethod>& method) const {
  std::vector<SegmentList> lists;
  for (const std::size_t position : positions) lists.push_back(lists_[position]);
  const LabelMethod as_listed = following_lists(std::move(lists));
  return plan_labels(routes, some, goal, {&as_listed, method.settings});
}

}  // namespace coppice
