#include "labels/routing/repair.hpp"

#include <algorithm>

namespace coppice {

Rerouted reroute(const Routes& routes, const Lsps& lsps) {
  const Topology& topology = routes.topology();
  Rerouted after;
  std::vector<std::vector<LinkId>> ways;
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    ways.clear();
    for (std::size_t number = 0; number < lsps.route_count(lsp); ++number)
      ways.emplace_back(lsps.route(lsp, number).begin(), lsps.route(lsp, number).end());
    const auto is_whole = [&](const auto& way) {
      return std::ranges::all_of(way, [&](LinkId link) { return routes.is_open(link); });
    };
    if (!std::ranges::all_of(ways, is_whole)) {
      const auto paths = routes.from(topology.tail(ways.front().front()));
      after.unreachable +=
          std::erase_if(ways, [&](const auto& way) { return !paths->reaches(topology.head(way.back())); });
      for (std::vector<LinkId>& way : ways) paths->path_to(topology.head(way.back()), way);
    }
    if (ways.empty()) continue;
    after.kept.push_back(lsp);
    after.lsps.add(lsps.name(topology, lsp), lsps.rate(lsp));
    for (const std::vector<LinkId>& way : ways) after.lsps.add_route(way);
  }
  return after;
}

}  // namespace coppice
