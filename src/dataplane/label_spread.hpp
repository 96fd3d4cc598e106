// Where a plan's labels are, router by router and link by link (Solano's thesis, Tables 1.1 and 2.1, and
// Fig. 3.13). It takes a run of its own, since only --by shows it.
#pragma once
#include <optional>

#include "plan/plan.hpp"

namespace coppice {

struct LabelSpread {
  PerLink<std::size_t> link_labels;  ///< Distinct labels on top of the packets that cross each link.
  PerRouter<double> lookups;         ///< The entries that it would take to share nothing.
  /// Hops to the nearest egress of any LSP, if one can be reached.
  PerRouter<std::optional<std::size_t>> rank;
};

LabelSpread measure_spread(const Plan& plan);

}  // namespace coppice
