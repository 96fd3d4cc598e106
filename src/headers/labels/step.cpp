#include "headers/labels/step.hpp"

#include <fmt/core.h>

#include "headers/steps.hpp"
#include "support/limits.hpp"

namespace coppice {
namespace {

void take_way(Routers& routers, std::uint32_t at, LinkId link, std::span<const Label> push,
              HeaderBits header) {
  const Copy& parent = routers.flight.copies[at];
  const std::uint32_t kept = parent.depth == 0 ? 0 : parent.depth - 1;
  const std::uint32_t depth = kept + narrow(push.size());
  std::uint32_t below = parent.below;
  if (link == kDeliver) {
    // Only a header that prunes a label's branches is used up with the label.
    if (parent.kind != HeaderKind::kNone && !traits(parent.kind).prunes_labels && parent.depth > 0 &&
        !routers.only_receives(parent)) {
      routers.fail(at, fmt::format("delivers a packet by its label, with its {} header unread",
                                   traits(parent.kind).name));
    } else if (depth == 0) {
      routers.deliver(at);
    } else {
      routers.fail(at, "delivers a packet that still has labels");
    }
    return;
  }
  if (depth > limits::kStackDepth) {
    routers.fail_as_loop(at, fmt::format("makes a stack of over {} labels", limits::kStackDepth));
    return;
  }
  Label top = 0;
  if (!push.empty()) {
    top = push.front();
    for (std::size_t i = push.size(); --i > 0;) {
      routers.flight.stacks.push_back({push[i], below});
      below = narrow(routers.flight.stacks.size() - 1);
    }
  } else if (kept > 0) {
    top = routers.flight.stacks[below].label;
    below = routers.flight.stacks[below].below;
  }
  Sender(routers, at, 1).send(link, header, top, below, depth);
}

/// Splits evenly over those of a branch's ways that are live. False if none is.
bool take_live_ways(Routers& routers, std::uint32_t at, const Branches& store, const Branch& branch,
                    HeaderBits header) {
  std::size_t ways = 0;
  store.each_way(branch, [&](const Branch& way) { ways += routers.is_down(way.link) ? 0U : 1U; });
  Flight& flight = routers.flight;
  store.each_way(branch, [&](const Branch& way) {
    if (routers.is_down(way.link)) return;
    const std::size_t sent = flight.copies.size();
    take_way(routers, at, way.link, store.push(way), header);
    if (ways == 1 || flight.copies.size() == sent) return;
    flight.shares.resize(sent + 1);
    flight.shares[sent].own = 1 / static_cast<double>(ways);  // Of its parent's, until the round ends.
  });
  return ways > 0;
}

/// Whether all that happened to the copy `at` since `earlier`, which had the same label on top, will happen
/// again and again. It will unless a label below that one came into play.
bool repeats(const Flight& flight, std::uint32_t at, std::uint32_t earlier) {
  for (; at != earlier; at = flight.copies[at].parent) {
    if (flight.copies[at].depth < flight.copies[earlier].depth) return false;
  }
  return true;
}

}  // namespace

void LabelsKind::forward(Routers& routers, std::uint32_t at, const LabelTables& /*tables*/) {
  routers.deliver(at);
}

void switch_label(Routers& routers, std::uint32_t at, const Tables& tables) {
  Copy& copy = routers.flight.copies[at];
  const bool per_link = tables.labels.space() == LabelSpace::kInterface;
  const LabelTable* const table =
      per_link && copy.link == kNoLink ? nullptr : &tables.labels.at(copy.router, copy.link);
  const std::size_t position = table != nullptr ? table->position_of(copy.top_label) : 0;
  if (table == nullptr || position == table->size()) {
    routers.fail(at, fmt::format("has no entry for label {}", copy.top_label));
    return;
  }
  const Entry entry = table->next_entry_at(position);
  copy.unicast = entry.unicast;
  const bool receives = routers.only_receives(copy);
  if (!receives && routers.may_revisit(copy)) {
    for (auto visit = routers.earlier_visit(at); visit; visit = routers.earlier_visit(*visit)) {
      const Copy& earlier = routers.flight.copies[*visit];
      // A repair may rightly turn back.
      copy.looped = copy.looped || (!copy.unicast && !earlier.unicast && routers.down == nullptr);
      if (earlier.depth > 0 && earlier.top_label == copy.top_label &&
          (!per_link || earlier.link == copy.link) && repeats(routers.flight, at, *visit)) {
        copy.looped = true;
        routers.fail_as_loop(at, fmt::format("gets label {} a second time: a label loop", copy.top_label));
        return;
      }
    }
  }
  if (!entry.unicast && !receives && prune_by_header(routers, at, entry, tables)) return;
  const HeaderBits header{copy.header_offset, copy.header_size};
  const bool overloaded = copy.link != kNoLink && routers.topology.is_overloaded(copy.router);
  if (!receives && !overloaded) {
    take_branches(
        routers, at, entry, entry.branches.size(), [&](std::size_t i) { return &entry.branches[i]; }, header);
    return;
  }
  for (const Branch& branch : entry.branches) {
    if (branch.link == kDeliver) {
      take_branch(routers, at, *entry.store, branch, header);
    } else {
      routers.fail(at, overloaded ? "is overloaded, and may not pass a packet on"
                                  : "is an edge router, and may not pass a packet on");
    }
  }
}

bool take_backup(Routers& routers, std::uint32_t at, const Branches& store, const Branch& backup,
                 HeaderBits header) {
  Flight& flight = routers.flight;
  const std::size_t first = flight.copies.size();
  const bool is_live = take_live_ways(routers, at, store, backup, header);
  for (std::size_t sent = first; sent < flight.copies.size(); ++sent) flight.repairs.push_back(narrow(sent));
  return is_live;
}

void take_branch(Routers& routers, std::uint32_t at, const Branches& store, const Branch& branch,
                 HeaderBits header) {
  if (take_live_ways(routers, at, store, branch, header)) return;
  bool repaired = false;
  for (const Branch& backup : store.backup(branch))
    repaired = take_backup(routers, at, store, backup, header) || repaired;
  if (!repaired) take_way(routers, at, branch.link, store.push(branch), header);
}

}  // namespace coppice
