// Aligned tables within 100 columns. Nothing is cut: a text too long for its column takes a line of its own.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/results/result_writer.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kGap = 2;

using Cells = std::vector<std::string>;

std::string fixed(double number, int decimals) {
  if (std::abs(number) >= 1e15) return fmt::format("{:.3g}", number);
  const std::string text = fmt::format("{:.{}f}", std::abs(number), decimals);
  const std::size_t point = std::min(text.find('.'), text.size());
  const bool negative = number < 0 && text.find_first_of("123456789") != std::string::npos;
  return (negative ? "-" : "") + with_commas(parse_integer(text.substr(0, point)).value_or(0)) +
         text.substr(point);
}

/// Rates may be in any unit, so a column of small ones gets the decimals that its largest needs for two
/// digits.
void widen_for_small_amounts(Column& column, const std::vector<Row>& rows) {
  constexpr double kMostDecimals = 20;
  double largest = 0;
  for (const Row& row : rows) largest = std::max(largest, std::abs(row[column.key].real()));
  if (largest == 0 || largest >= 1) return;
  column.decimals = std::max(column.decimals,
                             static_cast<int>(std::min(1 - std::floor(std::log10(largest)), kMostDecimals)));
}

class Layout {
 public:
  explicit Layout(const Table& table) : columns_(table.columns), widths_(columns_.size()) {
    std::vector<Cells> headings(2, Cells(columns_.size()));
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const auto lines = split(columns_[c].heading, '\n');
      headings[0][c] = lines.size() > 1 ? lines.front() : "";
      headings[1][c] = lines.back();
      const auto whole = [&](const Row& row) {
        return row[columns_[c].key].real() == std::floor(row[columns_[c].key].real());
      };
      if (columns_[c].style == Column::Style::kAmount && std::ranges::all_of(table.rows, whole))
        columns_[c].decimals = 0;
      if (columns_[c].style == Column::Style::kAmount) widen_for_small_amounts(columns_[c], table.rows);
    }
    if (join(headings[0], "").empty()) headings.erase(headings.begin());
    lines_ = headings;
    heading_lines_ = lines_.size();
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      Cells& cells = lines_.emplace_back();
      for (const Column& column : columns_) {
        const bool overlaid = r < table.overlay.size() && !table.overlay[r][column.key].is_null();
        cells.push_back(format_cell((overlaid ? table.overlay[r] : table.rows[r])[column.key], column));
      }
    }
    fit_widths();
  }

  void write(const Sink& sink) const {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (i == heading_lines_) {
        Cells rule;
        for (const std::size_t width : widths_) rule.emplace_back(width, '-');
        sink(line(rule));
      }
      sink(line(lines_[i]));
    }
  }

 private:
  void fit_widths() {
    std::vector<std::size_t> least(columns_.size());
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        widths_[c] = std::max(widths_[c], display_width(lines_[i][c]));
        if (i < heading_lines_ || columns_[c].style != Column::Style::kText) least[c] = widths_[c];
      }
    }
    while (std::accumulate(widths_.begin(), widths_.end(), kGap * (widths_.size() - 1)) > kTerminalColumns) {
      std::size_t widest = SIZE_MAX;
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        if (widths_[c] > least[c] && (widest == SIZE_MAX || widths_[c] > widths_[widest])) widest = c;
      }
      if (widest == SIZE_MAX) return;
      --widths_[widest];
    }
  }

  [[nodiscard]] std::string line(const Cells& cells) const {
    std::string text;
    std::size_t at = 0;     // The terminal column that `text` has reached.
    std::size_t start = 0;  // Where the cell belongs.
    for (std::size_t c = 0; c < cells.size(); start += widths_[c++] + kGap) {
      if (cells[c].empty()) continue;
      const std::size_t width = display_width(cells[c]);
      std::size_t from = columns_[c].style == Column::Style::kText ? start : start + widths_[c] - width;
      if (from + width > kTerminalColumns && width > widths_[c])
        from = kTerminalColumns - std::min(width, kTerminalColumns);
      if (at > 0 && at >= from) {
        text += '\n';
        at = 0;
      }
      text.append(from - at, ' ').append(cells[c]);
      at = from + width;
    }
    return text + '\n';
  }

  std::vector<Column> columns_;
  std::vector<std::size_t> widths_;
  std::vector<Cells> lines_;
  std::size_t heading_lines_ = 0;
};

void write_table(const Table& table, const Sink& sink) {
  const bool has_rows = !table.columns.empty() && !table.rows.empty();
  for (const std::string_view line : split(table.title, '\n')) {
    if (!line.empty()) sink(wrap(printable(line)));
  }
  if (!table.title.empty() && has_rows) sink("\n");
  if (has_rows) Layout(table).write(sink);
}

}  // namespace

std::string format_cell(const Value& value, const Column& column) {
  if (value.is_null()) return "-";
  if (value.kind() == Value::Kind::kBool) return value.truth() ? "yes" : "no";
  if (!value.is_number() || column.style == Column::Style::kText) return printable(value.to_string());
  if (column.style == Column::Style::kPercent) return fixed(100 * value.real(), column.decimals) + "%";
  const bool whole = value.kind() == Value::Kind::kInteger && column.style == Column::Style::kNumber;
  return whole ? with_commas(value.integer()) : fixed(value.real(), column.decimals);
}

std::string wrap(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t at = 0;
  bool first = true;
  for (const std::string_view word : split(text, ' ')) {
    const std::size_t width = display_width(word);
    if (at > indent && at + 1 + width > kTerminalColumns) {
      lines.append("\n").append(indent, ' ');
      at = indent;
    } else if (!first) {
      lines += ' ';
      ++at;
    }
    first = false;
    lines += word;
    at += width;
  }
  return lines + '\n';
}

void write_terminal_result(const Result& result, const Sink& sink) {
  write_table(result.table, sink);
  for (const Table& table : result.details) {
    sink("\n");
    write_table(table, sink);
  }
  if (!result.conclusion.empty()) sink("\n");
  for (const std::string& sentence : result.conclusion) sink(wrap(printable(sentence)));
  if (!result.assumptions.empty()) sink("\n" + wrap(printable("Assumed: " + join(result.assumptions, " "))));
}

}  // namespace coppice
