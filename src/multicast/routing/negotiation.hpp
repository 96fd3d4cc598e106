// Gives each group one carrier, within the room on links and in routers.
#pragma once
#include "multicast/routing/relaxation.hpp"

namespace coppice {

struct GroupRouting {
  Choices choices;  ///< If none that were found keep the limits, the nearest.
  double peak_bound = 0;
  double cost_bound = 0;  ///< For the goal of least cost.
};

/// `start` may be empty. `least_peak` is a bound that is already known.
GroupRouting route_groups(const RoutingOffer& offer, const RoutingGoal& goal, const Choices& start,
                          double least_peak);

/// Whether a peak, worked out from weights, is within a limit. It is stricter than the meter.
bool keeps_peak(double peak, double limit);

}  // namespace coppice
