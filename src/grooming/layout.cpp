#include "grooming/layout.hpp"

#include <algorithm>
#include <map>
#include <ranges>

namespace coppice {
namespace {

std::shared_ptr<const std::vector<double>> weights_of(const GroomPlan& plan) {
  std::vector<double> rates;
  rates.reserve(plan.demands.size());
  for (const GroomedDemand& each : plan.demands) rates.push_back(each.reason.empty() ? each.demand.rate : 0);
  const RateWeights weigh(rates);
  for (double& rate : rates) rate = weigh(rate);
  return std::make_shared<const std::vector<double>>(std::move(rates));
}

}  // namespace

Layout::Layout(const GroomPlan& plan, bool coloured)
    : plan_(&plan),
      weights_(weights_of(plan)),
      coloured_(coloured),
      words_(coloured ? (plan.rules.wavelengths + 63) / 64 : 1),
      rides_(plan.demands.size()),
      tours_into_(topology().router_count()),
      starts_into_(topology().router_count()),
      waiting_(topology().router_count()),
      transmitters_left_(topology().router_count()),
      receivers_left_(topology().router_count()),
      lit_(topology().link_count()),
      free_(topology().link_count() * words_) {
  for (const RouterId router : topology().routers()) {
    transmitters_left_[router] = static_cast<std::int64_t>(
        std::min<std::size_t>(rules().transmitters_at(topology().router(router)), INT64_MAX));
    receivers_left_[router] = static_cast<std::int64_t>(
        std::min<std::size_t>(rules().receivers_at(topology().router(router)), INT64_MAX));
  }
  for (const LinkId link : topology().links()) {
    for (std::size_t bit = 0; bit < (coloured ? rules().wavelengths : 1); ++bit)
      free_[index(link) * words_ + bit / 64] |= std::uint64_t{1} << bit % 64;
  }
  for (std::uint32_t id = 0; id < rides_.size(); ++id) {
    if (!plan.demands[id].reason.empty()) continue;
    waiting_[demand(id).target].push_back(id);
    score_.unrouted_weight += weight(id);
    ++score_.unrouted;
  }
}

bool Layout::can_board(std::uint32_t tour, RouterId router) const {
  return (rules().lighttours && has_transmitter(router)) ||
         std::ranges::count(tours_[tour].add_nodes, router) > 0;
}

void Layout::open_to(std::uint32_t tour, std::span<std::uint64_t> wavelengths) const {
  std::ranges::fill(wavelengths, UINT64_MAX);
  for (const LinkId link : tours_[tour].links) {
    for (std::size_t word = 0; word < words_; ++word) wavelengths[word] &= free_on(link)[word];
  }
  wavelengths[tours_[tour].wavelength / 64] |= std::uint64_t{1} << tours_[tour].wavelength % 64;
}

/// Takes all that a tour holds, or with a sign of -1 gives it back.
void Layout::account(std::uint32_t tour, int sign) {
  const OpenTour& open = tours_[tour];
  if (open.links.empty()) return;
  const auto step = static_cast<std::size_t>(sign);
  for (const LinkId link : open.links) {
    lit_[link] += step;
    std::uint64_t& word = free_[index(link) * words_ + open.wavelength / 64];
    if (coloured_) {
      word ^= std::uint64_t{1} << open.wavelength % 64;
    } else {
      word = lit_[link] < rules().wavelengths ? 1 : 0;
    }
  }
  for (const RouterId router : open.add_nodes) transmitters_left_[router] -= sign;
  const RouterId end = topology().head(open.links.back());
  receivers_left_[end] -= sign;
  score_.transmitters += step * open.add_nodes.size();
  score_.wavelength_links += step * open.links.size();
  if (sign > 0) {
    tours_into_[end].push_back(tour);
    starts_into_[end].push_back(open.start);
  } else {
    const auto place = std::ranges::find(tours_into_[end], tour);
    starts_into_[end].erase(starts_into_[end].begin() + (place - tours_into_[end].begin()));
    tours_into_[end].erase(place);
  }
}

void Layout::remember(std::uint32_t tour) {
  if (is_changed_[tour]) return;
  is_changed_[tour] = true;
  changed_tours_.push_back(tour);
  old_tours_[tour] = tours_[tour];
}

template <class Change>
void Layout::reshape(std::uint32_t tour, Change change) {
  remember(tour);
  account(tour, -1);
  change(tours_[tour]);
  if (!tours_[tour].links.empty()) tours_[tour].start = topology().tail(tours_[tour].links.front());
  account(tour, 1);
}

std::uint32_t Layout::add_tour(std::span<const LinkId> links, std::size_t wavelength) {
  while (!free_places_.empty() && !tours_[free_places_.back()].links.empty()) free_places_.pop_back();
  if (free_places_.empty()) {
    free_places_.push_back(narrow(tours_.size()));
    tours_.emplace_back();
    old_tours_.emplace_back();
    is_changed_.push_back(false);
  }
  const std::uint32_t tour = free_places_.back();
  free_places_.pop_back();
  lengthen(tour, links, wavelength);
  return tour;
}

void Layout::lengthen(std::uint32_t tour, std::span<const LinkId> links, std::size_t wavelength) {
  reshape(tour, [&](OpenTour& open) {
    open.links.insert(open.links.begin(), links.begin(), links.end());
    open.wavelength = wavelength;
    open.add_nodes.push_back(topology().tail(links.front()));
  });
}

void Layout::set_rides(std::uint32_t id, std::span<const Ride> rides) {
  std::vector<std::uint32_t>& waiting = waiting_[demand(id).target];
  if (rides_[id].empty() && !rides.empty()) {
    *std::ranges::find(waiting, id) = waiting.back();
    waiting.pop_back();
    score_.unrouted_weight = --score_.unrouted == 0 ? 0 : score_.unrouted_weight - weight(id);
  } else if (!rides_[id].empty() && rides.empty()) {
    waiting.push_back(id);
    ++score_.unrouted;
    score_.unrouted_weight += weight(id);
  }
  score_.hops += rides.size() - rides_[id].size();
  rides_[id].assign(rides.begin(), rides.end());
}

void Layout::route(std::uint32_t id, std::span<const Ride> rides) {
  changed_demands_.emplace_back(id, old_rides_.size());
  for (const auto& [tour, from] : rides) {
    remember(tour);
    OpenTour& open = tours_[tour];
    open.load += demand(id).rate;
    open.riders.push_back({id, from});
    if (std::ranges::count(open.add_nodes, from) > 0) continue;
    open.add_nodes.push_back(from);
    --transmitters_left_[from];
    ++score_.transmitters;
  }
  set_rides(id, rides);
}

void Layout::unroute(std::uint32_t id) {
  changed_demands_.emplace_back(id, old_rides_.size());
  for (const Ride& ride : rides_[id]) {
    old_rides_.push_back(ride);
    remember(ride.tour);
    std::vector<Rider>& riders = tours_[ride.tour].riders;
    *std::ranges::find(riders, id, &Rider::demand) = riders.back();
    riders.pop_back();
  }
  set_rides(id, {});
}

void Layout::tidy() {
  for (const std::uint32_t tour : changed_tours_) {
    if (tours_[tour].links.empty()) continue;
    reshape(tour, [&](OpenTour& open) {
      open.load = 0;
      for (const Rider& rider : open.riders) open.load += demand(rider.demand).rate;
      std::erase_if(open.add_nodes, [&](RouterId router) {
        return std::ranges::find(open.riders, router, &Rider::from) == open.riders.end();
      });
      const auto first = std::ranges::find_first_of(open.links, open.add_nodes, {},
                                                    [&](LinkId link) { return topology().tail(link); });
      open.links.erase(open.links.begin(), first);
      if (open.links.empty()) free_places_.push_back(tour);
    });
  }
}

void Layout::keep() {
  for (const std::uint32_t tour : changed_tours_) is_changed_[tour] = false;
  changed_tours_.clear();
  changed_demands_.clear();
  old_rides_.clear();
}

void Layout::undo() {
  for (const std::uint32_t tour : changed_tours_) account(tour, -1);
  for (const std::uint32_t tour : changed_tours_) {
    std::swap(tours_[tour], old_tours_[tour]);
    account(tour, 1);
    if (tours_[tour].links.empty() && !old_tours_[tour].links.empty()) free_places_.push_back(tour);
  }
  for (const auto& [id, first_ride] : std::views::reverse(changed_demands_)) {
    set_rides(id, std::span(old_rides_).subspan(first_ride));
    old_rides_.resize(first_ride);
  }
  keep();
}

const char* Layout::why_left(const Demand& left) const {
  const auto takes_it = [&](const OpenTour& tour) {
    return !tour.links.empty() && rules().holds(tour.load + left.rate);
  };
  const auto leaves_source = [&](const OpenTour& tour) {
    return takes_it(tour) && std::ranges::count(tour.add_nodes, left.source) > 0;
  };
  if (!has_transmitter(left.source) && std::ranges::none_of(tours_, leaves_source))
    return "its source has no transmitter left";
  if (!has_receiver(left.target) && std::ranges::none_of(tours_into_[left.target], [&](std::uint32_t tour) {
        return takes_it(tours_[tour]);
      }))
    return "its target has no receiver left";
  return "no way was found with a wavelength, ports and room left";
}

void Layout::write(GroomPlan& plan) const {
  std::vector<std::uint32_t> positions(tours_.size(), kNoTour);
  plan.tours.clear();
  for (std::uint32_t id = 0; id < rides_.size(); ++id) {
    GroomedDemand& each = plan.demands[id];
    each.rides = rides_[id];
    if (each.rides.empty() && each.reason.empty()) each.reason = why_left(each.demand);
    for (Ride& ride : each.rides) {
      if (positions[ride.tour] == kNoTour) {
        positions[ride.tour] = narrow(plan.tours.size());
        plan.tours.push_back({tours_[ride.tour].links});
        if (coloured_) plan.tours.back().wavelength = tours_[ride.tour].wavelength;
      }
      ride.tour = positions[ride.tour];
    }
  }
}

void mark_hopeless(GroomPlan& plan) {
  const Topology& topology = plan.topology();
  PerLink<bool> too_long(topology.link_count());
  for (const LinkId link : topology.links())
    too_long[link] = !plan.rules.allows(1, length_km(topology, {&link, 1}));
  std::map<RouterId, std::vector<GroomedDemand*>> by_source;
  for (GroomedDemand& each : plan.demands) by_source[each.demand.source].push_back(&each);
  for (const auto& [source, demands] : by_source) {
    const PathTree within_reach = shortest_paths(topology, source, too_long);
    for (GroomedDemand* each : demands) {
      if (!plan.routes->from(source)->reaches(each->demand.target)) {
        each->reason = "no path leads to its target";
      } else if (!within_reach.reaches(each->demand.target)) {
        each->reason = "every path has a link longer than --max-km";
      } else if (!plan.rules.holds(each->demand.rate)) {
        each->reason = "its rate is over a wavelength's --capacity";
      }
    }
  }
}

}  // namespace coppice
