// What change costs a scheme. It plans again, keeping the choices that an operator would keep (which tree a
// group is on, and each tree's root), and the two plans are compared by forwarding.
#pragma once
#include "dataplane/change.hpp"
#include "multicast/scheme.hpp"

namespace coppice {

class ChangeStudy {
 public:
  ChangeStudy(std::shared_ptr<const MulticastProblem> problem, Chosen<Scheme> scheme, const SchemePlan& plan)
      : problem_(std::move(problem)), scheme_(std::move(scheme)), plan_(plan), footprints_(plan) {}

  /// The sum over random joins and leaves, each made to the groups as they were given.
  [[nodiscard]] Rewrites churn(std::size_t events, const Progress& progress) const;
  /// The plan once links are down, and what it takes to get there.
  [[nodiscard]] std::pair<Plan, Rewrites> repair(const PerLink<bool>& down) const;

 private:
  [[nodiscard]] std::pair<Plan, Rewrites> replan(std::shared_ptr<const Routes> routes, Groups groups) const;

  std::shared_ptr<const MulticastProblem> problem_;
  Chosen<Scheme> scheme_;
  const SchemePlan& plan_;
  Footprints footprints_;
};

}  // namespace coppice
