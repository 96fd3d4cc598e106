// Lower bounds for a routing, from prices on its resources; and the fractional routing that gave the prices.
#pragma once
#include <cmath>
#include <vector>

#include "multicast/routing/offer.hpp"

namespace coppice {

struct RoutingGoal {
  bool least_peak = false;  ///< Or else the least cost.
  double peak = INFINITY;   ///< The limit on utilisation.
};

struct PricedRouting {
  double bound = 0;            ///< On the peak or on the cost, for any choices that keep the limits.
  std::vector<double> prices;  ///< For a unit of each resource.
  Choices rounded;  ///< The largest part of each group's routing. They may break the limits a little.
  std::vector<std::vector<CarrierPtr>> parts;  ///< All the parts.
};

/// `start` may be empty. For the least peak, the goal's limit is ignored.
PricedRouting relax(const RoutingOffer& offer, const RoutingGoal& goal, const Choices& start);

/// The least that trees to all the groups' receivers can cost, with no limits and at 1 for a link.
double least_tree_cost(const MulticastProblem& problem);

/// A bound on the peak where no copy splits: a group's whole rate must cross each link on some path to each
/// of its receivers.
double least_unsplit_peak(const RoutingOffer& offer);

}  // namespace coppice
