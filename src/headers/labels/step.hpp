// Label switching: one lookup, and a copy for each branch of the entry.
#pragma once
#include <span>

#include "headers/routers.hpp"

namespace coppice {

class Tables;

/// A router's step for a copy that has arrived with a label on top.
void switch_label(Routers& routers, std::uint32_t at, const Tables& tables);

/// Pops the copy's top label, if it has one, pushes the branch's, and sends or delivers. Each of its
/// equal ways that is live gets a copy with an even share. If none is, its backups stand in.
void take_branch(Routers& routers, std::uint32_t at, const Branches& store, const Branch& branch,
                 HeaderBits header);
/// The same for one backup. False, with nothing sent, if all its links are down.
bool take_backup(Routers& routers, std::uint32_t at, const Branches& store, const Branch& backup,
                 HeaderBits header);

/// Takes those of an entry's branches that `pick(i)` gives for each i below `count`.
template <class Pick>
void take_branches(Routers& routers, std::uint32_t at, const Entry& entry, std::size_t count, Pick pick,
                   HeaderBits header) {
  const std::uint32_t below = routers.flight.copies[at].below;
  const std::uint32_t depth = routers.flight.copies[at].depth;
  Sender sender(routers, at, count);
  std::size_t i = 0;
  for (; i < count && pick(i)->swaps() && pick(i)->link != kDeliver; ++i)
    sender.send(pick(i)->link, header, pick(i)->packed_push, below, depth);
  routers.flight.copies.shrink(count - i);
  for (; i < count; ++i) take_branch(routers, at, *entry.store, *pick(i), header);
}

}  // namespace coppice
