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
      visited_(topology_.router_count()) {
  for (const RouterId router : topology_.routers()) {
    if (!topology_.is_edge(router)) continue;
    tables_.labels.each_table(topology_, router, [&](LinkId, const LabelTable& table) {
      edges_have_labels_ = edges_have_labels_ || table.size() > 0;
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
  for (std::uint32_t at = source + 1; at < flight_.copies.size();) {
    const std::size_t round_end = flight_.copies.size();
    const bool cut_off = round_end - source - 1 > limit;
    for (; at < round_end; ++at) {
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
      fail(at - 1, fmt::format("is in a flood of over {} copies of one packet", limit));
    }
    return;
  }
}

void Forwarder::arrive(std::uint32_t at) {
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

std::size_t Forwarder::next_ttl(std::size_t ttl, std::size_t least_useful) {
  // A source that sent the largest TTL could do no better. Its packet goes on, so that the plan's cost is
  // still measured, and the plan is reported as breaking a limit.
  return ttl_at_most_ ? std::max(ttl - 1, least_useful) : ttl - 1;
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
