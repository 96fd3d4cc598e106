#include "dataplane/short_cuts/ideal_bits.hpp"

#include <bit>
#include <optional>
#include <utility>

namespace coppice {
namespace {

/// A flow's packet takes about as long to forward as this many with one bit.
constexpr std::size_t kBitsToAFlow = 8;

/// kNoRouter unless the flight is one whole copy down a path of `paths`, which is delivered only at its end.
RouterId end_of(const Topology& topology, const Flight& flight, const PathTree& paths) {
  const std::size_t hops = flight.copies.size() - 1;
  if (hops == 0 || hops > kMostLabelHops || !flight.faults.empty() || flight.splits() ||
      flight.deliveries.size() != 1 || flight.deliveries[0] != hops)
    return kNoRouter;
  double cost = 0;
  for (std::size_t at = 1; at <= hops; ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.hops != at || !paths.reaches(copy.router) || paths.at(copy.router).link != copy.link ||
        copy.drop != Copy::Drop::kNone || wire_bits(topology, copy) != flight.copies[0].header_size)
      return kNoRouter;
    cost += static_cast<double>(topology.cost(copy.link));
  }
  const RouterId end = flight.copies[hops].router;
  return paths.at(end).stretch(cost, hops) == 1 ? end : kNoRouter;
}

std::optional<std::size_t> first_bit(HeaderKind kind) {
  std::optional<std::size_t> first;
  Kinds::with(kind, [&](auto each) { first = each.lone_bits_at(); });
  return first;
}

}  // namespace

bool IdealBits::may_follow(const Flow& flow) const {
  if (plan_.kind != Plan::Kind::kMulticast || flow.packets().size() != 1 || flow.copies != 1) return false;
  const Packet& packet = flow.packets().front();
  const auto first = first_bit(packet.kind);
  return first && *first < packet.header.size() && !packet.label && packet.branches.items().empty() &&
         plan_.flow_count * kBitsToAFlow >= sources_.size() * (packet.header.size() - *first);
}

void IdealBits::learn(const Flow& flow, const PathTree& paths, Forwarder& forwarder, Source& source) const {
  const Packet& packet = flow.packets().front();
  const std::size_t size = packet.header.size();
  const std::size_t first = first_bit(packet.kind).value_or(size);
  source.kind = packet.kind;
  source.blank = source.fixed = BitString(size);
  source.blank.write(0, packet.header.view().part(0, first));
  source.fixed.fill(0, first);
  source.ends.assign(size, kNoRouter);

  Flow probe;
  probe.group.source = flow.group.source;
  BitString& header = probe.add_packet(packet.kind).header = source.blank;
  for (std::size_t place = first; place < size; ++place) {
    header.set(place);
    source.ends[place] = end_of(plan_.topology(), forwarder.run(probe), paths);
    header.reset(place);
  }
}

bool IdealBits::rides(const Flow& flow, const PathTree& paths, Forwarder& forwarder) {
  Source& source = sources_[index(flow.group.source)];
  std::call_once(source.learnt, [&] { learn(flow, paths, forwarder, source); });
  const Packet& packet = flow.packets().front();
  if (packet.kind != source.kind || packet.header.size() != source.blank.size()) return false;

  const std::uint64_t serial = ++flows_;
  std::size_t unserved = 0;
  for (const RouterId receiver : flow.group.receivers) {
    waiting_[receiver] = serial;
    unserved += paths.reaches(receiver) ? 1U : 0U;
  }
  for (std::size_t word = 0; word < words_for(packet.header.size()); ++word) {
    std::uint64_t bits = packet.header.words()[word] ^ source.blank.words()[word];
    if ((bits & source.fixed.words()[word]) != 0) return false;
    for (; bits != 0; bits &= bits - 1, --unserved) {
      const RouterId end = source.ends[64 * word + 63 - static_cast<std::size_t>(std::countr_zero(bits))];
      if (end == kNoRouter || std::exchange(waiting_[end], 0) != serial) return false;
    }
  }
  return unserved == 0;
}

}  // namespace coppice
