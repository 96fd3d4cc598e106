// Routing for the least utilisation of the fullest link. Each function takes LSPs of one route each, which
// uses no link of capacity 0, and capacities that are infinite where a link has none.
#pragma once
#include <vector>

#include "demand/lsp.hpp"
#include "labels/segments/segment.hpp"
#include "plan/sids.hpp"
#include "support/search.hpp"

namespace coppice {

struct BalanceProblem {
  const Topology& topology;
  const Lsps& lsps;
  PerLink<double> capacities;
  double bound = 0;  ///< A search stops if it gets the utilisation down to this.
};

/// No routing has a lower utilisation, even if it splits demands at will. This is the optimum of the
/// multi-commodity flow LP, or less if the effort runs out.
double utilisation_bound(const BalanceProblem& problem, const SearchOptions& search);

/// The same LSPs on new routes. Within the utilisation that is reached, they go back to the routes they had,
/// and then merge with others where that saves labels.
Lsps balance_paths(const BalanceProblem& problem, const SearchOptions& search);

/// For each LSP, a list that takes at most `max_depth` labels.
std::vector<SegmentList> balance_lists(const BalanceProblem& problem, const Sids& sids, std::size_t max_depth,
                                       const SearchOptions& search);

}  // namespace coppice
