// Forwarding by Bloom filter: a router copies the packet to each port whose link ID the filter holds.
#include "dataplane/forwarder.hpp"

namespace coppice {

std::optional<Forwarder::OpenFilter> Forwarder::open_filter(std::uint32_t at, const BloomTables& tables) {
  Copy& copy = flight_.copies[at];
  const BloomFormat& format = tables.format();
  const bool stacked = copy.kind == HeaderKind::kDmpss;
  if (stacked && copy.header_size == 0)
    return std::nullopt;  // A stray copy that has gone past the last level.
  const auto field = (stacked ? parse_top_level : parse_mpss)(format, flight_.header(copy));
  if (!field) {
    fail(at, "cannot parse the packet's Bloom filter header");
    return std::nullopt;
  }
  if (format.too_full(field->filter)) {
    copy.drop = Copy::Drop::kTooFull;
    return std::nullopt;
  }
  if (stacked) return OpenFilter{field->filter, field->tag, true, {field->rest.offset(), field->rest.size()}};
  if (!format.ttl && !format.permute) {
    return OpenFilter{field->filter, field->tag, true, {copy.header_offset, copy.header_size}};
  }

  const std::vector<BitPosition>& permutation = tables.permutations[copy.router];
  if (format.permute && permutation.empty()) {
    fail(at, "has no permutation");
    return std::nullopt;
  }
  if (field->ttl == 0) copy.drop = Copy::Drop::kTtl;
  BitString& bits = flight_.bits;
  const std::size_t start = bits.size();
  const std::size_t filter =
      append_mpss(format, field->ttl == 0 ? 0 : next_ttl(field->ttl, 1), field->tag, bits);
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

void Forwarder::forward_filter(std::uint32_t at) {
  if (!tables_.bloom) {
    fail(at, "has no link IDs");
    return;
  }
  const BloomTables& tables = *tables_.bloom;
  const Copy copy = flight_.copies[at];
  if (mark_if_looped(at) && copy.kind == HeaderKind::kMpss && !tables.format().ttl) {
    flight_.copies[at].drop = Copy::Drop::kLoop;  // Nothing else would ever stop it.
    return;
  }
  const auto open = open_filter(at, tables);
  if (!open) return;
  if (tables.matches(open->filter, port_key(topology_, copy.router, kDeliver), open->tag)) deliver(at);
  if (!open->may_forward) return;
  for (const LinkId link : topology_.ports(copy.router)) {
    if (reverse(link) != copy.link && tables.matches(open->filter, index(link), open->tag)) {
      send(at, link, open->onward);
    }
  }
}

void Forwarder::filter_branches(std::uint32_t at, const Entry& entry) {
  if (!tables_.bloom) {
    fail(at, "has no link IDs");
    return;
  }
  const BloomTables& tables = *tables_.bloom;
  const auto open = open_filter(at, tables);
  if (!open) return;
  const RouterId router = flight_.copies[at].router;
  const LinkId arrival = flight_.copies[at].link;
  for (const Branch& branch : entry.branches) {
    if (!tables.matches(open->filter, port_key(topology_, router, branch.link), open->tag)) continue;
    if (branch.link != kDeliver) {
      // A tree's root may send back along the leg that brought the packet, but never to the source itself.
      const bool back_to_edge =
          reverse(branch.link) == arrival && topology_.is_edge(topology_.head(branch.link));
      if (back_to_edge || !open->may_forward) continue;
    }
    take_branch(at, branch.link, entry.push(branch), open->onward);
  }
}

}  // namespace coppice
