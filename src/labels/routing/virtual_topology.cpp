#include "labels/routing/virtual_topology.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "dataplane/optical/tour_meter.hpp"
#include "support/text.hpp"

namespace coppice {

VirtualTopology virtual_topology(const GroomPlan& plan) {
  const Topology& fibres = plan.topology();
  VirtualTopology made{.network = fibres.network(), .capacity = plan.rules.capacity};
  made.network.links.clear();
  for (Router& router : made.network.routers) {
    router.role = Role::kCore;
    router.transit = false;
  }

  std::map<std::pair<std::uint32_t, RouterId>, LinkId> links;
  const auto link_of = [&](const Ride& ride) {
    const auto [known, is_new] = links.try_emplace({ride.tour, ride.from}, link_id(2 * links.size()));
    if (is_new) {
      const auto ridden = ridden_links(plan, ride);
      made.network.links.push_back(
          {ride.from, fibres.head(ridden.back()), {.length_km = length_km(fibres, ridden)}});
    }
    return known->second;
  };
  // First, so that tour i is link i.
  for (std::uint32_t tour = 0; tour < plan.tours.size(); ++tour)
    link_of({tour, fibres.tail(plan.tours[tour].links.front())});

  for (std::size_t position = 0; position < plan.demands.size(); ++position) {
    const GroomedDemand& each = plan.demands[position];
    if (each.rides.empty()) {
      made.routing.blocked.push_back({demand_name(position), each.demand, "the grooming plan leaves it out"});
      continue;
    }
    Path route;
    std::set<RouterId> reached{each.demand.target};
    for (const Ride& ride : each.rides) {
      if (!reached.insert(ride.from).second) {
        throw InputError(fmt::format("demand {} comes back to router {}, so its rides are no LSP",
                                     demand_name(position), quote(fibres.name(ride.from))));
      }
      route.push_back(link_of(ride));
    }
    made.routing.lsps.add(demand_name(position), each.demand.rate);
    made.routing.lsps.add_route(route);
  }

  made.inputs.first = PerLink<LinkId>(2 * links.size());
  for (const auto& [boarding, link] : links) {
    made.inputs.first[link] = link_id(2 * std::size_t{boarding.first});
    made.inputs.first[reverse(link)] = reverse(link);
  }
  return made;
}

}  // namespace coppice
