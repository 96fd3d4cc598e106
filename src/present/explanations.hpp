// A line for each scheme, method, node, architecture and trigger that a result compares.
#pragma once
#include <string_view>
#include <vector>

#include "support/value.hpp"

namespace coppice {

/// Rows of `name` and `text`, in the order in which the names first appear. `command` made `rows`.
std::vector<Row> explain_names(std::string_view command, const std::vector<Row>& rows);

}  // namespace coppice
