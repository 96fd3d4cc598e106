#include "dataplane/optical/tour_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dataplane/optical/spectrum.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

class TourMeter {
 public:
  explicit TourMeter(const GroomPlan& plan)
      : plan_(plan),
        topology_(plan.topology()),
        rules_(plan.rules),
        spectrum_(topology_, rules_.wavelengths, measured_.failures),
        add_nodes_(plan.tours.size()) {
    measured_.tour_load.resize(plan.tours.size());
    measured_.routers = PerRouter<RouterPorts>(topology_.router_count());
    measured_.link_load = PerLink<double>(topology_.link_count());
  }

  TourMeasurement run() && {
    double offered = 0;
    double carried = 0;
    std::size_t routed = 0;
    std::size_t hops = 0;
    std::size_t most_hops = 0;
    for (std::size_t position = 0; position < plan_.demands.size(); ++position) {
      const GroomedDemand& each = plan_.demands[position];
      offered += each.demand.rate;
      if (each.rides.empty() || !travel(each, position)) continue;
      carried += each.demand.rate;
      ++routed;
      hops += each.rides.size();
      most_hops = std::max(most_hops, each.rides.size());
    }
    std::size_t transmitters = 0;
    std::size_t wavelength_links = 0;
    for (std::size_t tour = 0; tour < plan_.tours.size(); ++tour) {
      check_tour(tour);
      transmitters += add_nodes_[tour].size();
      wavelength_links += plan_.tours[tour].links.size();
    }
    for (const RouterId router : topology_.routers()) {
      check_ports(router, measured_.routers[router].transmitters,
                  rules_.transmitters_at(topology_.router(router)), "transmitter");
      check_ports(router, measured_.routers[router].receivers, rules_.receivers_at(topology_.router(router)),
                  "receiver");
    }
    measured_.link_wavelengths = spectrum_.lit();
    measured_.figures = Row::record({{"carried", carried / offered},
                                     {"carried_rate", carried},
                                     {"blocked", plan_.demands.size() - routed},
                                     {"virtual_hops", hops},
                                     {"switchings", hops - routed},
                                     {"most_hops", most_hops},
                                     {"tours", plan_.tours.size()},
                                     {"transmitters", transmitters},
                                     {"wavelength_links", wavelength_links},
                                     {"wavelengths", spectrum_.wavelengths_used()}});
    return std::move(measured_);
  }

 private:
  [[nodiscard]] std::string name(RouterId router) const { return quote(topology_.name(router)); }

  /// Whether the demand arrives.
  bool travel(const GroomedDemand& each, std::size_t position) {
    const auto fail = [&](const std::string& problem) {
      measured_.failures.add(fmt::format("demand {}: {}", demand_name(position), problem));
      return false;
    };
    if (rules_.single_hop && each.rides.size() > 1)
      return fail(fmt::format("rides {} tours, but the plan is single-hop", each.rides.size()));
    RouterId at = each.demand.source;
    for (const Ride& ride : each.rides) {
      const auto links = ridden_links(plan_, ride);
      if (ride.from != at)
        return fail(fmt::format("boards tour {} at {}, but is at {}", ride.tour, name(ride.from), name(at)));
      if (links.empty()) return fail(fmt::format("tour {} does not leave router {}", ride.tour, name(at)));
      if (!rules_.lighttours && links.size() != plan_.tours[ride.tour].links.size())
        return fail(
            fmt::format("boards tour {} midway at {}, which needs architecture g+", ride.tour, name(at)));
      if (&ride != &each.rides.front() && topology_.is_overloaded(at))
        return fail("changes tours at the overloaded router " + name(at));
      if (&ride != &each.rides.front()) ++measured_.routers[at].switchings;
      add_nodes_[ride.tour].insert(at);
      measured_.tour_load[ride.tour] += each.demand.rate;
      for (const LinkId link : links) measured_.link_load[link] += each.demand.rate;
      at = topology_.head(links.back());
    }
    return at == each.demand.target ||
           fail(fmt::format("ends at {} and not at {}", name(at), name(each.demand.target)));
  }

  void check_tour(std::size_t position) {
    const Tour& tour = plan_.tours[position];
    if (tour.links.empty()) return;
    const std::string user = fmt::format("tour {}", position);
    const auto fail = [&](const std::string& problem) { measured_.failures.add(user + ": " + problem); };
    std::set<RouterId> passed{topology_.tail(tour.links.front())};
    for (const LinkId link : tour.links) {
      spectrum_.light(link, tour.wavelength, user);
      if (link != tour.links.front() && topology_.is_overloaded(topology_.tail(link)))
        fail("passes through the overloaded router " + name(topology_.tail(link)));
      if (!passed.insert(topology_.head(link)).second)
        fail("passes router " + name(topology_.head(link)) + " twice");
    }
    if (!tour.wavelength && !rules_.conversion) fail("has no wavelength, and the plan has no conversion");
    if (is_overloaded(rules_.capacity, measured_.tour_load[position]))
      fail(fmt::format("carries {:.12g}, over the capacity of {:.12g}", measured_.tour_load[position],
                       rules_.capacity));
    if (!rules_.allows(tour.links.size(), length_km(topology_, tour.links)))
      fail(fmt::format("is too long, at {} and {:g} km", counted(tour.links.size(), "link"),
                       length_km(topology_, tour.links)));
    add_nodes_[position].insert(topology_.tail(tour.links.front()));
    for (const RouterId router : add_nodes_[position]) ++measured_.routers[router].transmitters;
    ++measured_.routers[topology_.head(tour.links.back())].receivers;
  }

  void check_ports(RouterId router, std::size_t used, std::size_t limit, std::string_view noun) {
    if (used > limit)
      measured_.failures.add(
          fmt::format("router {} needs {}, but has {}", name(router), counted(used, noun), limit));
  }

  const GroomPlan& plan_;
  const Topology& topology_;
  const GroomRules& rules_;
  TourMeasurement measured_;
  Spectrum spectrum_;
  std::vector<std::set<RouterId>> add_nodes_;
};

}  // namespace

TourMeasurement measure_tours(const GroomPlan& plan) { return TourMeter(plan).run(); }

std::span<const LinkId> ridden_links(const GroomPlan& plan, const Ride& ride) {
  const Path& links = plan.tours[ride.tour].links;
  return {std::ranges::find(links, ride.from, [&](LinkId link) { return plan.topology().tail(link); }),
          links.end()};
}

std::string demand_name(std::size_t position) { return fmt::format("d{}", position + 1); }

}  // namespace coppice
