// Sends one payload for each of a run of multicast flows, and counts what its copies do.
#pragma once
#include <cstddef>
#include <memory>
#include <vector>

#include "dataplane/multicast_meter.hpp"
#include "dataplane/shared_roots.hpp"
#include "dataplane/short_cuts/ideal_bits.hpp"

namespace coppice {

/// What is learnt of a plan on the way, once for all its flows and threads.
struct PlanMemo {
  explicit PlanMemo(const Plan& plan) : roots(plan), sources(plan.topology().router_count()) {}

  SharedRoots roots;
  std::vector<IdealBits::Source> sources;
};

/// Of no flow.
MulticastMeasurement blank_measurement(const Plan& plan);

/// Of the flows in [first, last), on one thread. It leaves out all that comes from the tables alone.
std::shared_ptr<MulticastMeasurement> measure_flows(const Plan& plan, const MeterOptions& options,
                                                    PlanMemo& memo, std::size_t first, std::size_t last);

}  // namespace coppice
