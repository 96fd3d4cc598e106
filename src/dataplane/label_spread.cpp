#include "dataplane/label_spread.hpp"

#include <algorithm>

#include "dataplane/forwarder.hpp"

namespace coppice {
namespace {

/// Breadth first, backwards from the routers of rank 0.
void spread_ranks(const Topology& topology, PerRouter<std::optional<std::size_t>>& rank) {
  std::vector<std::pair<RouterId, std::size_t>> queue;
  for (const RouterId router : topology.routers()) {
    if (rank[router]) queue.emplace_back(router, 0);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const auto [router, hops] = queue[next];
    for (const LinkId link : topology.links_into(router)) {
      const RouterId before = topology.tail(link);
      if (rank[before]) continue;
      rank[before] = hops + 1;
      if (topology.forwards(before)) queue.emplace_back(before, hops + 1);
    }
  }
}

}  // namespace

LabelSpread measure_spread(const Plan& plan) {
  const Topology& topology = plan.topology();
  LabelSpread spread{PerLink<std::size_t>(topology.link_count()), PerRouter<double>(topology.router_count()),
                     PerRouter<std::optional<std::size_t>>(topology.router_count())};
  PerLink<std::vector<Label>> seen(topology.link_count());
  Forwarder forwarder(plan);
  plan.each_flow([&](std::size_t, const Flow& flow) {
    for (const RouterId egress : flow.group.receivers) spread.rank[egress] = 0;
    const Flight& flight = forwarder.run(flow);
    for (std::size_t at = 0; at < flight.copies.size(); ++at) {
      const Copy& copy = flight.copies[at];
      if (copy.link == kNoLink || copy.depth == 0) continue;
      spread.lookups[copy.router] += flight.share(at);
      seen[plan.parameters.shared_inputs.of(copy.link)].push_back(copy.top_label);
    }
  });
  for (const LinkId link : topology.links()) {
    std::ranges::sort(seen[link]);
    spread.link_labels[link] = seen[link].size() - std::ranges::unique(seen[link]).size();
  }
  spread_ranks(topology, spread.rank);
  return spread;
}

}  // namespace coppice
