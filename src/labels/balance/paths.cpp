// One path for each LSP.
#include <algorithm>
#include <cmath>

#include "labels/balance/cheapest_paths.hpp"
#include "labels/balance/descent.hpp"
#include "labels/balance/shared_tails.hpp"

namespace coppice {

Lsps balance_paths(const BalanceProblem& problem, const SearchOptions& search) {
  const Topology& topology = problem.topology;
  const Lsps& lsps = problem.lsps;
  std::vector<SegmentList> home(lsps.size());
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    for (const LinkId link : lsps.route(lsp)) home[lsp].push_back({topology.head(link), link});
  }
  std::vector<LinkId> shut;
  std::ranges::copy_if(topology.links(), std::back_inserter(shut),
                       [&](LinkId link) { return problem.capacities[link] <= 0; });

  Loads loads(problem);
  CheapestPaths cheapest(topology);
  PerLink<double> prices;
  const auto footprint = [](std::size_t, const SegmentList& path, std::vector<LinkShare>& shares) {
    shares.clear();
    for (const Segment& hop : path) shares.push_back({hop.link, 1});
  };
  const auto propose = [&](std::size_t, double, Random&, SegmentList& path) {
    const RouterId source = topology.tail(path.front().link);
    const RouterId target = path.back().end;
    prices = loads.prices();
    for (const LinkId link : shut) prices[link] = INFINITY;
    cheapest.search(source, prices, target);
    path.clear();
    for (RouterId at = target; at != source; at = topology.tail(path.back().link))
      path.push_back({at, cheapest.link_into(at)});
    std::ranges::reverse(path);
  };
  std::vector<std::vector<LinkId>> routes;
  for (const SegmentList& path :
       descend(topology, home, {footprint, propose, 2 * topology.link_count()}, search, loads)) {
    routes.emplace_back();
    for (const Segment& hop : path) routes.back().push_back(hop.link);
  }
  share_tails(problem, loads, routes);

  Lsps balanced;
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    balanced.add(lsps.name(topology, lsp), lsps.rate(lsp));
    balanced.add_route(routes[lsp]);
  }
  return balanced;
}

}  // namespace coppice
