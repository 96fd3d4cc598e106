// 2-STCg grooming on the fewest wavelengths, on CBC: the model that Fernández's thesis asks for in sec. 5.1.
#pragma once
#include "plan/light_tree.hpp"
#include "support/search.hpp"

namespace coppice {

/// Puts the requests of a groomed plan on fewer wavelengths, if any trees allow it, and bounds their number.
/// As in BurstGrooming, a request is added at one visit of its source, and takes its whole rate on each link
/// that it uses. The trees are any binary ones, and their loss is not looked at.
Certificate solve_grooming(LightPlan& plan, const SearchOptions& search);

}  // namespace coppice
