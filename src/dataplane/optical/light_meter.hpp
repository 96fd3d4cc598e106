// Checks and measures a plan of light-trees. docs/light-trees.md defines each figure.
#pragma once
#include <vector>

#include "plan/light_tree.hpp"
#include "support/problems.hpp"

namespace coppice {

struct RouterLight {
  std::size_t visits = 0;
  std::size_t splits = 0;
  std::size_t amplifiers = 0;
};

struct LightMeasurement {
  Row figures;
  std::vector<Row> flows;  ///< Only if asked for.
  PerRouter<RouterLight> routers;
  PerLink<std::size_t> link_wavelengths;
  PerLink<double> link_load;
  Problems failures;
};

LightMeasurement measure_light(const LightPlan& plan, bool each_flow = false);

}  // namespace coppice
