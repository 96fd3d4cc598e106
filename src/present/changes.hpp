// What churn and failures cost.
#pragma once
#include "jobs/failures.hpp"
#include "support/result.hpp"

namespace coppice {

/// The figures of one failure; or the worst of each figure, and a list of all.
Row failure_figures(const FailureCosts& costs);

/// Adds how full the links are after the failure, to a row and to each of its `failures`. Of several, the row
/// names the one that fills a link most.
void add_fullest_after(Row& row, const Topology& topology, const FailureCosts& costs);

/// Adds a terminal table of what churn and failures cost, if the rows have such figures. The conclusion
/// says what a failure leaves wrong in the row `named`, whose costs these are.
void show_change_costs(Result& result, const std::string& name_key, std::size_t named,
                       const FailureCosts& costs);

}  // namespace coppice
