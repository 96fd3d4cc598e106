#include "dataplane/short_cuts/own_trees.hpp"

#include <algorithm>

#include "dataplane/change.hpp"
#include "dataplane/ttl.hpp"

namespace coppice {

void OwnTrees::record(const Plan& plan, Forwarder& forwarder, const Flow& flow, Record& into) {
  const Flight& flight = forwarder.run(flow);
  into.rate = flow.group.rate;
  into.hops.resize(flight.copies.size());
  for (std::size_t at = 0; at < into.hops.size(); ++at) {
    const Copy& copy = flight.copies[at];
    into.hops[at] = {copy.link, copy.parent, 1, false};
    std::uint64_t& branches = into.hops[copy.parent].branches;
    if (at > 0) branches = mix_hash(branches, index(copy.link));
  }
  for (const std::uint32_t at : flight.deliveries) into.hops[at].delivers = true;
  const auto expiry = find_expiry(*plan.tables, flow, flight);
  into.unserved =
      flow.group.receivers.size() - flight.deliveries.size() + (expiry ? expiry->receivers.size() : 0);
}

OwnTrees::OwnTrees(const Plan& plan) : routes_(plan.routes), flows_(plan.flow_count) {
  Forwarder forwarder(plan);
  plan.each_flow(
      [&](std::size_t position, const Flow& flow) { record(plan, forwarder, flow, flows_[position]); });
}

std::vector<std::size_t> OwnTrees::crossing(const PerLink<bool>& down) const {
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < flows_.size(); ++position) {
    if (std::ranges::any_of(std::span(flows_[position].hops).subspan(1),
                            [&](const Hop& hop) { return down[hop.link]; }))
      positions.push_back(position);
  }
  return positions;
}

OwnTrees::Change OwnTrees::compare(const PerLink<bool>& down, std::span<const std::size_t> crossing,
                                   const Plan& repaired) const {
  const Topology& topology = routes_->topology();
  Change change{.link_load = PerLink<double>(topology.link_count())};
  const auto add = [&](const Record& flow) {
    change.unserved += flow.unserved;
    for (const Hop& hop : std::span(flow.hops).subspan(1)) change.link_load[hop.link] += flow.rate;
  };
  Forwarder forwarder(repaired);
  const FlowReader read = repaired.read_flow;
  Flow flow;
  Record after;
  PerRouter<const Hop*> held(topology.router_count());
  std::vector<std::uint8_t> lost;
  for (std::size_t position = 0, next = 0; position < flows_.size(); ++position) {
    const Record& before = flows_[position];
    if (next == crossing.size() || crossing[next] != position) {
      add(before);
      continue;
    }
    read(next++, flow);
    record(repaired, forwarder, flow, after);
    add(after);
    change.rewrites.ingress += before.hops[0].branches != after.hops[0].branches ? 1U : 0U;
    lost.assign(before.hops.size(), 0);
    for (std::size_t at = 1; at < lost.size(); ++at) {
      const Hop& hop = before.hops[at];
      lost[at] = lost[hop.parent] != 0 || down[hop.link] ? 1 : 0;
      change.cut_off += hop.delivers ? lost[at] : 0U;
      held[topology.head(hop.link)] = &hop;
    }
    for (const Hop& hop : std::span(after.hops).subspan(1)) {
      const RouterId router = topology.head(hop.link);
      const Hop* const old = std::exchange(held[router], nullptr);
      const bool differs = old == nullptr || old->branches != hop.branches || old->delivers != hop.delivers;
      change.rewrites.entries += differs && topology.forwards(router) ? 1U : 0U;
    }
    for (const Hop& hop : std::span(before.hops).subspan(1)) {
      const RouterId router = topology.head(hop.link);
      change.rewrites.entries +=
          std::exchange(held[router], nullptr) != nullptr && topology.forwards(router) ? 1U : 0U;
    }
  }
  return change;
}

}  // namespace coppice
