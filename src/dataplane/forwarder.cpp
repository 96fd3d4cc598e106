#include "dataplane/forwarder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace coppice {

Forwarder::Forwarder(const Plan& plan)
    : topology_(plan.topology()),
      tables_(*plan.tables),
      edges_only_receive_(plan.kind == Plan::Kind::kMulticast),
      storm_limit_(std::max<std::size_t>(100'000, 10 * topology_.network().links.size())),
      visited_(topology_.router_count()),
      edge_rules_(topology_.router_count()) {
  for (const RouterId router : topology_.routers()) {
    if (!edges_only_receive_ || !topology_.is_edge(router)) continue;
    edge_rules_[router].depths = 1;
    tables_.labels.each_table(topology_, router, [&](LinkId, const LabelTable& table) {
      if (table.size() == 0) return;
      edges_have_labels_ = true;
      const Entry first = table.entry_at(0);
      const bool delivers = first.branches.size() == 1 && first.branches[0].link == kDeliver &&
                            first.push(first.branches[0]).empty();
      if (delivers && !first.unicast && tables_.labels.space() == LabelSpace::kPlatform)
        edge_rules_[router] = {2, table.label_at(0)};
    });
  }
}

const Flight& Forwarder::run(const Flow& flow) {
  flight_.clear();
  for (const Packet& packet : flow.packets()) {
    const auto source = narrow(flight_.copies.size());
    // 32 bits into a word, so that a BIER bit string starts on a word boundary.
    flight_.bits.extend((96 - flight_.bits.size() % 64) % 64);
    flight_.copies.push_back({kNoLink, flow.group.source, source, 0, packet.label.value_or(0), 0,
                              packet.label ? 1U : 0U, narrow(packet.header.size()), flight_.bits.size(), 0,
                              packet.kind, false, false, Copy::Drop::kNone});
    flight_.bits.append(packet.header.view());
    launch(packet);
  }
  return flight_;
}

inline std::span<const std::uint32_t> Forwarder::deliver_at_edges(std::uint32_t first, std::uint32_t last) {
  std::uint32_t* const delivered = flight_.deliveries.room(last - first);
  std::uint32_t* const others = round_.room(last - first);
  std::size_t count = 0;
  for (std::uint32_t at = first; at < last; ++at) {
    const Copy& copy = flight_.copies[at];
    const EdgeRule rule = edge_rules_[copy.router];
    delivered[count] = at;
    others[at - first - count] = at;
    count +=
        static_cast<std::size_t>(copy.depth < rule.depths) &
        (static_cast<std::size_t>(copy.depth == 0) | static_cast<std::size_t>(copy.top_label == rule.label));
  }
  flight_.deliveries.extend(count);
  return {others, last - first - count};
}

void Forwarder::launch(const Packet& packet) {
  const auto source = narrow(flight_.copies.size() - 1);
  const Copy start = flight_.copies[source];
  ++packet_serial_;
  const std::size_t ttl_at = is_bier(packet.kind) ? 24 : 0;
  ttl_at_most_ =
      packet.header.size() >= ttl_at + kTtlBits && packet.header.view().read(ttl_at, kTtlBits) == kLargestTtl;

  if (packet.branches.items().empty() && (packet.label || packet.kind != HeaderKind::kNone)) arrive(source);
  for (const Branch& branch : packet.branches.items()) {
    flight_.copies[source].unicast = true;  // An ingress entry is no part of a tree's path either.
    take_branch(source, branch.link, packet.branches.push(branch), {start.header_offset, start.header_size});
  }

  // Ingress replication rightly sends many copies, so each ingress branch has an allowance of its own.
  const std::size_t allowance = storm_limit_ + packet.branches.items().size() * topology_.router_count();
  const std::size_t limit = is_filter(packet.kind) ? storm_limit_ : allowance;
  for (std::uint32_t next = source + 1; next < flight_.copies.size();) {
    const std::uint32_t round_end = narrow(flight_.copies.size());
    const bool cut_off = round_end - source - 1 > limit;
    for (const std::uint32_t at : deliver_at_edges(std::exchange(next, round_end), round_end)) {
      // A round at routers of very high degree could fill the memory before it ended.
      const bool runaway = flight_.copies.size() - source > 20 * limit;
      if ((cut_off || runaway) && !only_receives(flight_.copies[at])) {
        flight_.copies[at].drop = Copy::Drop::kStorm;
      } else {
        arrive(at);
      }
    }
    if (!cut_off) continue;
    if (is_filter(packet.kind)) {
      ++flight_.storms;
    } else {
      fail(next - 1, fmt::format("is in a flood of over {} copies of one packet", limit));
    }
    return;
  }
}

inline void Forwarder::arrive(std::uint32_t at) {
  const Copy& copy = flight_.copies[at];
  const bool receives = only_receives(copy);
  if (copy.depth > 0 && (!receives || edges_have_labels_)) {
    switch_label(at);
  } else if (receives || copy.kind == HeaderKind::kNone) {
    deliver(at);
  } else if (is_filter(copy.kind)) {
    forward_filter(at);
  } else if (copy.kind == HeaderKind::kBier && tables_.bier) {
    forward_bier(at, *tables_.bier);
  } else if (copy.kind == HeaderKind::kBierTe && tables_.bier_te) {
    forward_bier_te(at, *tables_.bier_te);
  } else if (copy.kind == HeaderKind::kRbs && tables_.rbs) {
    forward_rbs(at, *tables_.rbs);
  } else {
    fail(at, fmt::format("has no table for a {} header", kHeaderNames[static_cast<std::size_t>(copy.kind)]));
  }
}

std::optional<std::uint32_t> Forwarder::earlier_visit(std::uint32_t at) const {
  const RouterId router = flight_.copies[at].router;
  while (flight_.copies[at].link != kNoLink) {
    at = flight_.copies[at].parent;
    if (flight_.copies[at].router == router) return at;
  }
  return std::nullopt;
}

void Forwarder::fail(std::uint32_t at, std::string problem) {
  flight_.copies[at].drop = Copy::Drop::kFault;
  flight_.faults.push_back({at, std::move(problem)});
}

}  // namespace coppice
