// Reads one line of a router's output from left to right.
#pragma once
#include <cstdint>
#include <optional>
#include <string_view>

namespace coppice::lsdb {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  /// Moves past `phrase` if that comes next, in any letter case. A space in it stands for any blanks, or
  /// none.
  bool take(std::string_view phrase);
  /// Moves past the next `phrase`, wherever it is.
  bool seek(std::string_view phrase);
  /// Up to a blank, or to one of `ends`. Empty at the end of the line.
  std::string_view word(std::string_view ends = "");
  /// A whole number of up to 32 bits.
  std::optional<std::uint32_t> number();
  /// Likewise, with or without "0x".
  std::optional<std::uint32_t> hexadecimal();
  /// In Mbit/s, from "1.25e+09 (Bytes/sec)", "1000000 kbits/sec" or "10Gbps".
  std::optional<double> bandwidth();
  /// An IPv4 address.
  std::optional<std::uint32_t> address();

  [[nodiscard]] std::string_view rest() const;

 private:
  std::optional<std::uint32_t> digits(int base);

  std::string_view rest_;
};

}  // namespace coppice::lsdb
