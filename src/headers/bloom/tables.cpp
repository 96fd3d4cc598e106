#include "headers/bloom/tables.hpp"

#include <algorithm>

#include "support/limits.hpp"

namespace coppice {

BloomTables::BloomTables(const Topology& topology, const BloomFormat& format)
    : permutations(topology.router_count()), format_(format), has_id_(port_key_count(topology)) {
  const std::size_t positions = has_id_.size() * format.tags * format.k;
  if ((positions + (format.permute ? topology.router_count() * format.m : 0)) * sizeof(BitPosition) >
      limits::kTableBytes) {
    throw TooLarge("the link IDs and permutations would take over 1 GiB", "lower m, k or tags");
  }
  positions_.resize(positions);

  constexpr std::size_t kMostFolded = std::size_t{1} << 17;  // Beyond the cache, folding afresh is as quick.
  const std::size_t of_one_size = has_id_.size() * format.tags;
  const std::size_t longest = std::min(format.m, 64 * ShortFilter().size());
  constexpr std::size_t kMostSizes = 32;  // With more, only the full size is folded, which a lone filter has.
  const std::size_t shortest = longest / format.mult > kMostSizes ? format.m : format.mult;
  if (shortest > longest || ((longest - shortest) / format.mult + 1) * of_one_size > kMostFolded) return;
  folded_at_.assign(longest + 1, kNotFolded);
  for (std::size_t size = shortest; size <= longest; size += format.mult) {
    folded_at_[size] = folded_.size();
    folded_.resize(folded_.size() + of_one_size);
  }
}

void BloomTables::set_id(std::size_t key, std::span<const BitPosition> positions) {
  assert(positions.size() == format_.tags * format_.k);
  has_id_[key] = 1;
  std::ranges::copy(positions, &positions_[key * positions.size()]);
  for (std::size_t size = 0; size < folded_at_.size(); ++size) {
    if (folded_at_[size] == kNotFolded) continue;
    const BloomFormat::Fold fold = format_.fold_to(size);
    for (std::size_t tag = 0; tag < format_.tags; ++tag) {
      ShortFilter& folded = folded_[folded_at_[size] + tag * has_id_.size() + key] = {};
      for (const BitPosition position : id(key, tag)) folded[fold(position) / 64] |= bit_mask(fold(position));
    }
  }
}

}  // namespace coppice
