#include "dataplane/capacity/utilisation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <ranges>
#include <vector>

#include "demand/rates.hpp"
#include "network/equal_paths.hpp"
#include "support/text.hpp"

namespace coppice {

PerLink<double> link_capacities(const Topology& topology, const LinkCapacities& capacities) {
  PerLink<double> all(topology.link_count(), INFINITY);
  bool any = false;
  for (const LinkId link : topology.links()) {
    all[link] = capacities.of(topology, link).value_or(INFINITY);
    any = any || std::isfinite(all[link]);
  }
  return any ? all : PerLink<double>();
}

PerLink<double> link_capacities(const Plan& plan) {
  LinkCapacities capacities = plan.parameters.capacities;
  if (plan.kind == Plan::Kind::kMulticast) capacities.from_network = !capacities.for_all;
  return link_capacities(plan.topology(), capacities);
}

std::string Utilisation::name_fullest(const Topology& topology) const {
  return fmt::format("the link from {} to {}", quote(topology.name(topology.tail(fullest))),
                     quote(topology.name(topology.head(fullest))));
}

std::optional<Utilisation> measure_utilisation(const Topology& topology, PerLink<double> capacity,
                                               PerLink<double> load, const PerLink<double>& background) {
  if (capacity.empty()) return std::nullopt;
  Utilisation result{std::move(capacity), std::move(load)};
  for (const LinkId link : topology.links()) {
    if (!background.empty()) result.load[link] += background[link];
    if (!std::isfinite(result.capacity[link])) continue;
    const double used = result.of(link);
    if (result.fullest == kNoLink || clearly_less(result.max, used)) result.fullest = link;
    result.max = std::max(result.max, used);
    result.overloaded_links += exceeds(used, 1) ? 1U : 0U;
  }
  return result;
}

BackgroundLoad spread_background(const Routes& routes, std::span<const Demand> demands) {
  const Topology& topology = routes.topology();
  PerLink<bool> down(topology.link_count());
  for (const LinkId link : topology.links()) down[link] = !routes.is_open(link);
  PerRouter<std::vector<const Demand*>> towards(topology.router_count());
  for (const Demand& demand : demands) towards[demand.target].push_back(&demand);

  BackgroundLoad result{PerLink<double>(topology.link_count())};
  for (const RouterId target : topology.routers()) {
    if (towards[target].empty()) continue;
    const EqualPaths paths(topology, target, down);
    PerRouter<double> waiting(topology.router_count());
    for (const Demand* demand : towards[target]) {
      waiting[demand->source] += demand->rate;
      result.unreachable += paths.reaches(demand->source) ? 0U : 1U;
    }
    for (const RouterId router : std::views::reverse(paths.order())) {
      for (const LinkId link : paths.next(router)) {
        const double part = waiting[router] / static_cast<double>(paths.next(router).size());
        result.load[link] += part;
        waiting[topology.head(link)] += part;
      }
    }
  }
  return result;
}

}  // namespace coppice
