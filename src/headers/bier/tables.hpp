// BIER's forwarding tables, the BIFTs of RFC 8279.
//
// A BIFT is held as its forwarding bit masks (F-BMs), one for each set and port. That is the RFC's table read
// by next hop rather than by BFR-id. A set's BIFT-id is the same label at every router.
#pragma once
#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "headers/bits.hpp"
#include "headers/ports.hpp"

namespace coppice {

/// What stands in for a port whose link is down. Each branch in turn that is live takes the bits of its mask.
struct BierBackups {
  Branches branches;
  std::vector<BitString> masks;  ///< One for each branch.
};

class BierTables {
 public:
  /// Throws TooLarge if the tables would be.
  BierTables(const Topology& topology, std::size_t bsl, std::size_t sets, Label first_label);

  [[nodiscard]] std::size_t bsl() const { return bsl_; }
  [[nodiscard]] std::size_t sets() const { return sets_; }
  /// The BIFT-id of set 0; the others follow.
  [[nodiscard]] Label first_label() const { return first_label_; }

  /// An F-BM, laid out as a header's bit string.
  [[nodiscard]] std::span<const std::uint64_t> mask_words(std::size_t set, std::size_t key) const {
    return {&masks_[(set * keys_ + key) * words_], words_};
  }
  [[nodiscard]] BitSpan mask(std::size_t set, std::size_t key) const {
    return {mask_words(set, key).data(), 0, bsl_};
  }
  void add(std::size_t set, std::size_t key, std::size_t position) {
    masks_[(set * keys_ + key) * words_ + position / 64] |= bit_mask(position);
    idle_words_[set] = std::min(idle_words_[set], position / 64);
  }

  /// The first words of a set's bit string, in which no mask has a bit.
  [[nodiscard]] std::size_t idle_words(std::size_t set) const { return idle_words_[set]; }

  /// `mask` is laid out as the port's own. `ways` leave the same router, and none delivers.
  void add_backup(std::size_t set, LinkId link, std::span<const Way> ways, BitString mask);
  /// Null if the port has none.
  [[nodiscard]] const BierBackups* backups(std::size_t set, LinkId link) const;

  PerRouter<std::uint32_t> bfr_ids;  ///< 0 for a router that only forwards.

 private:
  std::size_t bsl_;
  std::size_t sets_;
  Label first_label_;
  std::size_t keys_;
  std::size_t words_;
  std::vector<std::uint64_t> masks_;
  std::vector<std::size_t> idle_words_;
  std::map<std::pair<std::size_t, LinkId>, BierBackups> backups_;
};

}  // namespace coppice
