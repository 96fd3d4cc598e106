#include "dataplane/short_cuts/floods.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_map>

#include "dataplane/ttl.hpp"

namespace coppice {
namespace {

constexpr std::uint32_t kNoneBefore = UINT32_MAX;

}  // namespace

Flood::Flood(const Plan& plan) : plan_(plan), topology_(plan.topology()) {}

bool Flood::may_follow(const Flow& flow) const {
  if (flow.packets().size() != 1 || flow.copies != 1) return false;
  const Packet& packet = flow.packets().front();
  bool by_link = false;
  Kinds::with(packet.kind, [&](auto kind) {
    const auto* own = plan_.tables->of(kind);
    by_link = own != nullptr && kind.steps_by_link(*own);
  });
  return by_link && !packet.label && packet.branches.items().empty();
}

bool Flood::learn_step(const Flow& flow, LinkId link, Forwarder& forwarder, OnLink& step) {
  const Flight& flight = forwarder.step(flow, link);
  const Copy& arriving = flight.copies[0];
  step = {.bits = narrow(wire_bits(topology_, arriving)),
          .first_out = narrow(outs_.size()),
          .outs = narrow(flight.copies.size() - 1),
          .delivers = !flight.deliveries.empty()};
  for (std::size_t at = 1; at < flight.copies.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.header_offset != arriving.header_offset || copy.header_size != arriving.header_size ||
        copy.depth > 0 || reverse(copy.link) == link)
      return false;
    outs_.push_back(copy.link);
  }
  return flight.faults.empty() && arriving.drop == Copy::Drop::kNone;
}

bool Flood::learn_steps(const Flow& flow, Forwarder& forwarder) {
  if (junction_number_.empty()) {
    junction_number_ = PerRouter<std::uint32_t>(topology_.router_count(), kUnreached);
    links_ = PerLink<OnLink>(topology_.link_count());
    waiting_ = PerRouter<std::uint8_t>(topology_.router_count());
    std::uint32_t junctions = 0;
    for (const RouterId router : topology_.routers()) {
      const auto ports = topology_.ports(router);
      const auto is_two_way = [&](LinkId link) { return topology_.exists(reverse(link)); };
      const bool in_a_line = ports.size() <= 2 && topology_.links_into(router).size() == ports.size() &&
                             std::ranges::all_of(ports, is_two_way);
      if (!in_a_line && topology_.forwards(router)) junction_number_[router] = junctions++;
    }
  }
  outs_.clear();
  return learn_step(flow, kNoLink, forwarder, at_source_) &&
         std::ranges::all_of(topology_.links(),
                             [&](LinkId link) { return learn_step(flow, link, forwarder, links_[link]); });
}

bool Flood::has_passed(std::uint32_t passed, RouterId junction) const {
  while (passed != kNoneBefore && passed_[passed].junction != junction) passed = passed_[passed].before;
  return passed != kNoneBefore;
}

void Flood::run_round(std::uint32_t hops, RouterId source) {
  const std::size_t firsts_before = firsts_.size();
  const RouterId looping_source = topology_.forwards(source) ? source : kNoRouter;
  auto at = narrow(sent_.size() - moving_.size() - 1);
  next_.clear();
  for (Moving copy : moving_) {
    ++at;
    OnLink& link = links_[copy.link];
    const RouterId router = topology_.head(copy.link);
    ++link.copies;
    if (is_storm_ && topology_.forwards(router)) continue;
    if (router == looping_source) {
      ++loops_;
      continue;
    }
    if (const std::uint32_t number = junction_number_[router]; number != kUnreached) {
      const std::uint64_t low = std::uint64_t{number / 64 % 2 == 0} << number % 64;
      const std::uint64_t high = std::uint64_t{number / 64 % 2 == 1} << number % 64;
      if (((copy.low & low) | (copy.high & high)) != 0 && has_passed(copy.passed, router)) {
        ++loops_;
        continue;
      }
      passed_.push_back({router, copy.passed});
      copy = {copy.low | low, copy.high | high, narrow(passed_.size() - 1), copy.link};
    }
    if (link.arrived++ == 0 && link.delivers && std::exchange(waiting_[router], 0) != 0)
      firsts_.push_back({router, at, hops});
    Moving* const onward = next_.extend(link.outs);
    Sent* const sent = sent_.extend(link.outs);
    for (std::uint32_t i = 0; i < link.outs; ++i) {
      copy.link = outs_[link.first_out + i];
      onward[i] = copy;
      sent[i] = {copy.link, at};
    }
  }
  std::swap(moving_, next_);
  // The forwarder serves a round's edge routers first.
  std::stable_partition(firsts_.begin() + static_cast<std::ptrdiff_t>(firsts_before), firsts_.end(),
                        [&](const First& first) { return !topology_.forwards(first.router); });
}

// A copy is useful if it is on the way to a first one. Any other that such a copy makes is a false start.
void Flood::trace_firsts() {
  costs_.assign(1, 0);
  std::unordered_map<std::uint32_t, std::uint32_t> useful{{0, 0}};  // With a position in `costs_`.
  std::size_t made = at_source_.outs;
  std::vector<std::uint32_t> climb;
  for (First& first : firsts_) {
    climb.clear();
    std::uint32_t at = first.copy;
    for (; !useful.contains(at); at = sent_[at].parent) climb.push_back(at);
    first.cost = costs_[useful[at]];
    for (const std::uint32_t copy : std::views::reverse(climb)) {
      first.cost += static_cast<double>(topology_.cost(sent_[copy].link));
      made += links_[sent_[copy].link].outs;
      useful[copy] = narrow(costs_.size());
      costs_.push_back(first.cost);
    }
  }
  const std::size_t served = useful.size() - 1;
  causes_ = {.useful = static_cast<double>(served),
             .false_starts = static_cast<double>(made - served),
             .inherited = static_cast<double>(sent_.size() - 1 - made)};
}

bool Flood::follow(const Flow& flow, Forwarder& forwarder) {
  if (!learn_steps(flow, forwarder)) return false;
  std::ranges::fill(waiting_, 0);
  for (const RouterId receiver : flow.group.receivers) waiting_[receiver] = 1;
  sent_.clear();
  passed_.clear();
  moving_.clear();
  firsts_.clear();
  loops_ = 0;
  is_storm_ = false;
  sent_.push_back({kNoLink, 0});
  for (const LinkId link : std::span(outs_).first(at_source_.outs)) {
    sent_.push_back({link, 0});
    moving_.push_back({0, 0, kNoneBefore, link});
  }
  for (std::uint32_t hops = 1; !moving_.empty(); ++hops) {
    is_storm_ = sent_.size() - 1 > forwarder.storm_limit();
    std::size_t most = sent_.size();
    for (const Moving& copy : moving_) most += links_[copy.link].outs;
    const bool may_run_away = most > Forwarder::kRunaway * forwarder.storm_limit();
    if (hops > kMostLabelHops || (may_run_away && !is_storm_)) return false;
    run_round(hops, flow.group.source);
  }
  trace_firsts();
  return true;
}

}  // namespace coppice
