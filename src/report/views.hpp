// What a report's map shows of one plan: each router's load, and where each flow goes. All of it comes from
// running the plan.
#pragma once
#include <string>

#include "jobs/signal.hpp"
#include "plan/light_tree.hpp"
#include "plan/plan.hpp"
#include "plan/tours.hpp"

namespace coppice {

Value map_view(const Plan& plan);
Value map_view(const LightPlan& plan);
Value map_view(const GroomPlan& plan);
Value map_view(const Topology& topology, const SignalRun& run);

/// Gives a view each link's load. That of a packet plan lacks it, since its job has measured that already.
void add_view_loads(Value& view, const Topology& topology, std::string_view name,
                    const PerLink<double>& loads);

}  // namespace coppice
