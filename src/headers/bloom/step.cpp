// Forwarding by Bloom filter: a router copies the packet to each port whose link ID the filter holds.
//
// A hybrid packet carries its filter below a label: a unicast LSP carries it untouched, and a shared tree
// takes only the branches that the filter matches (Fernández's thesis, sec. 4.3.1.1).
#include "headers/labels/step.hpp"
#include "headers/bloom/kind.hpp"

namespace coppice {
namespace {

/// The filter to test, and the header that copies will carry.
struct OpenFilter {
  BitSpan filter;
  std::size_t tag;
  bool may_forward;
  HeaderBits onward;
};

/// Nothing if the copy goes no further. It is inlined so that the answer stays in registers.
template <bool kStacked>
[[gnu::always_inline]] inline std::optional<OpenFilter> open_filter(Routers& routers, std::uint32_t at,
                                                                    const BloomTables& tables) {
  Copy& copy = routers.flight.copies[at];
  const BloomFormat& format = tables.format();
  if (kStacked && copy.header_size == 0)
    return std::nullopt;  // A stray copy that has gone past the last level.
  const auto field = kStacked ? parse_top_level(format, routers.flight.header(copy))
                              : parse_mpss(format, routers.flight.header(copy));
  if (!field) {
    routers.fail(at, "cannot parse the packet's Bloom filter header");
    return std::nullopt;
  }
  if (format.too_full(field->filter)) {
    copy.drop = Copy::Drop::kRefused;
    return std::nullopt;
  }
  if (kStacked)
    return OpenFilter{field->filter, field->tag, true, {field->rest.offset(), field->rest.size()}};
  if (!format.ttl && !format.permute) {
    return OpenFilter{field->filter, field->tag, true, {copy.header_offset, copy.header_size}};
  }

  const std::vector<BitPosition>& permutation = tables.permutations[copy.router];
  if (format.permute && permutation.empty()) {
    routers.fail(at, "has no permutation");
    return std::nullopt;
  }
  if (field->ttl == 0) copy.drop = Copy::Drop::kTtl;
  BitString& bits = routers.flight.bits;
  const std::size_t start = bits.size();
  const std::size_t filter =
      append_mpss(format, field->ttl == 0 ? 0 : routers.next_ttl(field->ttl, 1), field->tag, bits);
  const BitSpan old = bits.view().part(field->filter.offset(), format.m);  // The string may have moved.
  if (format.permute) {
    for (std::size_t j = 0; j < format.m; ++j) {
      if (old.test(permutation[j])) bits.set(filter + j);
    }
  } else {
    bits.write(filter, old);
  }
  return OpenFilter{
      bits.view().part(filter, format.m), field->tag, field->ttl > 0, {start, copy.header_size}};
}

void filter_ports(Routers& routers, std::uint32_t at, const BloomTables& tables,
                  const std::optional<OpenFilter>& open) {
  if (!open) return;
  const FilterTest filter(tables, open->filter, open->tag);
  const RouterId router = routers.flight.copies[at].router;
  const LinkId arrival = routers.flight.copies[at].link;
  if (filter.matches(port_key(routers.topology, router, kDeliver))) routers.deliver(at);
  if (!open->may_forward) return;
  LinkId* const links = routers.scratch.links.room(routers.topology.ports(router).size());
  std::size_t count = 0;
  for (const LinkId link : routers.topology.ports(router)) {
    links[count] = link;
    count += reverse(link) != arrival && filter.matches(index(link)) ? 1U : 0U;
  }
  Sender sender(routers, at, count);
  for (const LinkId link : std::span(links, count)) sender.send(link, open->onward);
}

[[gnu::always_inline]] inline void filter_branches(Routers& routers, std::uint32_t at, const Entry& entry,
                                                   const BloomTables& tables,
                                                   const std::optional<OpenFilter>& open) {
  if (!open) return;
  const FilterTest filter(tables, open->filter, open->tag);
  const RouterId router = routers.flight.copies[at].router;
  // A tree's root may send back along the leg that brought the packet, but never to the source itself.
  const LinkId arrival = routers.flight.copies[at].link;
  const bool from_edge = arrival != kNoLink && !routers.topology.forwards(routers.topology.tail(arrival));
  const Branch** const matched = routers.scratch.branches.room(entry.branches.size());
  std::size_t count = 0;
  for (const Branch& branch : entry.branches) {
    if (branch.link != kDeliver && (!open->may_forward || (from_edge && branch.link == reverse(arrival))))
      continue;
    matched[count] = &branch;
    count += filter.matches(port_key(routers.topology, router, branch.link)) ? 1U : 0U;
  }
  take_branches(
      routers, at, entry, count, [&](std::size_t i) { return matched[i]; }, open->onward);
}

}  // namespace

void MpssKind::forward(Routers& routers, std::uint32_t at, const BloomTables& tables) {
  // With no TTL, nothing else would stop it.
  if (routers.mark_if_looped(at) && !tables.format().ttl) {
    routers.flight.copies[at].drop = Copy::Drop::kLoop;
    return;
  }
  filter_ports(routers, at, tables, open_filter<false>(routers, at, tables));
}

void MpssKind::prune(Routers& routers, std::uint32_t at, const Entry& entry, const BloomTables& tables) {
  filter_branches(routers, at, entry, tables, open_filter<false>(routers, at, tables));
}

void DmpssKind::forward(Routers& routers, std::uint32_t at, const BloomTables& tables) {
  routers.mark_if_looped(at);
  filter_ports(routers, at, tables, open_filter<true>(routers, at, tables));
}

void DmpssKind::prune(Routers& routers, std::uint32_t at, const Entry& entry, const BloomTables& tables) {
  filter_branches(routers, at, entry, tables, open_filter<true>(routers, at, tables));
}

void BloomKind::lack_tables(Routers& routers, std::uint32_t at) {
  if (routers.flight.copies[at].depth == 0) routers.mark_if_looped(at);  // Or the label's step has looked.
  routers.fail(at, "has no link IDs");
}

}  // namespace coppice
