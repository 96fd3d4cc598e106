#include "multicast/redundant/blocks.hpp"

#include <algorithm>

namespace coppice {

Blocks find_blocks(const Routes& routes, RouterId source) {
  struct Visit {
    RouterId router;
    LinkId arrival;
    std::size_t first_link;  ///< Where `arrival` lies in `open`.
    std::uint32_t highest;   ///< The least depth that a link from here or below leads back to.
    std::size_t next_port = 0;
  };
  const Topology& topology = routes.topology();
  Blocks blocks{{}, PerLink<std::uint32_t>(topology.link_count(), Blocks::kNone)};
  PerRouter<std::uint32_t> depth(topology.router_count(), kUnreached);
  std::vector<LinkId> open;  // Links that were met, and have no block yet.
  std::vector<Visit> path{{source, kNoLink, 0, 0}};
  depth[source] = 0;
  for (;;) {
    Visit& visit = path.back();
    if (const auto ports = topology.ports(visit.router); visit.next_port < ports.size()) {
      const LinkId link = ports[visit.next_port++];
      const RouterId next = topology.head(link);
      if (reverse(link) == visit.arrival || !routes.is_open(link)) continue;
      if (depth[next] < depth[visit.router]) {
        open.push_back(link);
        visit.highest = std::min(visit.highest, depth[next]);
      } else if (depth[next] == kUnreached && topology.forwards(next)) {
        depth[next] = narrow(path.size());
        path.push_back({next, link, open.size(), depth[next]});
        open.push_back(link);
      }
      continue;
    }
    const Visit done = visit;
    path.pop_back();
    if (path.empty()) return blocks;
    Visit& parent = path.back();
    parent.highest = std::min(parent.highest, done.highest);
    if (done.highest < depth[parent.router]) continue;
    for (const LinkId link : std::span(open).subspan(done.first_link))
      blocks.of[link] = blocks.of[reverse(link)] = narrow(blocks.all.size());
    blocks.all.push_back({parent.router, open.size() - done.first_link == 1});
    open.resize(done.first_link);
  }
}

}  // namespace coppice
