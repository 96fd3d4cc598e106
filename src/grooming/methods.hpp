// The ways to groom demands into tours.
#pragma once
#include <string>
#include <vector>

#include "grooming/layout.hpp"
#include "milp/model.hpp"
#include "support/parameters.hpp"

namespace coppice {

struct GroomGoal {
  SearchOptions search{};
  milp::Observer on_model{};
};

struct GroomAnswer {
  Layout layout;
  Certificate certificate{};  ///< Its bound is on the virtual hops of a plan that carries as much.
};

struct GroomMethod {
  std::string name;
  std::string summary;
  ParameterList parameters;
  GroomAnswer (*groom)(const GroomPlan&, const Settings&, const GroomGoal&);
};

const std::vector<GroomMethod>& groom_methods();

/// Fills in the tours and rides of a plan that has its network, rules and demands.
Certificate plan_grooming(GroomPlan& plan, const Chosen<GroomMethod>& method, const GroomGoal& goal);

GroomAnswer groom_best(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal);
GroomAnswer groom_exactly(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal);

}  // namespace coppice
