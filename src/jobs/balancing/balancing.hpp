// `labels --routing balance`: the bound, and from one start the paths or the segment lists.
#pragma once
#include <memory>
#include <span>
#include <vector>

#include "jobs/labels.hpp"
#include "labels/balance/balance.hpp"

namespace coppice {

/// Whether a method balances segment lists of its own, rather than spelling the routes.
bool takes_lists(const LabelsRequest& request, const LabelMethod& method);

class Balancing {
 public:
  /// Puts each demand on its shortest path, however full, but over no link of capacity 0. Finds the bound.
  Balancing(const LabelsRequest& request, std::shared_ptr<const Routes> routes, RoutingProblem problem,
            const Progress& progress);

  /// Its LSPs are in the order of `paths` and of the lists.
  [[nodiscard]] const Routing& start() const { return start_; }
  [[nodiscard]] double bound() const { return bound_; }
  /// Whether the time limit ended the search for the bound or for the paths.
  [[nodiscard]] bool stopped_early() const { return stopped_early_; }

  Lsps paths(const Progress& progress);
  /// Chooses the lists, and plans `lsps` with them.
  LabelPlan plan_lists(const std::shared_ptr<const Lsps>& lsps, const LabelGoal& goal,
                       const Chosen<LabelMethod>& method);
  /// Plans some of those LSPs again with the lists that they have. `positions` says which they are.
  [[nodiscard]] LabelPlan follow_lists(const std::shared_ptr<const Routes>& routes,
                                       const std::shared_ptr<const Lsps>& some,
                                       std::span<const std::size_t> positions, const LabelGoal& goal,
                                       const Chosen<LabelMethod>& method) const;

 private:
  [[nodiscard]] BalanceProblem problem() const {
    return {routes_->topology(), start_.lsps, capacities_, bound_};
  }

  const LabelsRequest& request_;
  std::shared_ptr<const Routes> routes_;
  PerLink<double> capacities_;
  Routing start_;
  double bound_ = 0;
  bool stopped_early_ = false;
  std::vector<SegmentList> lists_;
};

}  // namespace coppice
