// Which columns answer a command's question, for a terminal that has no room for all.
#pragma once
#include <vector>

#include "support/result.hpp"

namespace coppice {

/// Higher for a column that is more needed. Most are 0.
int column_need(const std::vector<Column>& all, const Column& column);

}  // namespace coppice
