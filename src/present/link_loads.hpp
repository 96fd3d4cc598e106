// How full the links are, before and after failures.
#pragma once
#include <string>

#include "jobs/failures.hpp"
#include "support/result.hpp"

namespace coppice {

/// "A>B".
std::string direction_name(const Topology& topology, LinkId link);

/// These go last in a row. A plan that is not held to its network's capacities has them as null, and a
/// network with none lacks them.
Row utilisation_figures(const Topology& topology, const std::optional<Utilisation>& utilisation);
/// Adds their columns, before any notes.
void add_utilisation_columns(Table& table);
/// A sentence on the fullest link of the plan called `name`.
std::string describe_utilisation(const Topology& topology, const Utilisation& utilisation,
                                 const std::string& name);

/// Adds to a `link_table` the background, the utilisation, and what failures make of them. `background` may
/// be empty.
void add_link_loads(Table& links, const Topology& topology, const std::optional<Utilisation>& utilisation,
                    const PerLink<double>& background, const FailureCosts& failures);

/// "at 120.0% of its capacity", if a row's utilisation under a failure is over 1. Null there stands for a
/// loaded link of capacity 0.
std::optional<std::string> describe_overload(const Row& row, std::string_view key);

}  // namespace coppice
