// No table says that an entry is the root of a shared tree. It is one if several flows send all their traffic
// to it.
#pragma once
#include <utility>
#include <vector>

#include "plan/plan.hpp"

namespace coppice {

/// Routers and their labels, in order.
using SharedRoots = std::vector<std::pair<RouterId, Label>>;

SharedRoots find_shared_roots(const Plan& plan);

}  // namespace coppice
