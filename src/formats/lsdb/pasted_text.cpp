#include "formats/lsdb/pasted_text.hpp"

#include <algorithm>
#include <utility>

#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

constexpr std::size_t kTabStop = 8;
constexpr auto kNowhere = std::string_view::npos;

/// Without colours, cursor movements, window titles and bells.
std::string without_escapes(std::string_view text) {
  std::string kept;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\x1b') {
      if (text[at] != '\a') kept += text[at];
      continue;
    }
    ++at;
    if (at < text.size() && text[at] == ']') {
      at = std::min(text.find_first_of("\a\\", at), text.size());
    } else {
      if (at < text.size() && text[at] == '[') {
        do ++at;
        while (at < text.size() && text[at] >= '0' && text[at] <= '?');
      }
      while (at < text.size() && text[at] >= ' ' && text[at] <= '/') ++at;
    }
  }
  return kept;
}

/// Where a pager's mark that starts at `at` ends, or `at` if there is none.
std::size_t end_of_mark(std::string_view text, std::size_t at) {
  constexpr std::size_t kLongestMark = 20;
  const std::string_view rest = text.substr(at, kLongestMark);
  for (const std::string_view mark : {"--More--", "--more--", "-- More --", "<--- More --->"}) {
    if (rest.starts_with(mark)) return at + mark.size();
  }
  return rest.starts_with("---(more") && rest.find(")---") != kNowhere ? at + rest.find(")---") + 4 : at;
}

struct Erased {
  std::string text{};
  bool had_mark = false;
  bool keeps_indent = true;
};

Erased erase_marks(std::string_view text) {
  Erased line;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = text[at] == '-' || text[at] == '<' ? end_of_mark(text, at) : at;
    if (end == at) {
      if (text[at] != '\b') line.text += text[at];
      if (text[at++] == '\b' && !line.text.empty()) line.text.pop_back();
      continue;
    }
    const std::string_view blanks = text.substr(end, text.find_first_not_of(" \b", end) - end);
    const std::size_t last_backspace = blanks.rfind('\b');
    if (line.text.size() <= 1 && trim(line.text).empty()) line.text.clear();
    line.had_mark = true;
    line.keeps_indent = last_backspace != kNowhere;
    at = end + (line.keeps_indent ? last_backspace + 1 : 0);
  }
  return line;
}

std::size_t indent_of(std::string_view text) {
  std::size_t columns = 0;
  for (const char blank : text.substr(0, text.find_first_not_of(" \t")))
    columns += blank == '\t' ? kTabStop - columns % kTabStop : 1;
  return columns;
}

/// With one 0 for each number or address.
std::string shape_of(std::string_view text) {
  std::string shape;
  for (const char letter : text) {
    const bool in_number = (letter >= '0' && letter <= '9') || letter == '.';
    if (letter != ' ' && (!in_number || !shape.ends_with('0'))) shape += in_number ? '0' : letter;
  }
  return shape;
}

/// Whether the last line is only the start of what other lines say.
bool ends_in_half_a_line(const std::vector<Line>& lines) {
  const std::string last = shape_of(lines.back().text);
  bool starts_one = false;
  for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
    const std::string shape = shape_of(lines[i].text);
    if (shape == last) return false;
    starts_one = starts_one || shape.starts_with(last);
  }
  return starts_one && !is_prompt(lines.back().text);
}

}  // namespace

PastedText::PastedText(const Source& pasted) : source(pasted) {
  std::size_t number = 0;
  bool paused = false;  // Nothing has been printed since a pager's mark.
  for (const std::string_view raw : split(pasted.text, '\n')) {
    ++number;
    const Erased line = erase_marks(without_escapes(raw));
    const std::string_view text = trim(line.text);
    paused = paused || line.had_mark;
    if (text.empty()) continue;
    if (std::exchange(paused, false) && is_prompt(text) && !lines.empty())
      breaks.push_back(lines.back().number);
    // IOS XE puts the rest of a row below a long LSP ID.
    if (!lines.empty() && lines.back().text.ends_with(" \\")) {
      lines.back().text.pop_back();
      lines.back().text += text;
      continue;
    }
    lines.push_back(
        {std::string(text), number, line.keeps_indent ? std::optional(indent_of(line.text)) : std::nullopt});
  }
  if (lines.empty()) return;
  const bool waits =
      paused && !pasted.text.ends_with('\n') && !pasted.text.ends_with('\b') && !pasted.text.ends_with("[K");
  ends_abruptly = waits || (lines.back().number == number && ends_in_half_a_line(lines));
  if (ends_abruptly) breaks.push_back(lines.back().number);
}

bool PastedText::breaks_after(const Line& line) const {
  return std::ranges::binary_search(breaks, line.number);
}

bool is_prompt(std::string_view text) {
  const std::string_view first = text.substr(0, text.find(' '));
  const std::size_t sign = first.find_first_of("#>$");
  return (sign != kNowhere && sign > 0 && first.find_first_of("<\"") == kNowhere) || text.starts_with("```");
}

}  // namespace coppice::lsdb
