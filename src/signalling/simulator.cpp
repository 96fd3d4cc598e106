#include "signalling/simulator.hpp"

#include <algorithm>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice::signalling {
namespace {

/// Blocking is the mean over equal batches of sessions. The first is the warm-up.
constexpr std::size_t kBatches = 21;

}  // namespace

Simulator::Simulator(const Topology& topology, const Protocol& protocol, const Watchers& watchers)
    : topology_(topology),
      protocol_(protocol),
      watchers_(watchers),
      agenda_(topology.link_count() + 1),
      sources_lane_(narrow(topology.link_count())),
      wires_(topology.link_count()),
      unrouted_(topology.link_count()),
      batches_(kBatches) {
  measured_.link_packets = measured_.link_labels_peak = PerLink<std::size_t>(topology.link_count());
  for (const LinkId link : topology.links()) {
    wires_[link].delay = from_ms(topology.properties(link).delay_ms.value_or(0));
    unrouted_[link] = wires_[link].down = !topology.exists(reverse(link));
  }
}

void Simulator::load(const Script& script, std::size_t session) {
  std::vector<Fec*> fecs;
  for (const Stream& stream : script.streams) {
    if (spare_fecs_.empty()) {
      // Each has a pointer for each router.
      const std::size_t most =
          std::min(kMostStreams, limits::kTableBytes / sizeof(void*) / topology_.router_count());
      if (fecs_.size() == most) {
        throw InputError(
            "on this network, that is over the limit of " + counted(most, "flow") + " at one time",
            "use fewer groups, or a lower --arrival-rate");
      }
      spare_fecs_.push_back(&fecs_.emplace_back());
      fecs_.back().entries = PerRouter<Entry*>(topology_.router_count());
    }
    Fec& fec = *fecs.emplace_back(spare_fecs_.back());
    spare_fecs_.pop_back();
    fec.stream = stream;
    fec.session = session;
  }
  for (const Action& action : script.actions) {
    agenda_.add(
        {.at = action.at, .fec = action.link == kNoLink ? fecs[action.stream] : nullptr, .action = action});
    if (action.kind == Action::Kind::kSend) packets_left_ += action.number;
  }
}

void Simulator::expect_sessions(std::size_t count, const std::function<Script()>& next) {
  sessions_ = count;
  next_session_ = next;
  load_next_session();
}

void Simulator::load_next_session() {
  if (sessions_loaded_ == sessions_) return;
  const Script script = next_session_();
  load(script, ++sessions_loaded_);
  agenda_.add({.at = script.actions.front().at, .kind = Event::Kind::kSession});
}

Measurements Simulator::run() && {
  constexpr std::size_t kReportEvery = 1 << 16;
  const std::size_t scripted = agenda_.size();
  for (std::size_t step = 1; agenda_.size() > 0; ++step) {
    if (const std::size_t waiting = agenda_.size() + packets_held_; waiting > measured_.events_peak) {
      measured_.events_peak = waiting;
      if (waiting > scripted + kMostUnderWay) {
        throw InputError(
            "over the limit of " + with_commas(kMostUnderWay) + " packets and messages under way at one time",
            "raise --interval-ms, or send fewer --packets");
      }
    }
    if (agenda_.packet_is_next()) {
      Packet packet{};
      const std::uint32_t lane = agenda_.take_packet(packet);
      now_ = packet.at;
      lane == sources_lane_ ? emit(*packet.fec, packet.number) : receive(link_id(lane), packet);
      if (--packet.fec->pending == 0) done_with(*packet.fec);
    } else {
      const Event event = agenda_.take_event();
      now_ = event.at;
      handle(event);
      for (; !instant_.empty(); instant_.pop_front()) handle(instant_.front());
      if (event.fec != nullptr && --event.fec->pending == 0) done_with(*event.fec);
    }
    if (step % kReportEvery != 0 || !watchers_.progress) continue;
    watchers_.progress(sessions_ > 0 ? static_cast<double>(sessions_loaded_) / static_cast<double>(sessions_)
                                     : static_cast<double>(measured_.packets) /
                                           static_cast<double>(measured_.packets + packets_left_ + 1));
  }
  if (measured_.packets == 0) snapshot();
  for (Fec& fec : fecs_) {
    std::ranges::sort(fec.holders);
    for (const RouterId router : fec.holders) {
      if (fec.entries[router]->member) close_membership(at(fec, router), fec.sent);
    }
  }
  for (const auto& [blocked, members] : std::span(batches_).subspan(1)) {
    if (members > 0) measured_.blocking.add(blocked / members);
  }
  measured_.labels_left = labels_;
  return std::move(measured_);
}

