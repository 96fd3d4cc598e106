// Label plans that no planner made: tables drawn at random, with splits, stacks and a few faults.
#pragma once
#include "plan/plan.hpp"
#include "support/random.hpp"

namespace coppice {

/// An LSP with no route between each pair of a small random network. Most arrive. Backups are drawn as
/// carelessly, so that many loop or are lost.
Plan random_label_plan(Random& random, bool backups = false);

}  // namespace coppice
