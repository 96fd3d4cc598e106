#include "grooming/prospects.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <queue>
#include <tuple>

namespace coppice {

// Backwards from the destination, by the way whose fullest tour is emptiest. A router is reached either by
// free fibres, on which a tour could start, or as a place where traffic can set out.
bool has_prospect(const Layout& layout, RouterId destination) {
  const Topology& topology = layout.topology();
  PerRouter<std::array<double, 2>> fullest(topology.router_count(), {INFINITY, INFINITY});
  using Reached = std::tuple<double, RouterId, bool>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> waiting;
  const auto reach = [&](RouterId router, bool by_fibre, double load) {
    if (load >= fullest[router][by_fibre ? 1 : 0]) return;
    fullest[router][by_fibre ? 1 : 0] = load;
    waiting.emplace(load, router, by_fibre);
  };
  const auto take_fibres = [&](RouterId router, double load) {
    for (const LinkId link : topology.links_into(router)) {
      if (std::ranges::any_of(layout.free_on(link), [](std::uint64_t bits) { return bits != 0; }))
        reach(topology.tail(link), true, load);
    }
  };
  PerRouter<double> smallest(topology.router_count(), HUGE_VAL);
  for (const std::uint32_t id : layout.waiting_for(destination)) {
    const Demand& demand = layout.demand(id);
    smallest[demand.source] = std::min(smallest[demand.source], demand.rate);
  }
  const double least = std::ranges::min(smallest);
  for (reach(destination, false, 0); !waiting.empty();) {
    const auto [load, router, by_fibre] = waiting.top();
    waiting.pop();
    if (load > fullest[router][by_fibre ? 1 : 0]) continue;
    if (!layout.rules().holds(load + least)) break;
    if (!by_fibre && layout.rules().holds(load + smallest[router])) return true;
    if (by_fibre && layout.has_transmitter(router)) reach(router, false, load);
    if (by_fibre || layout.has_receiver(router)) take_fibres(router, load);
    if (by_fibre) continue;
    for (const std::uint32_t tour : layout.tours_into(router)) {
      const Layout::OpenTour& open = layout.tours()[tour];
      const double most = std::max(load, open.load);
      if (layout.rules().lighttours) reach(open.start, true, most);
      for (const LinkId link : open.links) {
        if (layout.can_board(tour, topology.tail(link))) reach(topology.tail(link), false, most);
      }
    }
  }
  return false;
}

}  // namespace coppice
