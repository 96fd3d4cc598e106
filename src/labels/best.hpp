// coppice's own search for few labels, at any stack depth, with a certified lower bound.
#pragma once
#include "labels/method.hpp"

namespace coppice {

/// Never worse than `merge`, nor at depth 2 or more than `mptf`.
LabelAnswer search_labels(const Words& words, const LabelGoal& goal);

}  // namespace coppice
