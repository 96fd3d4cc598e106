#include "formats/lsdb/scanner.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

std::string_view after_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

char small_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 32) : letter;
}

}  // namespace

std::string_view Scanner::rest() const { return after_blanks(rest_); }

bool Scanner::take(std::string_view phrase) {
  std::string_view text = rest();
  for (const char letter : phrase) {
    if (letter == ' ') {
      text = after_blanks(text);
    } else if (!text.empty() && small_letter(text.front()) == small_letter(letter)) {
      text.remove_prefix(1);
    } else {
      return false;
    }
  }
  rest_ = text;
  return true;
}

bool Scanner::seek(std::string_view phrase) {
  for (Scanner ahead(rest()); !ahead.rest_.empty(); ahead.rest_ = after_blanks(ahead.rest_.substr(1))) {
    if (!ahead.take(phrase)) continue;
    rest_ = ahead.rest_;
    return true;
  }
  return false;
}

std::string_view Scanner::word(std::string_view ends) {
  const std::string_view text = rest();
  std::string_view found = text.substr(0, text.find_first_of(" \t"));
  found = found.substr(0, found.find_first_of(ends));
  rest_ = text.substr(found.size());
  return found;
}

std::optional<std::uint32_t> Scanner::digits(int base) {
  const std::string_view text = rest();
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc()) return std::nullopt;
  rest_ = text.substr(static_cast<std::size_t>(end - text.data()));
  return value;
}

std::optional<std::uint32_t> Scanner::number() { return digits(10); }

std::optional<std::uint32_t> Scanner::hexadecimal() {
  take("0x");
  return digits(16);
}

std::optional<double> Scanner::bandwidth() {
  static constexpr auto kBitsPerSecond =
      std::to_array<std::pair<std::string_view, double>>({{"(Bytes/sec)", 8},
                                                          {"kbits/sec", 1e3},
                                                          {"bps", 1},
                                                          {"kbps", 1e3},
                                                          {"Mbps", 1e6},
                                                          {"Gbps", 1e9},
                                                          {"Tbps", 1e12}});
  const auto amount = parse_real(word("(bkKMGT"));
  for (const auto& [unit, bits] : kBitsPerSecond) {
    if (amount && *amount >= 0 && *amount <= limits::kQuantity && take(unit)) return *amount * bits / 1e6;
  }
  return std::nullopt;
}

std::optional<std::uint32_t> Scanner::address() {
  std::uint32_t whole = 0;
  for (int part = 0; part < 4; ++part) {
    const auto byte = part == 0 || take(".") ? number() : std::nullopt;
    if (!byte || *byte > UINT8_MAX) return std::nullopt;
    whole = whole << 8U | *byte;
  }
  return whole;
}

}  // namespace coppice::lsdb
