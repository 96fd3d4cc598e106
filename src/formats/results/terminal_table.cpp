// Aligned tables. On a terminal, long texts wrap within their columns, and columns that still do not fit are
// left out and named. Elsewhere every column stays, and a text too long for its own takes a line by itself.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/results/result_writer.hpp"
#include "formats/results/wrapping.hpp"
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

std::string heading_on_one_line(const Column& column) {
  std::string text = column.heading;
  const std::size_t at = text.find('\n');
  if (at == std::string::npos) return text;
  return at > 0 && text[at - 1] == '-' ? text.erase(at - 1, 2) : text.replace(at, 1, " ");
}

std::string sentence_for(const Screen& screen, std::string_view text) {
  return wrap(printable(text),
              screen.columns > 0 ? std::min(screen.columns, kTerminalColumns) : kTerminalColumns);
}

class Layout {
 public:
  Layout(const Table& table, const Screen& screen)
      : screen_(screen), columns_(table.columns), widths_(columns_.size()) {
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
      for (const Column& column : columns_) cells.push_back(format_cell(table.shown(r, column.key), column));
    }
    measure();
    if (screen.columns > 0) leave_out_columns();
    narrow_texts();
  }

  /// The headings of the columns that it lacks.
  [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }

  void write(const Sink& sink) const {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (i == heading_lines_) {
        Cells rule;
        for (const std::size_t width : widths_) rule.emplace_back(width, '-');
        write_row(rule, sink);
      }
      write_row(lines_[i], sink);
    }
  }

 private:
  [[nodiscard]] std::size_t room() const { return screen_.columns > 0 ? screen_.columns : kTerminalColumns; }

  void measure() {
    least_.resize(columns_.size());
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        widths_[c] = std::max(widths_[c], display_width(lines_[i][c]));
        if (i < heading_lines_ || columns_[c].style != Column::Style::kText) least_[c] = widths_[c];
      }
    }
    for (std::size_t c = 0; c < columns_.size() && screen_.columns > 0; ++c)
      least_[c] = std::min(std::max(least_[c], std::min(widths_[c], room() * 3 / 10)), room());
  }

  /// Takes columns by need, until one has no room. The first always stays.
  void leave_out_columns() {
    std::vector<std::size_t> order(columns_.size() - 1);
    std::iota(order.begin(), order.end(), 1);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t c) { return screen_.need(columns_, columns_[c]); });
    std::size_t used = least_.front();
    std::erase_if(order, [&](std::size_t c) { return (used += kGap + least_[c]) <= room(); });
    std::ranges::sort(order, std::greater());
    for (const std::size_t c : order) {
      left_out_.insert(left_out_.begin(), heading_on_one_line(columns_[c]));
      const auto drop = [&](auto& items) { items.erase(items.begin() + static_cast<std::ptrdiff_t>(c)); };
      drop(columns_);
      drop(widths_);
      drop(least_);
      for (Cells& cells : lines_) drop(cells);
    }
  }

  void narrow_texts() {
    for (std::size_t& width : widths_) width = screen_.columns > 0 ? std::min(width, room()) : width;
    while (std::accumulate(widths_.begin(), widths_.end(), kGap * (widths_.size() - 1)) > room()) {
      std::size_t widest = SIZE_MAX;
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        if (widths_[c] > least_[c] && (widest == SIZE_MAX || widths_[c] > widths_[widest])) widest = c;
      }
      if (widest == SIZE_MAX) return;
      --widths_[widest];
    }
  }

  void write_row(const Cells& cells, const Sink& sink) const {
    if (screen_.columns == 0) {
      sink(line(cells));
      return;
    }
    std::vector<Cells> lines;
    for (std::size_t c = 0; c < cells.size(); ++c) {
      // The first column's later lines are set in, so that they do not look like rows.
      const std::size_t indent = c == 0 && widths_[c] > 2 * kGap ? kGap : 0;
      const Cells parts = break_lines(cells[c], widths_[c], widths_[c] - indent);
      lines.resize(std::max(lines.size(), parts.size()), Cells(cells.size()));
      for (std::size_t i = 0; i < parts.size(); ++i)
        lines[i][c] = std::string(i > 0 ? indent : 0, ' ') + parts[i];
    }
    for (const Cells& each : lines) sink(line(each));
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

  const Screen& screen_;
  std::vector<Column> columns_;
  std::vector<std::size_t> widths_;
  std::vector<std::size_t> least_;  ///< That each column may be narrowed to.
  std::vector<std::string> left_out_;
  std::vector<Cells> lines_;
  std::size_t heading_lines_ = 0;
};

void write_table(const Table& table, const Sink& sink, const Screen& screen) {
  const bool has_rows = !table.columns.empty() && !table.rows.empty();
  for (const std::string_view line : split(table.title, '\n')) {
    if (!line.empty()) sink(sentence_for(screen, line));
  }
  if (!table.title.empty() && has_rows) sink("\n");
  if (!has_rows) return;
  const Layout layout(table, screen);
  layout.write(sink);
  if (!layout.left_out().empty())
    sink(sentence_for(
        screen, fmt::format("(No room for {}: add '| cat', or --format csv.)", listed(layout.left_out()))));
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

std::string format_lone_cell(const Value& value, Column column) {
  if (column.style == Column::Style::kAmount && value.real() == std::floor(value.real())) column.decimals = 0;
  return format_cell(value, column);
}

void write_terminal_result(const Result& result, const Sink& sink, const Screen& screen) {
  write_table(result.table, sink, screen);
  for (const Table& table : result.details) {
    sink("\n");
    write_table(table, sink, screen);
  }
  if (!result.conclusion.empty()) sink("\n");
  for (const std::string& sentence : result.conclusion) sink(sentence_for(screen, sentence));
  if (!result.assumptions.empty())
    sink("\n" + sentence_for(screen, "Assumed: " + join(result.assumptions, " ")));
}

}  // namespace coppice
