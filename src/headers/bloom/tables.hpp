// The link IDs that routers hold, and their test against a Bloom filter.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "headers/bloom/wire.hpp"
#include "headers/ports.hpp"

namespace coppice {

/// A filter of up to 256 bits, or an ID folded to one. Most levels of a stack are no longer.
using ShortFilter = std::array<std::uint64_t, 4>;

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

  /// Each key's ID, already folded to a filter of this size. Null if that is not short, or they would take
  /// too much memory.
  [[nodiscard]] const ShortFilter* folded_ids(std::size_t size, std::size_t tag) const {
    if (size >= folded_at_.size() || folded_at_[size] == kNotFolded) return nullptr;
    return &folded_[folded_at_[size] + tag * has_id_.size()];
  }

  /// If the format permutes, a router first sets new[j] = old[permutation[j]].
  PerRouter<std::vector<BitPosition>> permutations;

 private:
  static constexpr std::size_t kNotFolded = SIZE_MAX;

  BloomFormat format_;
  std::vector<std::uint8_t> has_id_;
  std::vector<BitPosition> positions_;
  std::vector<std::size_t> folded_at_;  ///< For each size.
  std::vector<ShortFilter> folded_;     ///< By size, tag and key.
};

/// With the usual number of positions, the loop is unrolled.
template <class Visit>
void each_position(std::span<const BitPosition> id, Visit visit) {
  constexpr std::size_t kUsual = BloomFormat().k;
  if (id.size() == kUsual) {
    for (const BitPosition position : id.first<kUsual>()) visit(position);
  } else {
    for (const BitPosition position : id) visit(position);
  }
}

/// Tests link IDs against one filter.
class FilterTest {
 public:
  FilterTest(const BloomTables& tables, BitSpan filter, std::size_t tag)
      : tables_(&tables), filter_(filter), tag_(tag), folded_(tables.folded_ids(filter.size(), tag)) {
    if (folded_ != nullptr) {
      words_ = filter.first_words<ShortFilter().size()>();
    } else {
      fold_ = tables.format().fold_to(filter.size());
    }
  }

  /// It looks at every position: stopping at the first zero costs more, in branches that go the wrong way.
  [[nodiscard]] bool matches(std::size_t key) const {
    if (folded_ != nullptr) {
      std::uint64_t lacking = tables_->has_id(key) ? 0 : 1;
      for (std::size_t word = 0; word < words_.size(); ++word) lacking |= folded_[key][word] & ~words_[word];
      return lacking == 0;
    }
    std::uint64_t all = std::uint64_t{tables_->has_id(key)} << 63;
    each_position(tables_->id(key, tag_),
                  [&](BitPosition position) { all &= filter_.word_from(fold_(position)); });
    return all != 0;
  }

 private:
  const BloomTables* tables_;
  BitSpan filter_;
  std::size_t tag_;
  const ShortFilter* folded_;
  ShortFilter words_{};
  BloomFormat::Fold fold_{};
};

}  // namespace coppice
