// Point-to-point traffic.
#pragma once
#include "network/ids.hpp"

namespace coppice {

struct Demand {
  RouterId source{};
  RouterId target{};
  double rate = 1;
};

}  // namespace coppice
