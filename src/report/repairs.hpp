// What a report's map shows of a protected plan: for each failure, where the traffic goes instead.
#pragma once
#include "dataplane/protection/figures.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// For each of the plan's failures, the first few flows that meet it, as they are forwarded with it.
Value repaired_flows(const Plan& plan);

/// Adds to a map_view what each failure was measured to do, and the list of what is not protected.
void add_trials(Value& view, const Topology& topology, const ProtectionMeasurement& measured);

}  // namespace coppice
