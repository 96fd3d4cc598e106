// Text that came from users: comparing it, reading numbers from it, and showing it safely. All of it is
// UTF-8.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace coppice {

/// Without white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "a, b and c", or "a, b or c".
std::string listed(const std::vector<std::string>& parts, std::string_view conjunction = "and");
std::string ascii_lower(std::string_view text);
/// Lower-case letters and digits only, so that "Length (km)" and "length_km" are one key.
std::string keyword(std::string_view text);
/// The same for all spellings that differ in letter case or Unicode normalisation.
std::string fold(std::string_view text);

/// The candidate fewest edits away, ignoring case. Empty if none is near: within a few slips, or with the
/// name as its start or end.
std::string closest(std::string_view name, const std::vector<std::string>& candidates);
/// "did you mean 'x'?" if one is near, and the whole list if it is short.
std::string suggest(std::string_view name, const std::vector<std::string>& candidates);

/// The whole text as a finite number.
std::optional<double> parse_real(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

bool is_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code);
/// Removes and returns the first character of a text that is not empty. A stray byte gives U+FFFD.
char32_t take_character(std::string_view& text);
/// Safe for a terminal: control codes and direction overrides are spelt out as escapes.
std::string printable(std::string_view text);
/// Terminal columns that a printable text takes.
std::size_t display_width(std::string_view text);
/// In quotes and cut to a readable length, for a message.
std::string quote(std::string_view text);

/// 12345 as "12,345".
std::string with_commas(std::int64_t number);
/// "1 link", "2 links".
std::string counted(std::size_t count, std::string_view noun, std::string_view plural = {});
/// Likewise, for a count that shares may have made a fraction.
std::string counted_shares(double count, std::string_view noun, std::string_view plural);

}  // namespace coppice
