// Where to draw each router.
#pragma once
#include "network/topology.hpp"

namespace coppice {

struct MapLayout {
  PerRouter<Point> places;
  bool geographic = false;  ///< The places are longitudes and latitudes.
};

/// Routers keep the places that they have, if most have one. Otherwise distances on the page follow hops.
/// Aggregation and edge routers with no place ring their nearest core router.
MapLayout lay_out(const Topology& topology);

}  // namespace coppice
