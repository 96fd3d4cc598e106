#include "labels/segments/segment_lists.hpp"

#include <algorithm>
#include <queue>
#include <ranges>
#include <utility>

#include "labels/spelling.hpp"

namespace coppice {

SegmentLists::SegmentLists(std::shared_ptr<const Sids> sids, const Lsps& lsps, std::size_t max_depth,
                           std::size_t max_tunnel)
    : sids_(std::move(sids)), max_depth_(max_depth), max_tunnel_(max_tunnel), tails_(1) {
  const Topology& topology = sids_->topology();
  Meanings names;  // They number the tails in the order that they first appear, from 1.
  for (const RouterId egress : topology.routers()) {
    const TailId id = names.private_ending(narrow(index(egress)));
    tails_.push_back({.router = egress, .by_node = id, .furthest = id});
  }
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    const auto route = lsps.route(lsp);
    TailId tail = 1 + narrow(index(topology.head(route.back())));
    for (std::size_t at = route.size(); --at > 0;) {
      const TailId longer = names.prepend(narrow(index(route[at])), tail);
      if (longer == tails_.size()) add_tail(route[at], tail);
      tail = longer;
    }
    starts_.push_back(tail);
  }
  place_bindings();
  spread_bindings();
  PerRouter<Label> taken(topology.router_count());
  for (Binding& binding : bindings_) {
    const RouterId router = tails_[binding.at].router;
    binding.label = sids_->first_free(router) + taken[router]++;
    tails_[tails_[binding.at].rest].bottom = binding.next;
  }
}

void SegmentLists::add_tail(LinkId link, TailId rest) {
  const TailId id = narrow(tails_.size());
  Tail& tail = tails_.emplace_back(Tail{sids_->topology().tail(link), link, rest, tails_[rest].links + 1});
  tail.by_node = furthest_by_node(id);
  TailId furthest = id;
  for (std::size_t pushed = 1; pushed < max_depth_ && tails_[furthest].links > 0; ++pushed)
    furthest = after_one_sid(furthest);
  if (tail.links - tails_[furthest].links >= max_tunnel_) {
    furthest = id;
    for (std::size_t links = 1; links < max_tunnel_; ++links) furthest = tails_[furthest].rest;
  }
  tail.furthest = furthest;
  if (tails_[furthest].links > 0 && tails_[after_one_sid(furthest)].links > 0)
    tail.bindings = 1 + tails_[tails_[furthest].rest].bindings;
}

SegmentLists::TailId SegmentLists::furthest_by_node(TailId tail) const {
  const Tail& here = tails_[tail];
  // For an end that a node SID reaches from the next router.
  const auto leads_to = [&](TailId end) {
    const EqualPaths& paths = sids_->towards(tails_[end].router);
    return paths.is_only(here.router) && paths.next(here.router).front() == here.link;
  };
  const TailId limit = tails_[here.rest].by_node;
  if (leads_to(limit)) return limit;
  TailId reached = tail;
  while (leads_to(tails_[reached].rest)) reached = tails_[reached].rest;
  return reached;
}

void SegmentLists::place_bindings() {
  // Stacks that need a binding, first those whose span ends furthest from the egress.
  std::priority_queue<std::pair<std::uint32_t, TailId>> waiting;
  std::vector<bool> asked(tails_.size());
  const auto ask = [&](TailId start) {
    if (tails_[start].bindings == 0 || asked[start]) return;
    asked[start] = true;
    waiting.emplace(tails_[tails_[start].furthest].links, start);
  };
  for (const TailId start : starts_) ask(start);

  std::vector<std::uint32_t> binding_at(tails_.size(), kNone);
  while (!waiting.empty()) {
    const TailId start = waiting.top().second;
    waiting.pop();
    TailId earliest = start;
    while (tails_[tails_[earliest].rest].bindings >= tails_[start].bindings) earliest = tails_[earliest].rest;
    TailId at = earliest;
    while (binding_at[at] == kNone && at != tails_[start].furthest) at = tails_[at].rest;
    if (binding_at[at] == kNone) {
      binding_at[at] = narrow(bindings_.size());
      bindings_.push_back({at, earliest});
      ask(tails_[at].rest);
    }
    tails_[start].bottom = binding_at[at];
    for (TailId& common = bindings_[binding_at[at]].earliest; common != earliest;) {
      TailId& longer = is_before(common, earliest) ? common : earliest;
      longer = tails_[longer].rest;
    }
  }
  for (Binding& binding : bindings_) binding.next = tails_[tails_[binding.at].rest].bottom;
}

/// Moves bindings back along their spans, from fuller routers to emptier ones.
void SegmentLists::spread_bindings() {
  const Topology& topology = sids_->topology();
  PerRouter<std::size_t> held(topology.router_count());
  for (const RouterId router : topology.routers()) held[router] = topology.ports(router).size();
  for (const Binding& binding : bindings_) ++held[tails_[binding.at].router];
  for (bool moved = true; moved;) {
    moved = false;
    // Those nearer the egress go first, since each that moves back gives its users more room.
    for (Binding& binding : std::views::reverse(bindings_)) {
      TailId best = binding.at;
      --held[tails_[best].router];
      for (TailId at = binding.earliest; at != binding.at; at = tails_[at].rest) {
        const bool reaches_next =
            binding.next == kNone || !is_before(tails_[tails_[at].rest].furthest, bindings_[binding.next].at);
        if (reaches_next && held[tails_[at].router] < held[tails_[best].router]) best = at;
      }
      ++held[tails_[best].router];
      moved = std::exchange(binding.at, best) != best || moved;
    }
  }
}

std::vector<Label> SegmentLists::spell(TailId start) const {
  const Binding* const binding = tails_[start].bottom == kNone ? nullptr : &bindings_[tails_[start].bottom];
  const TailId bottom_shows = binding == nullptr ? tails_[start].furthest : binding->at;
  std::vector<Label> labels;
  for (TailId at = start; tails_[at].links > 0;) {
    if (binding != nullptr && at == binding->at) {
      labels.push_back(binding->label);
      break;
    }
    TailId end = after_one_sid(at);
    const bool is_last = binding == nullptr && tails_[end].links == 0;
    if (!is_last && is_before(bottom_shows, end)) end = bottom_shows;
    labels.push_back(tails_[at].by_node == at ? sids_->adjacency(tails_[at].link)
                                              : sids_->node(tails_[end].router));
    at = end;
  }
  return labels;
}

void SegmentLists::write_bindings(LabelTables& tables) const {
  for (const Binding& binding : bindings_) {
    const Tail& tail = tails_[binding.at];
    LabelTable& table = tables.at(tail.router);
    table.pending().add(tail.link, spell(tail.rest));
    table.close_as(binding.label, false);
  }
}

}  // namespace coppice
