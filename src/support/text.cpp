#include "support/text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <numeric>

namespace coppice {
namespace {

const utf8proc_uint8_t* bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Edit distance, with a swap of neighbours as one edit.
std::size_t edits(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const char* last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, number);
  if (error != std::errc{} || end != last) return std::nullopt;
  return number;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) text.append(i == 0 ? "" : separator).append(parts[i]);
  return text;
}

std::string listed(const std::vector<std::string>& parts, std::string_view conjunction) {
  if (parts.size() < 2) return join(parts, "");
  return fmt::format("{} {} {}", join({parts.begin(), parts.end() - 1}, ", "), conjunction, parts.back());
}

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string keyword(std::string_view text) {
  std::string key = ascii_lower(text);
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return key;
}

std::string fold(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
    return ascii_lower(text);
  }
  utf8proc_uint8_t* mapped = nullptr;
  // NOLINTNEXTLINE(*EnumCastOutOfRange): the library's options are flags.
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
  const auto size = utf8proc_map(bytes(text), std::ssize(text), &mapped, options);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  if (size < 0) return ascii_lower(text);
  return {reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(size)};
}

std::string closest(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kCompared = 60;  // Keeps a hint quick whatever the names' lengths.
  const auto compared = [&](std::string_view text) {
    return fold(text.substr(std::min(text.find_first_not_of('-'), text.size()))).substr(0, kCompared);
  };
  const std::string wanted = compared(name);
  std::string best;
  std::size_t least = SIZE_MAX;
  for (const std::string& candidate : candidates) {
    const std::string other = compared(candidate);
    const std::size_t distance = edits(wanted, other);
    const bool is_slip = distance <= std::max<std::size_t>(1, std::min(wanted.size(), other.size()) / 3) &&
                         distance < std::max(wanted.size(), other.size());
    const bool is_part = wanted.size() >= 4 && (other.starts_with(wanted) || other.ends_with(wanted));
    if ((is_slip || is_part) && distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string suggest(std::string_view name, const std::vector<std::string>& candidates) {
  if (candidates.empty()) return {};
  const std::string near = closest(name, candidates);
  if (near.empty()) {
    if (candidates.size() > 30) return "none of the " + counted(candidates.size(), "choice") + " is like it";
    return (candidates.size() == 1 ? "the only choice is " : "the choices are ") + listed(candidates);
  }
  std::string hint = "did you mean " + quote(near) + "?";
  if (candidates.size() > 1 && candidates.size() <= 20) hint += " The choices are " + listed(candidates);
  return hint;
}

std::optional<double> parse_real(std::string_view text) {
  const auto number = parse_whole<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (const auto number = parse_whole<std::int64_t>(text)) return number;
  const auto real = parse_real(text);  // 1e6 and 16.0 are whole numbers too.
  if (!real || std::abs(*real) > 0x1p53 || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto size = *bytes(text) < 0x80 ? 1 : utf8proc_iterate(bytes(text), std::ssize(text), &code);
    if (size < 0) return false;
    text.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> encoded{};
  const bool valid = code <= 0x10ffff && utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(code));
  const auto size =
      utf8proc_encode_char(valid ? static_cast<utf8proc_int32_t>(code) : 0xfffd, encoded.data());
  text.append(reinterpret_cast<const char*>(encoded.data()), static_cast<std::size_t>(size));
}

char32_t take_character(std::string_view& text) {
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytes(text), std::ssize(text), &code);
  text.remove_prefix(size < 0 ? 1 : static_cast<std::size_t>(size));
  return size < 0 ? U'\ufffd' : static_cast<char32_t>(code);
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    if (code < 0x20 || (code >= 0x7f && code < 0xa0)) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned>(code));
    } else if ((code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069)) {
      shown += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      append_utf8(shown, code);
    }
  }
  return shown;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    width +=
        static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(take_character(text))));
  }
  return width;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kShown = 80;
  std::string_view rest = text;
  for (std::size_t i = 0; i < kShown && !rest.empty(); ++i) take_character(rest);
  return "'" + printable(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "'" : "...'");
}

std::string with_commas(std::int64_t number) {
  std::string text = std::to_string(number);
  const std::size_t sign = number < 0 ? 1 : 0;
  for (std::size_t at = text.size(); at > sign + 3;) {
    at -= 3;
    text.insert(at, 1, ',');
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun, std::string_view plural) {
  const std::string number = with_commas(static_cast<std::int64_t>(count));
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", number, noun) : fmt::format("{} {}", number, plural);
}

std::string counted_shares(double count, std::string_view noun, std::string_view plural) {
  if (std::abs(count - std::round(count)) >= 0.005) return fmt::format("{:.2f} {}", count, plural);
  return counted(static_cast<std::size_t>(std::round(count)), noun, plural);
}

}  // namespace coppice
