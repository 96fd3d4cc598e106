// Paths by brute force.
#pragma once
#include <algorithm>
#include <utility>
#include <vector>

#include "network/topology.hpp"

namespace coppice {

/// Every simple path that passes only through routers that forward.
inline std::vector<std::vector<LinkId>> all_simple_paths(const Topology& topology, RouterId from, RouterId to,
                                                         const PerLink<bool>& closed = {}) {
  std::vector<std::vector<LinkId>> paths;
  std::vector<LinkId> path;
  PerRouter<bool> visited(topology.router_count());
  const auto extend = [&](const auto& self, RouterId at) -> void {
    if (at == to) paths.push_back(path);
    if (at == to || visited[at] || (at != from && !topology.forwards(at))) return;
    visited[at] = true;
    for (const LinkId link : topology.ports(at)) {
      if (!closed.empty() && closed[link]) continue;
      path.push_back(link);
      self(self, topology.head(link));
      path.pop_back();
    }
    visited[at] = false;
  };
  extend(extend, from);
  return paths;
}

/// Those of least metric, and then with the fewest links of metric 0.
inline std::vector<std::vector<LinkId>> all_shortest_paths(const Topology& topology, RouterId from,
                                                           RouterId to, const PerLink<bool>& closed = {}) {
  const auto length = [&](const std::vector<LinkId>& path) {
    std::pair<Cost, int> sum;
    for (const LinkId link : path) {
      sum.first += topology.cost(link);
      sum.second += topology.cost(link) == 0 ? 1 : 0;
    }
    return sum;
  };
  std::vector<std::vector<LinkId>> paths = all_simple_paths(topology, from, to, closed);
  if (paths.empty()) return paths;
  const auto least = length(std::ranges::min(paths, {}, length));
  std::erase_if(paths, [&](const auto& path) { return length(path) != least; });
  return paths;
}

}  // namespace coppice
