// Fewer labels at the same utilisation. Merged LSPs need a label for each distinct *tail*: what is left of a
// route after one or more links.
#pragma once
#include <vector>

#include "labels/balance/loads.hpp"

namespace coppice {

/// Moves routes onto the tails of others where that saves labels and keeps within the peak of `loads`.
void share_tails(const BalanceProblem& problem, Loads& loads, std::vector<std::vector<LinkId>>& routes);

}  // namespace coppice
