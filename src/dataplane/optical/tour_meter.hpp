// Checks and measures a grooming plan, by taking each demand along its rides. docs/grooming.md defines each
// figure.
#pragma once
#include <vector>

#include "plan/tours.hpp"
#include "support/problems.hpp"

namespace coppice {

struct RouterPorts {
  std::size_t transmitters = 0;
  std::size_t receivers = 0;
  std::size_t switchings = 0;
};

struct TourMeasurement {
  Row figures;
  std::vector<double> tour_load;
  PerRouter<RouterPorts> routers;
  PerLink<std::size_t> link_wavelengths;
  PerLink<double> link_load;
  Problems failures;
};

TourMeasurement measure_tours(const GroomPlan& plan);

/// The links that a ride crosses: none if its tour does not leave that router.
std::span<const LinkId> ridden_links(const GroomPlan& plan, const Ride& ride);

/// "d1" is the first.
std::string demand_name(std::size_t position);

}  // namespace coppice
