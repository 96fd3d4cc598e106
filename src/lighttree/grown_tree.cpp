// A greedy tree for nodes with few outputs. Overloaded receivers come last, since each uses up an output for
// good.
#include <algorithm>
#include <tuple>

#include "lighttree/burst_grooming.hpp"
#include "lighttree/trees.hpp"

namespace coppice {

std::optional<Visits> grown_tree(const Routes& routes, const Group& group, std::size_t most_outputs) {
  const Topology& topology = routes.topology();
  Visits visits{{group.source}};
  std::vector<std::size_t> spare{most_outputs};  // Of each visit.
  PerLink<bool> used(topology.link_count());
  std::vector<RouterId> waiting = reachable_receivers(routes, group);
  while (!waiting.empty()) {
    using Join = std::tuple<bool, std::uint32_t, RouterId, std::uint32_t>;
    std::optional<Join> best;
    for (const RouterId receiver : waiting) {
      const PathsTowards paths = paths_towards(topology, receiver, used);
      for (std::uint32_t host = 0; host < visits.size(); ++host) {
        const std::uint32_t hops = paths.hops[visits[host].router];
        const Join join{!topology.forwards(receiver), hops, receiver, host};
        if (spare[host] > 0 && hops != kUnreached && (!best || join < *best)) best = join;
      }
    }
    if (!best) return std::nullopt;
    const RouterId receiver = std::get<2>(*best);
    const PathsTowards paths = paths_towards(topology, receiver, used);
    for (std::uint32_t at = std::get<3>(*best); visits[at].router != receiver;
         at = narrow(visits.size() - 1)) {
      const LinkId link = paths.next[visits[at].router];
      used[link] = true;
      --spare[at];
      visits.push_back({topology.head(link), link, at});
      spare.push_back(topology.forwards(topology.head(link)) ? most_outputs : 0);
      std::erase(waiting, topology.head(link));
    }
  }
  return depth_first(visits);
}

}  // namespace coppice
