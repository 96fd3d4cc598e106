// One run of every flow through the intact network, to learn which of them a failure can touch.
#pragma once
#include <cstdint>
#include <vector>

#include "plan/plan.hpp"
#include "support/parallel.hpp"

namespace coppice {

/// An LSP that leaves by one branch, and arrives whole at its one egress and nowhere else.
struct PlainLsp {
  RouterId source = kNoRouter;  ///< None for any other flow.
  RouterId target = kNoRouter;
  std::uint32_t branch = 0;  ///< In Survey::ingress.
  double rate = 0;
};

struct Survey {
  /// For each link of the network's list, the flows that cross it either way, in order.
  std::vector<std::vector<std::uint32_t>> crossing;
  PerLink<double> load;
  std::size_t idle_entries = 0;  ///< Entries that count as state, and that no flow looks up.
  std::vector<PlainLsp> lsps;    ///< One for each flow of a label plan in the platform space, or none.
  Branches ingress;
};

/// Throws TooLarge if `crossing` would be.
Survey survey_flows(const Plan& plan, const Progress& progress);

}  // namespace coppice
