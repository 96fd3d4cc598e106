#include "dataplane/forwarder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "dataplane/joins.hpp"
#include "headers/labels/step.hpp"

namespace coppice {

Forwarder::Forwarder(const Plan& plan)
    : tables_(*plan.tables),
      routers_(plan.topology(), plan.kind == Plan::Kind::kMulticast),
      storm_limit_(std::max<std::size_t>(100'000, 10 * plan.topology().network().links.size())),
      edge_rules_(plan.topology().router_count()) {
  const Topology& topology = plan.topology();
  for (const RouterId router : topology.routers()) {
    if (plan.kind != Plan::Kind::kMulticast || topology.forwards(router)) continue;
    edge_rules_[router].depths = 1;
    tables_.labels.each_table(topology, router, [&](LinkId, const LabelTable& table) {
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

inline void Forwarder::add_source(const Flow& flow, const Packet& packet) {
  Flight& flight = routers_.flight;
  const auto source = narrow(flight.copies.size());
  // 32 bits into a word, so that what follows one or three fixed words of 32 bits starts on a word
  // boundary. Steps rely on it.
  flight.bits.extend((96 - flight.bits.size() % 64) % 64);
  flight.copies.push_back({kNoLink, flow.group.source, source, 0, packet.label.value_or(0), 0,
                           packet.label ? 1U : 0U, narrow(packet.header.size()), flight.bits.size(), 0,
                           packet.kind, false, false, Copy::Drop::kNone});
  flight.bits.append(packet.header.view());
}

const Flight& Forwarder::run(const Flow& flow) {
  Flight& flight = routers_.flight;
  flight.clear();
  for (const Packet& packet : flow.packets()) {
    add_source(flow, packet);
    launch(packet);
  }
  if (flight.splits()) {
    flight.shares.resize(flight.copies.size());
    for (std::size_t at = 0; at < flight.copies.size(); ++at)
      flight.copies[at].unicast = flight.copies[flight.leader(at)].unicast;
  }
  return flight;
}

inline std::span<std::uint32_t> Forwarder::deliver_at_edges(std::uint32_t first, std::uint32_t last) {
  Flight& flight = routers_.flight;
  std::uint32_t* const delivered = flight.deliveries.room(last - first);
  std::uint32_t* const others = round_.room(last - first);
  std::size_t count = 0;
  for (std::uint32_t at = first; at < last; ++at) {
    const Copy& copy = flight.copies[at];
    const EdgeRule rule = edge_rules_[copy.router];
    delivered[count] = at;
    others[at - first - count] = at;
    count +=
        static_cast<std::size_t>(copy.depth < rule.depths) &
        (static_cast<std::size_t>(copy.depth == 0) | static_cast<std::size_t>(copy.top_label == rule.label));
  }
  flight.deliveries.extend(count);
  return {others, last - first - count};
}

std::span<std::uint32_t> Forwarder::lose_copies(std::uint32_t first, std::uint32_t last) {
  std::uint32_t* const arriving = round_.room(last - first);
  std::size_t count = 0;
  for (std::uint32_t at = first; at < last; ++at) {
    Copy& copy = routers_.flight.copies[at];
    if (routers_.is_down(copy.link)) {
      copy.drop = Copy::Drop::kLost;
    } else {
      arriving[count++] = at;
    }
  }
  return {arriving, count};
}

void Forwarder::launch(const Packet& packet) {
  Flight& flight = routers_.flight;
  const auto source = narrow(flight.copies.size() - 1);
  const Copy start = flight.copies[source];
  const auto ttl = ttl_at(packet.kind, tables_);
  routers_.start_packet(ttl && packet.header.size() >= *ttl + kTtlBits &&
                        packet.header.view().read(*ttl, kTtlBits) == kLargestTtl);

  if (packet.branches.items().empty() && (packet.label || packet.kind != HeaderKind::kNone)) arrive(source);
  for (const Branch& branch : packet.branches.items()) {
    flight.copies[source].unicast = true;  // An ingress entry is no part of a tree's path either.
    take_branch(routers_, source, packet.branches, branch, {start.header_offset, start.header_size});
  }

  // Ingress replication rightly sends many copies, so each ingress branch has an allowance of its own.
  const std::size_t allowance =
      storm_limit_ + packet.branches.items().size() * routers_.topology.router_count();
  const bool may_storm = traits(packet.kind).may_storm;
  const std::size_t limit = may_storm ? storm_limit_ : allowance;
  for (std::uint32_t next = source + 1; next < flight.copies.size();) {
    const std::uint32_t round_end = narrow(flight.copies.size());
    const bool cut_off = round_end - source - 1 > limit;
    std::span<std::uint32_t> round =
        routers_.down == nullptr ? deliver_at_edges(next, round_end) : lose_copies(next, round_end);
    if (flight.splits()) {
      settle_shares(flight, next);
      round = join_copies(flight, tables_.labels.space(), round);
    }
    next = round_end;
    for (const std::uint32_t at : round) {
      // A round at routers of very high degree could fill the memory before it ended.
      const bool runaway = flight.copies.size() - source > kRunaway * limit;
      if ((cut_off || runaway) && !routers_.only_receives(flight.copies[at])) {
        flight.copies[at].drop = Copy::Drop::kStorm;
      } else {
        arrive(at);
      }
    }
    if (!cut_off) continue;
    if (may_storm) {
      ++flight.storms;
    } else {
      routers_.fail_as_loop(next - 1, fmt::format("is in a flood of over {} copies of one packet", limit));
    }
    return;
  }
}

inline void Forwarder::arrive(std::uint32_t at) {
  const Copy& copy = routers_.flight.copies[at];
  const bool receives = routers_.only_receives(copy);
  if (copy.depth > 0 && (!receives || edges_have_labels_)) {
    switch_label(routers_, at, tables_);
  } else if (receives) {
    routers_.deliver(at);
  } else {
    forward_header(routers_, at, tables_);
  }
}

const Flight* Forwarder::try_run(const Flow& flow, std::size_t most) {
  const std::size_t usual = std::exchange(storm_limit_, std::min(most, storm_limit_));
  const Flight& flight = run(flow);
  storm_limit_ = usual;
  return flight.storms == 0 ? &flight : nullptr;
}

const Flight& Forwarder::step(const Flow& flow, LinkId arrival) {
  Flight& flight = routers_.flight;
  flight.clear();
  add_source(flow, flow.packets().front());
  flight.copies[0].link = arrival;
  if (arrival != kNoLink) flight.copies[0].router = routers_.topology.head(arrival);
  routers_.start_packet(false);
  arrive(0);
  return flight;
}

}  // namespace coppice
