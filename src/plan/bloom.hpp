// In-packet Bloom filters: the link IDs that routers hold and the two headers that carry filters.
//
//   mpss     [TTL: 8, if used] [tag] [filter: m]                  one filter for the whole tree
//   dmpss    for each level:  [size / mult] [tag] [filter: size]  a stack, one filter for each hop
//
// Source: Fernández's thesis, secs. 2.2.3 and 4.2.2. Its eq. 4.26 for shrinking a filter loses bits, so
// position p folds to floor(p * size / m) instead, in the filter and in the tested ID alike.
#pragma once
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "plan/bits.hpp"
#include "plan/ports.hpp"

namespace coppice {

inline constexpr std::size_t kTtlBits = 8;
inline constexpr std::size_t kLargestTtl = 255;

using BitPosition = std::uint16_t;

struct BloomFormat {
  std::size_t m = 1024;   ///< Bits in a full-size filter.
  std::size_t k = 6;      ///< Bits that one link ID sets.
  std::size_t mult = 32;  ///< dmpss: a level's size is a multiple of this.
  std::size_t tags = 1;   ///< Tables of link IDs; the header names one.
  bool ttl = false;
  bool permute = false;
  double fill = 1;  ///< Routers drop a filter with a larger share of ones.

  [[nodiscard]] std::size_t tag_bits() const { return bit_length(tags - 1); }
  [[nodiscard]] std::size_t size_bits() const { return bit_length(m / mult); }
  [[nodiscard]] std::size_t fold(BitPosition position, std::size_t size) const {
    return size == m ? position : narrow(position * size) / narrow(m);
  }
  [[nodiscard]] bool too_full(BitSpan filter) const {
    return fill < 1 && static_cast<double>(filter.count_ones()) > fill * static_cast<double>(filter.size());
  }
  /// The size that leaves a level about half full, given the share of ones at full size (eqs. 4.25 to 4.28).
  [[nodiscard]] std::size_t level_size(double share_of_ones) const;
};

class BloomTables {
 public:
  /// Throws TooLarge if the tables would be.
  BloomTables(const Topology& topology, const BloomFormat& format);

  [[nodiscard]] const BloomFormat& format() const { return format_; }
  [[nodiscard]] bool has_id(std::size_t key) const { return has_id_[key] != 0; }
  [[nodiscard]] std::span<const BitPosition> id(std::size_t key, std::size_t tag) const {
    return {&positions_[(key * format_.tags + tag) * format_.k], format_.k};
  }
  /// `positions` holds k for each tag in turn.
  void set_id(std::size_t key, std::span<const BitPosition> positions);

  [[nodiscard]] bool matches(BitSpan filter, std::size_t key, std::size_t tag) const {
    if (!has_id(key)) return false;
    for (const BitPosition position : id(key, tag)) {
      if (!filter.test(format_.fold(position, filter.size()))) return false;
    }
    return true;
  }

  /// If the format permutes, a router first sets new[j] = old[permutation[j]].
  PerRouter<std::vector<BitPosition>> permutations;

 private:
  BloomFormat format_;
  std::vector<std::uint8_t> has_id_;
  std::vector<BitPosition> positions_;
};

/// The filter that a router tests, within a header.
struct FilterField {
  BitSpan filter;
  std::size_t tag = 0;
  std::size_t ttl = kLargestTtl;
  BitSpan rest{};  ///< dmpss: the levels below.
};

/// Both give nothing if the header is malformed.
std::optional<FilterField> parse_mpss(const BloomFormat& format, BitSpan header);
std::optional<FilterField> parse_top_level(const BloomFormat& format, BitSpan header);

/// Each appends the fields before a filter and then the filter, all zero, and returns where the filter
/// starts.
std::size_t append_mpss(const BloomFormat& format, std::size_t ttl, std::size_t tag, BitString& header);
std::size_t append_level(const BloomFormat& format, std::size_t size, std::size_t tag, BitString& header);

}  // namespace coppice
