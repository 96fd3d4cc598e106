// Label plans that no planner made: tables drawn at random, with splits, stacks and a few faults.
#pragma once
#include "plan/plan.hpp"
#include "support/random.hpp"

namespace coppice {

/// An LSP with no route between each pair of a small random network. Most arrive.
Plan random_label_plan(Random& random);

}  // namespace coppice
