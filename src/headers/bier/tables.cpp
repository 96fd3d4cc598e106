#include "headers/bier/tables.hpp"

#include "support/limits.hpp"

namespace coppice {

BierTables::BierTables(const Topology& topology, std::size_t bsl, std::size_t sets, Label first_label)
    : bfr_ids(topology.router_count()),
      bsl_(bsl),
      sets_(sets),
      first_label_(first_label),
      keys_(port_key_count(topology)),
      words_(words_for(bsl)) {
  if (sets * keys_ * words_ * sizeof(std::uint64_t) > limits::kTableBytes) {
    throw TooLarge("BIER's tables would take over 1 GiB on this network",
                   "try rbs, whose state is one entry a port");
  }
  masks_.resize(sets * keys_ * words_);
  idle_words_.resize(sets, words_ - 1);
}

void BierTables::add_backup(std::size_t set, LinkId link, std::span<const Way> ways, BitString mask) {
  BierBackups& port = backups_[{set, link}];
  port.branches.add_split(ways);
  port.masks.push_back(std::move(mask));
}

const BierBackups* BierTables::backups(std::size_t set, LinkId link) const {
  const auto found = backups_.find({set, link});
  return found == backups_.end() ? nullptr : &found->second;
}

}  // namespace coppice
