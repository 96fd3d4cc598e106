#include "dataplane/joins.hpp"

#include <algorithm>
#include <compare>
#include <tuple>

namespace coppice {
namespace {

/// Orders copies by all that a router's step for a label depends on.
std::strong_ordering compare_arrivals(const Flight& flight, LabelSpace space, const Copy& a, const Copy& b) {
  const auto key = [&](const Copy& copy) {
    const bool by_link = space == LabelSpace::kInterface || traits(copy.kind).prunes_labels;
    return std::tuple(copy.router, copy.depth, copy.top_label, copy.header_offset, copy.header_size,
                      by_link ? copy.link : kNoLink);
  };
  if (const auto order = key(a) <=> key(b); std::is_neq(order)) return order;
  std::uint32_t x = a.below;
  std::uint32_t y = b.below;
  for (std::uint32_t level = 1; level < a.depth && x != y; ++level) {
    if (const auto order = flight.stacks[x].label <=> flight.stacks[y].label; std::is_neq(order))
      return order;
    x = flight.stacks[x].below;
    y = flight.stacks[y].below;
  }
  return std::strong_ordering::equal;
}

}  // namespace

void settle_shares(Flight& flight, std::uint32_t first) {
  flight.shares.resize(flight.copies.size());
  for (std::size_t at = first; at < flight.copies.size(); ++at) {
    Flight::Share& share = flight.shares[at];
    share.own *= flight.shares[flight.copies[at].parent].carried;
    share.carried = share.own;
  }
}

std::span<std::uint32_t> join_copies(Flight& flight, LabelSpace space, std::span<std::uint32_t> round) {
  const auto order = [&](std::uint32_t a, std::uint32_t b) {
    return compare_arrivals(flight, space, flight.copies[a], flight.copies[b]);
  };
  std::ranges::sort(round, [&](std::uint32_t a, std::uint32_t b) {
    const auto arrivals = order(a, b);
    return std::is_eq(arrivals) ? a < b : std::is_lt(arrivals);
  });
  std::size_t kept = 0;
  for (const std::uint32_t at : round) {
    Copy& copy = flight.copies[at];
    // The step for a header may depend on the link that brought it, and on its path.
    const bool reads_header = copy.depth == 0 && copy.kind != HeaderKind::kNone;
    if (kept == 0 || reads_header || std::is_neq(order(round[kept - 1], at))) {
      round[kept++] = at;
      continue;
    }
    copy.drop = Copy::Drop::kJoined;
    flight.shares[at].joined_to = round[kept - 1];
    flight.shares[round[kept - 1]].carried += flight.shares[at].own;
  }
  std::ranges::sort(round.first(kept));
  return round.first(kept);
}

}  // namespace coppice