void Simulator::handle(const Event& event) {
  switch (event.kind) {
    case Event::Kind::kAction:
      return act(event.fec, event.action);
    case Event::Kind::kSession:
      return load_next_session();
    case Event::Kind::kConverge:
      return converge();
    case Event::Kind::kFirstPacket:
      return emit(*event.fec, event.action.number);
    case Event::Kind::kIdle:
      return on_idle(at(*event.fec, event.router));
    case Event::Kind::kRecheck:
      return recheck(at(*event.fec, event.router));
    case Event::Kind::kMessage:
      break;
  }
  if (event.link_failures != wires_[event.link].failures) return;
  const At here = at(*event.fec, topology_.head(event.link));
  switch (event.message) {
    case Message::kMapping:
      return on_mapping(here, reverse(event.link), event.binding);
    case Message::kWithdraw:
      return on_withdraw(here, reverse(event.link), event.binding);
    case Message::kNotify:
      return on_notify(here, event);
    case Message::kRequest:
      return on_request(here, event.link);
    case Message::kReply:
      return on_reply(here, reverse(event.link));
    default:
      return on_tree_message(here, event.message, reverse(event.link));
  }
}

void Simulator::act(Fec* fec, const Action& action) {
  switch (action.kind) {
    case Action::Kind::kJoin:
      return join(at(*fec, action.router));
    case Action::Kind::kLeave:
      return leave(at(*fec, action.router));
    case Action::Kind::kFail:
      return set_link(action.link, true);
    case Action::Kind::kRepair:
      return set_link(action.link, false);
    case Action::Kind::kReserve:
      return wires_[action.link].labels.reserve(action.number);
    case Action::Kind::kSend:
      break;
  }
  if (action.number == 0) return;
  fec->sending_since = std::min(fec->sending_since, now_);
  agenda_.add(
      {.at = now_, .phase = Phase::kData, .kind = Event::Kind::kFirstPacket, .fec = fec, .action = action});
}

void Simulator::join(const At& at) {
  if (at.entry.member) return;
  note(at, "joins");
  at.entry.member.emplace(now_, at.fec.sent);
  at.entry.routed_until = kNever;
  at.entry.held_down_until = 0;
  if (protocol_.rendezvous) update_tree(this->at(at.fec, *protocol_.rendezvous));
  update_tree(at);
  recheck(at);
}

void Simulator::leave(const At& at) {
  if (!at.entry.member) return;
  note(at, "leaves");
  // A packet that is still on its way somewhere is not lost.
  std::uint32_t settled = at.fec.sent - at.fec.held;
  for (std::uint32_t lane = 0; lane < sources_lane_ && !at.entry.member->has_all_before(settled); ++lane) {
    for (const Packet& packet : agenda_.lanes()[lane]) {
      if (packet.fec == &at.fec) settled = std::min(settled, packet.number);
    }
  }
  close_membership(at, settled);
  at.entry.routed_until = now_ + protocol_.linger;
  if (protocol_.trigger == Trigger::kTopology) set_timer(at, Event::Kind::kRecheck, at.entry.routed_until);
  update_tree(at);
  recheck(at);
}

void Simulator::close_membership(const At& at, std::uint32_t settled) {
  const Reception got = at.entry.member->close(settled);
  at.entry.member.reset();
  ++measured_.members;
  measured_.delivered += got.delivered;
  measured_.switched += got.switched;
  measured_.lost += got.lost;
  measured_.duplicates += got.duplicates;
  measured_.blocked += got.blocked ? 1 : 0;
  if (paths_to(at.fec.stream.source).hops[at.router] == kUnreached) ++measured_.unreachable;
  if (got.first_delivery) measured_.first_delivery_ms.add(to_ms(*got.first_delivery));
  if (got.setup) {
    measured_.setup_ms.add(to_ms(*got.setup));
    measured_.setup_max_ms = std::max(measured_.setup_max_ms.value_or(0), to_ms(*got.setup));
  }
  if (at.fec.session > 0) {
    auto& [blocked, members] = batches_[(at.fec.session - 1) * kBatches / sessions_];
    blocked += got.blocked ? 1 : 0;
    ++members;
  }
  if (watchers_.membership) watchers_.membership(at.fec.stream, at.router, got);
}

