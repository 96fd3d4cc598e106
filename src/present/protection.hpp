// What protection covers and costs.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "dataplane/protection/figures.hpp"
#include "support/result.hpp"

namespace coppice {

/// For each failure, a row for the receivers that it cuts off, and one for those that are lost although a
/// path is left. Each names the first of them, and its reason.
std::vector<Row> unprotected_rows(const Topology& topology, const ProtectionMeasurement& measured);

/// These go last in a row. A plan that is not protected has none.
Row protection_figures(const Topology& topology, const std::optional<ProtectionMeasurement>& measured);

/// If any row has those figures, adds its coverage to the table, tables of the costs, and a conclusion about
/// the row that is `recommended`.
void show_protection(Result& result, const std::string& name_key, std::optional<std::size_t> recommended);

}  // namespace coppice
