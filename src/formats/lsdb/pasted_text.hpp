// A terminal session as the router printed it, without what the terminal and the pager added.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/source.hpp"

namespace coppice::lsdb {

struct Line {
  std::string text;  ///< Trimmed, and never empty.
  std::size_t number = 0;
  /// Unknown where a pager's mark was rubbed out with blanks, and the log has lost the backspaces.
  std::optional<std::size_t> indent{};
};

struct PastedText {
  const Source& source;
  std::vector<Line> lines{};
  /// The numbers of the lines after which the text may break off: a pager's mark comes next, and then a
  /// prompt.
  std::vector<std::size_t> breaks{};
  /// It surely does after its last line, which is half a line or has a pager waiting below it.
  bool ends_abruptly = false;

  explicit PastedText(const Source& pasted);
  [[nodiscard]] Where at(std::size_t line) const { return source.at(line); }
  [[nodiscard]] bool breaks_after(const Line& line) const;
};

/// "r1#show ...", "user@r1> ..." and their like, which end a command's output.
bool is_prompt(std::string_view text);

}  // namespace coppice::lsdb
