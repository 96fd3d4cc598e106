#include "repair/bier_backups.hpp"

#include <algorithm>
#include <map>

namespace coppice {
namespace {

using MaskWords = std::vector<std::uint64_t>;

bool has_bits(std::span<const std::uint64_t> mask) {
  return std::ranges::any_of(mask, [](std::uint64_t word) { return word != 0; });
}

/// Follows the bits of `left` through the BIFTs from `next` on. Each is taken out at the first router that
/// `repairs` reaches at this level, and goes into that router's mask.
std::map<RouterId, BitString> take_merge_points(const Topology& topology, const BierTables& tables,
                                                std::size_t set, RouterId next, UnicastRepairs& repairs,
                                                std::size_t level, MaskWords& left) {
  std::map<RouterId, BitString> masks;
  std::vector<std::pair<RouterId, MaskWords>> waiting{{next, left}};
  while (!waiting.empty()) {
    const auto [router, bits] = std::move(waiting.back());
    waiting.pop_back();
    if (repairs.reaches(router, level)) {
      BitString& mask = masks.try_emplace(router, tables.bsl()).first->second;
      for (std::size_t i = 0; i < bits.size(); ++i) {
        mask.words()[i] |= bits[i];
        left[i] &= ~bits[i];
      }
      continue;
    }
    for (const LinkId port : topology.ports(router)) {
      MaskWords onward = bits;
      const auto own = tables.mask_words(set, index(port));
      for (std::size_t i = 0; i < onward.size(); ++i) onward[i] &= own[i];
      if (has_bits(onward)) waiting.emplace_back(topology.head(port), std::move(onward));
    }
  }
  return masks;
}

}  // namespace

void add_bier_backups(const Topology& topology, RouterId router, UnicastRepairs& repairs, Tables& all) {
  if (!all.slot<BierTables>()) return;
  BierTables& tables = *all.slot<BierTables>();
  for (const LinkId port : topology.ports(router)) {
    const std::size_t levels = repairs.lose({&port, 1});
    for (std::size_t set = 0; set < tables.sets(); ++set) {
      const auto mask_of_port = tables.mask_words(set, index(port));
      MaskWords left(mask_of_port.begin(), mask_of_port.end());
      for (std::size_t level = 0; level < levels && has_bits(left); ++level) {
        for (auto& [merge, mask] :
             take_merge_points(topology, tables, set, topology.head(port), repairs, level, left))
          tables.add_backup(set, port, Split{repairs.way_to(merge, level)}, std::move(mask));
      }
    }
  }
}

}  // namespace coppice
