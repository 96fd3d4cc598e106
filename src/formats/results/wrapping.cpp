#include "formats/results/wrapping.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace coppice {
namespace {

/// The bytes of the longest start of a text that fits, but at least one character.
std::size_t bytes_within(std::string_view text, std::size_t width) {
  std::size_t bytes = 0;
  std::size_t used = 0;
  for (std::string_view rest = text; !rest.empty();) {
    take_character(rest);
    const std::size_t end = text.size() - rest.size();
    used += display_width(text.substr(bytes, end - bytes));
    if (used > width && bytes > 0) break;
    bytes = end;
  }
  return bytes;
}

bool is_within_number(std::string_view text, std::size_t at) {
  const auto is_digit = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  return text[at] == ',' && at > 0 && is_digit(at - 1) && is_digit(at + 1);
}

/// Where a line ends that has room for only `room` bytes of the text.
std::size_t line_end(std::string_view text, std::size_t room, std::size_t next_width) {
  const std::size_t first_word = text.find_first_not_of(' ');
  const std::size_t space = text.rfind(' ', room);
  const bool has_space = space != std::string_view::npos && space > first_word;
  const std::size_t word = has_space ? space + 1 : 0;
  if (has_space && display_width(text.substr(word, text.find(' ', word) - word)) <= next_width) return space;
  for (std::size_t end = room; end > word + 1; --end) {
    if (std::string_view(",:>|/-").find(text[end - 1]) != std::string_view::npos &&
        !is_within_number(text, end - 1))
      return end;
  }
  return has_space ? space : room;
}

}  // namespace

std::vector<std::string> break_lines(std::string_view text, std::size_t first, std::size_t later) {
  std::vector<std::string> lines;
  do {
    const std::size_t room = bytes_within(text, lines.empty() ? first : later);
    const std::size_t end = room == text.size() ? room : line_end(text, room, later);
    std::string& line = lines.emplace_back(text.substr(0, end));
    line.erase(line.find_last_not_of(' ') + 1);
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  } while (!text.empty());
  return lines;
}

std::string wrap(std::string_view text, std::size_t width, std::size_t indent) {
  indent = std::min(indent, width / 2);
  return join(break_lines(text, width, width - indent), "\n" + std::string(indent, ' ')) + '\n';
}

}  // namespace coppice
