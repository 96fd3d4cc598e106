// Sends one payload for each of a run of multicast flows, and counts what its copies do.
#pragma once
#include <cstddef>
#include <memory>

#include "dataplane/multicast_meter.hpp"
#include "dataplane/shared_roots.hpp"

namespace coppice {

/// Of no flow.
MulticastMeasurement blank_measurement(const Plan& plan);

/// Of the flows in [first, last), on one thread. It leaves out all that comes from the tables alone.
std::shared_ptr<MulticastMeasurement> measure_flows(const Plan& plan, const MeterOptions& options,
                                                    const SharedRoots& roots, std::size_t first,
                                                    std::size_t last);

}  // namespace coppice
