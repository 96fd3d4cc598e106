// Proves a plan's protection by failing each link, risk and router in turn. The tables stay as they are, as
// they do in the moments before routers agree on new paths.
#pragma once
#include "dataplane/protection/figures.hpp"
#include "plan/plan.hpp"
#include "support/parallel.hpp"

namespace coppice {

/// Without `short_cuts`, every copy of each flow that meets a failure is forwarded, which gives the same
/// figures.
ProtectionMeasurement try_failures(const Plan& plan, Protection protect, const Progress& progress = {},
                                   bool short_cuts = true);

}  // namespace coppice
