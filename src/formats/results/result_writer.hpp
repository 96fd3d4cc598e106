// A command's result as JSON or a terminal table.
#pragma once
#include <functional>
#include <string>
#include <string_view>

#include "formats/text/json_writer.hpp"
#include "support/result.hpp"

namespace coppice {

/// Of sentences anywhere, and of tables that do not go to a terminal.
inline constexpr std::size_t kTerminalColumns = 100;

/// Where a table is shown.
struct Screen {
  std::size_t columns = 0;  ///< 0 for a pipe or a file, which gets every column of the table.
  /// Of one among a table's columns. Where there is no room, the least needed go first, from the right.
  std::function<int(const std::vector<Column>&, const Column&)> need = [](const auto&, const auto&) {
    return 0;
  };
};

/// {"network": {...}, "results": [{...}, ...]}
void write_json_result(const Result& result, const Sink& sink);
void write_terminal_result(const Result& result, const Sink& sink, const Screen& screen = {});

/// A figure as its column shows it.
std::string format_cell(const Value& value, const Column& column);
/// Likewise, but a whole amount has no decimals, whatever the rest of its column holds.
std::string format_lone_cell(const Value& value, Column column);

}  // namespace coppice