void Simulator::done_with(Fec& fec) {
  if (fec.session == 0) return;
  for (const RouterId router : fec.holders) entries_.give_back(*std::exchange(fec.entries[router], nullptr));
  fec.holders.clear();
  fec.sent = 0;
  fec.sending_since = kNever;
  spare_fecs_.push_back(&fec);
}

void Simulator::snapshot() {
  measured_.labels_held = labels_;
  for (const Fec& fec : fecs_) {
    for (const RouterId router : fec.holders) {
      const Entry& entry = *fec.entries[router];
      const RouterId upstream = entry.upstream == kNoLink ? kNoRouter : topology_.tail(entry.upstream);
      if (entry.leaf_row)
        measured_.lib.push_back(
            {router, fec.stream, upstream, entry.incoming.label, kNoRouter, 0, *entry.leaf_row});
      for (const Outlet& out : entry.outlets) {
        if (out.row)
          measured_.lib.push_back({router, fec.stream, upstream, entry.incoming.label,
                                   topology_.head(out.link), out.row.label, out.installed});
      }
    }
  }
  std::ranges::stable_sort(measured_.lib, {}, &LibRow::router);
}

Simulator::At Simulator::at(Fec& fec, RouterId router) {
  Entry*& entry = fec.entries[router];
  if (entry == nullptr) {
    entry = &entries_.take();
    entry->upstream = upstream_of(fec.stream, router);
    fec.holders.push_back(router);
    for (const LinkId link : topology_.ports(router)) {
      if (protocol_.dense) entry->outlets.push_back({link});
    }
  }
  return {fec, router, *entry};
}

Outlet& Simulator::outlet(Entry& entry, LinkId link) const {
  const auto port = [&](const Outlet& out) { return topology_.port_number(out.link); };
  const auto found = std::ranges::lower_bound(entry.outlets, topology_.port_number(link), {}, port);
  return found != entry.outlets.end() && found->link == link ? *found : *entry.outlets.insert(found, {link});
}

void Simulator::send(const At& at, Message message, LinkId link, Binding binding,
                     std::vector<Label> acceptable) {
  const Wire& wire = wires_[link];
  if (wire.down) return;
  Event event{.at = now_ + wire.delay + protocol_.processing,
              .phase = Phase::kControl,
              .kind = Event::Kind::kMessage,
              .fec = &at.fec,
              .message = message,
              .link = link,
              .link_failures = wire.failures,
              .binding = binding,
              .acceptable = std::move(acceptable)};
  if (message >= Message::kJoin && !protocol_.dense && !protocol_.join_messages)
    return instant_.push_back(std::move(event));
  const auto kind = static_cast<std::size_t>(message);
  ++measured_.messages[kind];
  if (watchers_.happening)
    watchers_.happening({now_, kMessageNames[kind], &at.fec.stream, at.router, topology_.head(link),
                         binding.label, event.at});
  agenda_.add(std::move(event));
}

void Simulator::set_timer(const At& at, Event::Kind kind, Time when) {
  agenda_.add({.at = when, .phase = Phase::kTimer, .kind = kind, .fec = &at.fec, .router = at.router});
}

void Simulator::note(const At& at, std::string_view what, RouterId peer, Label label) const {
  if (watchers_.happening) watchers_.happening({now_, what, &at.fec.stream, at.router, peer, label});
}

Measurements simulate(const Topology& topology, const Protocol& protocol, const Script& script,
                      const Watchers& watchers) {
  Simulator simulator(topology, protocol, watchers);
  simulator.load(script);
  return std::move(simulator).run();
}

Measurements simulate_sessions(const Topology& topology, const Protocol& protocol, std::size_t count,
                               const std::function<Script()>& next_session, const Watchers& watchers) {
  Simulator simulator(topology, protocol, watchers);
  simulator.expect_sessions(count, next_session);
  return std::move(simulator).run();
}

}  // namespace coppice::signalling
