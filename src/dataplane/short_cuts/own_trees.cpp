#include "dataplane/short_cuts/own_trees.hpp"

#include <algorithm>

#include "dataplane/change.hpp"
#include "dataplane/forwarder.hpp"
#include "dataplane/short_cuts/ideal_labels.hpp"
#include "dataplane/ttl.hpp"
#include "network/tree.hpp"

namespace coppice {

class OwnTrees::Recorder {
 public:
  explicit Recorder(const Plan& plan)
      : plan_(plan),
        forwarder_(plan),
        roots_(plan),
        ideal_labels_(plan, roots_),
        places_(plan.topology().router_count()) {}

  void record(const Flow& flow, Record& into) {
    into.rate = flow.group.rate;
    if (!record_if_ideal(flow, into)) record_flight(flow, into);
    for (const Hop& hop : std::span(into.hops).subspan(1)) {
      std::uint64_t& branches = into.hops[hop.parent].branches;
      branches = mix_hash(branches, index(hop.link));
    }
  }

 private:
  bool record_if_ideal(const Flow& flow, Record& into) {
    if (!ideal_labels_.may_follow(flow)) return false;
    const auto paths = plan_.routes->from(flow.group.source);
    ideal_.mark(*paths, flow.group.receivers);
    const std::span<const std::uint32_t> ranks = ideal_.marked_ranks();
    if (!ideal_labels_.rides(flow, *paths, ranks)) return false;
    into.hops.resize(ranks.size() + 1);
    into.hops[0] = {kNoLink, 0};
    for (std::uint32_t at = 1; at < into.hops.size(); ++at) {
      const PathTree::Step& step = paths->steps[ranks[at - 1]];
      places_[ranks[at - 1]] = at;
      into.hops[at] = {step.link, places_[step.parent]};
    }
    into.unserved = 0;
    for (const RouterId receiver : flow.group.receivers) {
      if (paths->reaches(receiver)) {
        into.hops[places_[paths->rank[receiver]]].delivers = true;
      } else {
        ++into.unserved;
      }
    }
    return true;
  }

  void record_flight(const Flow& flow, Record& into) {
    const Flight& flight = forwarder_.run(flow);
    into.hops.clear();
    for (const Copy& copy : flight.copies) into.hops.push_back({copy.link, copy.parent});
    for (const std::uint32_t at : flight.deliveries) into.hops[at].delivers = true;
    const auto expiry = find_expiry(*plan_.tables, flow, flight);
    into.unserved =
        flow.group.receivers.size() - flight.deliveries.size() + (expiry ? expiry->receivers.size() : 0);
  }

  const Plan& plan_;
  Forwarder forwarder_;
  SharedRoots roots_;
  IdealLabels ideal_labels_;
  Tree ideal_;
  std::vector<std::uint32_t> places_;  ///< Of each rank, among the hops.
};

OwnTrees::OwnTrees(const Plan& plan) : routes_(plan.routes), flows_(plan.flow_count) {
  Recorder recorder(plan);
  plan.each_flow([&](std::size_t position, const Flow& flow) { recorder.record(flow, flows_[position]); });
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
  Recorder recorder(repaired);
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
    recorder.record(flow, after);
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
