// Bit strings in wire order: bit 0 is sent first, and a field's most significant bit comes first.
#pragma once
#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace coppice {

/// The bits needed to write `number`; 0 for 0.
constexpr std::size_t bit_length(std::size_t number) {
  return static_cast<std::size_t>(std::bit_width(number));
}
constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
/// Bit `at` within its 64-bit word.
constexpr std::uint64_t bit_mask(std::size_t at) { return std::uint64_t{1} << (63 - at % 64); }

/// A view of part of a BitString, valid until that string next grows.
class BitSpan {
 public:
  BitSpan() = default;
  BitSpan(const std::uint64_t* words, std::size_t offset, std::size_t size)
      : words_(words), offset_(offset), size_(size) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Where the view starts in its string.
  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] bool test(std::size_t at) const {
    assert(at < size_);
    return (words_[(offset_ + at) / 64] & bit_mask(offset_ + at)) != 0;
  }
  /// A field of at most 64 bits.
  [[nodiscard]] std::uint64_t read(std::size_t at, std::size_t width) const {
    assert(width <= 64 && at + width <= size_);
    if (width == 0) return 0;
    const std::size_t word = (offset_ + at) / 64;
    const std::size_t skip = (offset_ + at) % 64;
    std::uint64_t value = words_[word] << skip;
    if (skip + width > 64) value |= words_[word + 1] >> (64 - skip);
    return value >> (64 - width);
  }
  [[nodiscard]] BitSpan part(std::size_t at, std::size_t size) const {
    assert(at + size <= size_);
    return {words_, offset_ + at, size};
  }
  /// The word of the string that holds one of the view's bits, shifted so that the bit is the highest.
  [[nodiscard]] std::uint64_t word_from(std::size_t at) const {
    return words_[(offset_ + at) / 64] << (offset_ + at) % 64;
  }
  /// The view's first words, with no branch. Their bits past its end are arbitrary. It must not be empty.
  template <std::size_t kCount>
  [[nodiscard]] std::array<std::uint64_t, kCount> first_words() const {
    const std::size_t last = (offset_ + size_ - 1) / 64;
    const std::size_t skip = offset_ % 64;
    std::array<std::uint64_t, kCount> words{};
    for (std::size_t i = 0, at = offset_ / 64; i < kCount; ++i, ++at)
      words[i] = words_[std::min(at, last)] << skip | words_[std::min(at + 1, last)] >> 1 >> (63 - skip);
    return words;
  }
  [[nodiscard]] BitSpan from(std::size_t at) const { return part(at, size_ - at); }

  [[nodiscard]] std::size_t count_ones() const;
  /// Padded with zero bits to whole bytes.
  [[nodiscard]] std::string hex() const;
  [[nodiscard]] std::string binary() const;

 private:
  const std::uint64_t* words_ = nullptr;
  std::size_t offset_ = 0;
  std::size_t size_ = 0;
};

class BitString {
 public:
  BitString() = default;
  explicit BitString(std::size_t size) { extend(size); }
  /// The first `size` bits of the digits. Nothing if they are not hex, or not that many bits padded with
  /// zeros.
  static std::optional<BitString> from_hex(std::string_view digits, std::size_t size);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] BitSpan view() const { return {words_.data(), 0, size_}; }
  [[nodiscard]] std::uint64_t* words() { return words_.data(); }
  [[nodiscard]] const std::uint64_t* words() const { return words_.data(); }

  /// Keeps the memory.
  void clear();
  /// Adds `count` zero bits, and returns where they start.
  std::size_t extend(std::size_t count) {
    size_ += count;
    if (words_for(size_) > words_.size()) words_.resize(2 * words_for(size_));
    return size_ - count;
  }
  /// Makes room for whole words after the last one in use, and returns the first. What is not then taken by
  /// `extend_words` must be left zero.
  std::uint64_t* word_room(std::size_t count) {
    const std::size_t used = words_for(size_);
    if (used + count > words_.size()) words_.resize(2 * (used + count));
    return words_.data() + used;
  }
  /// Returns the bit at which the words start.
  std::size_t extend_words(std::size_t count) {
    const std::size_t start = 64 * words_for(size_);
    size_ = start + 64 * count;
    return start;
  }
  void set(std::size_t at) {
    assert(at < size_);
    words_[at / 64] |= bit_mask(at);
  }
  void reset(std::size_t at) { words_[at / 64] &= ~bit_mask(at); }
  /// Sets the ones of `value` in a field of at most 64 bits.
  void write(std::size_t at, std::uint64_t value, std::size_t width) {
    assert(width <= 64 && at + width <= size_ && bit_length(value) <= width);
    if (width == 0) return;
    value <<= 64 - width;
    words_[at / 64] |= value >> (at % 64);
    if (at % 64 + width > 64) words_[at / 64 + 1] |= value << (64 - at % 64);
  }
  void write(std::size_t at, BitSpan bits);
  void fill(std::size_t at, std::size_t count);
  void append(std::uint64_t value, std::size_t width) { write(extend(width), value, width); }
  /// `bits` must be part of another string.
  void append(BitSpan bits) { write(extend(bits.size()), bits); }

 private:
  std::vector<std::uint64_t> words_;  ///< Zero beyond `size_`.
  std::size_t size_ = 0;
};

}  // namespace coppice
