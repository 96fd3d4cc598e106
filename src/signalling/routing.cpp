// The multicast tree at layer 3: joins in sparse mode, flood and prune in dense mode, and link failures.
#include <algorithm>

#include "signalling/simulator.hpp"

namespace coppice::signalling {
namespace {

constexpr Time kPruneLifetime = 180'000'000'000;

}  // namespace

const PathsTowards& Simulator::paths_to(RouterId target) {
  auto found = paths_.find(target);
  if (found == paths_.end())
    found = paths_.emplace(target, paths_towards(topology_, target, unrouted_)).first;
  return found->second;
}

/// The rendezvous point joins towards the source, and members towards it. A join stops at the first router
/// that is on the tree, so those on the first path keep their upstream there.
LinkId Simulator::upstream_of(const Stream& stream, RouterId router) {
  const PerRouter<LinkId>& to_source = paths_to(stream.source).next;
  RouterId on_path = protocol_.rendezvous.value_or(router);
  while (on_path != router && to_source[on_path] != kNoLink) on_path = topology_.head(to_source[on_path]);
  if (router == stream.source) return kNoLink;
  const LinkId next = on_path == router ? to_source[router] : paths_to(*protocol_.rendezvous).next[router];
  return next == kNoLink ? kNoLink : reverse(next);
}

void Simulator::update_tree(const At& at) {
  Entry& entry = at.entry;
  const bool passes_on =
      topology_.forwards(at.router) && std::ranges::any_of(entry.outlets, [&](const Outlet& out) {
        return protocol_.dense ? floods(out) && reverse(out.link) != entry.upstream : out.joined;
      });
  const bool wants = passes_on || entry.member || at.router == protocol_.rendezvous;
  if (!protocol_.dense) {
    const LinkId link =
        wants && entry.upstream != kNoLink && !wires_[entry.upstream].down ? entry.upstream : kNoLink;
    if (link == entry.joined_by) return;
    if (entry.joined_by != kNoLink) send(at, Message::kPrune, reverse(entry.joined_by));
    if (link != kNoLink) send(at, Message::kJoin, reverse(link));
    entry.joined_by = link;
  } else if (entry.upstream != kNoLink && !wants) {
    prune(at, reverse(entry.upstream));
  } else if (entry.upstream != kNoLink &&
             std::exchange(outlet(entry, reverse(entry.upstream)).asked_until, 0) != 0) {
    send(at, Message::kGraft, reverse(entry.upstream));
  }
}

/// Once for each lifetime of a prune, however many packets were already on their way.
void Simulator::prune(const At& at, LinkId towards) {
  Outlet& out = outlet(at.entry, towards);
  if (out.asked_until > now_ || wires_[towards].down) return;
  out.asked_until = now_ + kPruneLifetime;
  send(at, Message::kPrune, towards);
}

void Simulator::on_tree_message(const At& at, Message message, LinkId down) {
  Outlet& out = outlet(at.entry, down);
  out.joined = message == Message::kJoin;
  out.pruned_until = message == Message::kPrune ? now_ + kPruneLifetime : 0;
  update_tree(at);
}

void Simulator::set_link(LinkId link, bool down) {
  if (!topology_.exists(reverse(link)) || wires_[link].down == down) return;
  if (watchers_.happening)
    watchers_.happening({now_, down ? "link fails" : "link is repaired", nullptr, topology_.tail(link),
                         topology_.head(link)});
  wires_[link].down = wires_[reverse(link)].down = down;
  agenda_.add({.at = now_ + protocol_.convergence, .kind = Event::Kind::kConverge});
  if (!down) return;
  for (const LinkId side : {link, reverse(link)}) {
    ++wires_[side].failures;
    for (const Packet& packet : agenda_.clear(narrow(index(side)))) --packet.fec->pending;
    drop_bindings(side);
  }
  for (Fec& fec : fecs_) {
    for (const LinkId side : {link, reverse(link)}) {
      if (fec.entries[topology_.tail(side)] == nullptr) continue;
      const At end = at(fec, topology_.tail(side));
      outlet(end.entry, side) = {side};
      update_tree(end);
      finish_setup(end);
    }
  }
}

void Simulator::converge() {
  if (watchers_.happening) watchers_.happening({now_, "routes converge", nullptr, kNoRouter});
  for (const LinkId link : topology_.links()) unrouted_[link] = wires_[link].down;
  paths_.clear();
  for (Fec& fec : fecs_) {
    for (const RouterId router : fec.holders) {
      const At here = at(fec, router);
      Entry& entry = here.entry;
      entry.upstream = upstream_of(fec.stream, router);
      update_tree(here);
      if (entry.bound_on != entry.upstream) unbind(here);
      if (entry.leaf_row ||
          std::ranges::any_of(entry.outlets, [](const Outlet& out) { return out.row.label != 0; }))
        bind(here, 0);
      recheck(here);
    }
  }
}

}  // namespace coppice::signalling
