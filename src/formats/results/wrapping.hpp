// Printable text within a number of terminal columns.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace coppice {

/// Breaks a text at spaces into lines of at most `first` columns, and then `later`. A word that fits no line
/// is broken after a mark such as a comma, or else anywhere.
std::vector<std::string> break_lines(std::string_view text, std::size_t first, std::size_t later);

/// Those lines, each with a line break. Later ones start with `indent` spaces.
std::string wrap(std::string_view text, std::size_t width, std::size_t indent = 0);

}  // namespace coppice
