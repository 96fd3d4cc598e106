// A method's answer, and the entries that follow from it.
//
// One label is on top at each lookup of a word, so a spelling is one number for each position p: the label
// there means symbols [p, end). The ranges nest. That label's entry performs symbol p and pushes the labels
// that start at p + 1, at the end of that one, and so on up to its own end. The ingress pushes the same from
// position 0.
#pragma once
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "labels/words.hpp"

namespace coppice {

using MeaningId = std::uint32_t;

struct Spelling {
  /// Every label means the whole rest of its word: a stack of one.
  explicit Spelling(const Words& words);

  /// Puts a word in a tunnel over its links `first` to `last`. The tunnel's label is popped before the last.
  void ride(const Words& words, std::uint32_t word, std::size_t first, std::size_t last);
  /// The thesis's count: each word has bottom labels of its own.
  void own_bottom_labels(const Words& words);

  Buffer<std::uint32_t> ends;  ///< At Words::offset.
  /// If not empty: labels that run to a word's end are shared only among words of the same owner.
  std::vector<std::uint32_t> owners;
  bool unshared = false;  ///< No label is shared at all.
};

/// Gives equal runs of symbols one id.
class Meanings {
 public:
  Meanings();
  Meanings(const Meanings&) = delete;
  Meanings& operator=(const Meanings&) = delete;
  ~Meanings();

  static constexpr MeaningId kEmpty = 0;
  /// An empty run that only this owner's words end in.
  MeaningId private_ending(std::uint32_t owner) { return prepend(owner, UINT32_MAX); }
  MeaningId prepend(SymbolId symbol, MeaningId rest);
  [[nodiscard]] std::size_t size() const;

 private:
  struct Table;
  std::unique_ptr<Table> table_;
};

/// A spelling with one entry for each meaning. Where words expand a meaning differently, the expansion kept
/// is the one with the shallowest stack, then with the least list of lengths. Entries that nothing then
/// reaches are dropped.
class Entries {
 public:
  Entries(const Words& words, Spelling spelling);

  [[nodiscard]] std::size_t size() const { return used_.size(); }
  [[nodiscard]] PerRouter<std::size_t> per_router() const;
  [[nodiscard]] std::size_t largest_space() const;
  /// The spelling that packets really follow.
  [[nodiscard]] Spelling followed() const;

  /// Adds the entries to `tables`, and to `ingress` an entry for each of the `lsps` LSPs.
  void write(LabelTables& tables, std::size_t lsps, LabelTable& ingress) const;

 private:
  struct Place {
    std::uint32_t word = UINT32_MAX;
    std::uint32_t position = 0;
  };

  /// Calls `visit(position)` for each label that spells [first, end) of a word, top first.
  template <class Visit>
  void each_label(std::uint32_t word, std::size_t first, std::size_t end, Visit visit) const {
    for (; first < end; first = spelling_.ends[words_.offset(word) + first]) visit(first);
  }
  [[nodiscard]] std::size_t end_of(Place place) const {
    return spelling_.ends[words_.offset(place.word) + place.position];
  }
  [[nodiscard]] SymbolId symbol_of(MeaningId meaning) const {
    return words_.symbols(kept_[meaning].word)[kept_[meaning].position];
  }
  std::size_t name_meanings();
  void keep_shallowest();
  void find_used();

  const Words& words_;
  Spelling spelling_;
  Buffer<MeaningId> meanings_;  ///< At Words::offset.
  std::vector<Place> kept_;     ///< Where each meaning's expansion is read.
  std::vector<MeaningId> used_;
};

}  // namespace coppice
