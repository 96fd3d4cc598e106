// What a command gives back: rows of figures, and how a terminal should present them.
#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "support/value.hpp"

namespace coppice {

/// One column of the terminal table. JSON and CSV hold every figure, whether or not it has a column.
struct Column {
  enum class Style : std::uint8_t {
    kText,
    kNumber,   ///< With thousands separators, and `decimals` places unless whole by type.
    kAmount,   ///< As kNumber, but without decimals where every cell is whole.
    kPercent,  ///< A fraction, shown as a percentage.
  };
  std::string key;
  std::string heading;  ///< May hold one line break; the unit goes last.
  Style style = Style::kNumber;
  int decimals = 2;
};

struct Table {
  std::string title{};
  std::vector<Column> columns{};
  std::vector<Row> rows{};
  /// Terminal-only cells, laid over the row of the same position.
  std::vector<Row> overlay{};

  /// The overlay's cell, or else the row's.
  [[nodiscard]] const Value& shown(std::size_t row, std::string_view key) const {
    return row < overlay.size() && !overlay[row][key].is_null() ? overlay[row][key] : rows[row][key];
  }
};

struct Result {
  Row network = Row::record();
  Table table{};
  std::vector<Table> details{};            ///< Further terminal tables, whose figures are within the rows.
  std::vector<std::string> conclusion{};   ///< Sentences.
  std::vector<std::string> failures{};     ///< Any of these makes the exit status 1.
  std::vector<std::string> assumptions{};  ///< Sentences, on what the figures rest on that no file said.
};

}  // namespace coppice
