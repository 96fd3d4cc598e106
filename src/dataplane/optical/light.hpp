// Follows the light of one tree, from the transmitter to each receiver.
#pragma once
#include <span>
#include <vector>

#include "plan/light_tree.hpp"

namespace coppice {

struct LitVisit {
  std::size_t outputs = 0;
  std::size_t hops = 0;
  double km = 0;
  double input_db = 0;  ///< The loss so far, with no node amplifier.
  double hop_db = 0;    ///< From the parent's input.
  /// A receiver listens at its visit of least loss.
  bool listens = false;
  double heard_db = 0;
  /// One of the fewest that keep the budget; it restores the launch power at this input.
  bool amplifier = false;
  /// With those amplifiers, the worst loss that the receiver or an amplifier on its way must bear.
  double amplified_db = 0;
};

/// One for each visit.
std::vector<LitVisit> shine(const Topology& topology, const Optics& optics, const Visits& visits,
                            std::span<const RouterId> receivers);

inline bool within_budget(const Optics& optics, double loss) { return loss <= optics.budget_db + 1e-9; }

}  // namespace coppice
