// Data packets and the multicast forwarding cache.
#include <algorithm>

#include "headers/kind.hpp"
#include "signalling/simulator.hpp"

namespace coppice::signalling {

void Simulator::emit(Fec& fec, std::uint32_t left) {
  const At source = at(fec, fec.stream.source);
  const bool misses = !source.entry.cached;
  refresh(source);
  if (protocol_.trigger == Trigger::kSource && misses && !source.entry.setting_up) request_labels(source);
  if (source.entry.setting_up) {
    ++fec.held;
    ++packets_held_;
  } else {
    transmit(source, fec.sent);
  }
  ++fec.sent;
  if (left > 1) agenda_.add(sources_lane_, {now_ + protocol_.interval, 0, &fec, left - 1, 0, 0});
}

void Simulator::transmit(const At& source, std::uint32_t number) {
  forward(source, number, 0, kLargestTtl);
  ++measured_.packets;
  if (--packets_left_ == 0 && sessions_loaded_ == sessions_) snapshot();
}

void Simulator::receive(LinkId link, const Packet& packet) {
  const RouterId router = topology_.head(link);
  const At here = packet.entry != nullptr ? At{*packet.fec, router, *packet.entry} : at(*packet.fec, router);
  Entry& entry = here.entry;
  if (link != entry.upstream) {
    if (protocol_.dense) prune(here, reverse(link));
    return;
  }
  // With its TTL spent, an IP packet can still be delivered, but a label may not even be stripped.
  const auto ttl = static_cast<std::uint8_t>(packet.ttl - 1);
  if (ttl == 0 && packet.label != 0) return;
  // A label can be freed and bound again while packets still carry it. Those go at layer 3.
  const bool by_label = entry.incoming && ((entry.incoming.label == packet.label && entry.bound_on == link) ||
                                           wires_[link].labels.holder(packet.label).fec == packet.fec);
  const Time ready = by_label ? packet.ready : kNever;
  refresh(here);
  if (entry.member) {
    entry.member->deliver(packet.number, now_, entry.leaf_row ? std::max(ready, *entry.leaf_row) : kNever,
                          packet.fec->sending_since);
    if (!entry.leaf_row && protocol_.follows_traffic() && now_ >= entry.held_down_until) trigger(here);
  }
  if (ttl > 0 && relays(here.router)) forward(here, packet.number, ready, ttl);
  if (protocol_.dense && !entry.member) update_tree(here);
}

void Simulator::forward(const At& at, std::uint32_t number, Time ready, std::uint8_t ttl) {
  for (Outlet& out : at.entry.outlets) {
    if (!leads_down(at.entry, out)) continue;
    if (out.beyond == nullptr) out.beyond = at.fec.entries[topology_.head(out.link)];
    ++measured_.link_packets[out.link];
    agenda_.add(narrow(index(out.link)),
                {now_ + wires_[out.link].delay, 0, &at.fec, number, out.row.label,
                 out.row ? std::max(ready, out.installed) : kNever, ttl, out.beyond});
  }
}

void Simulator::refresh(const At& at) {
  at.entry.last_use = now_;
  if (at.entry.cached || !protocol_.follows_traffic()) return;
  at.entry.cached = true;
  set_timer(at, Event::Kind::kIdle, now_ + protocol_.idle);
}

void Simulator::on_idle(const At& at) {
  Entry& entry = at.entry;
  if (entry.last_use + protocol_.idle > now_)
    return set_timer(at, Event::Kind::kIdle, entry.last_use + protocol_.idle);
  note(at, "expires");
  entry.cached = false;
  entry.leaf_row.reset();
  for (Outlet& out : entry.outlets) out.row = {};
  unbind(at);
}

}  // namespace coppice::signalling
