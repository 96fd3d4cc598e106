// The provider aggregation model of Fernández's thesis (Fig. 4.3): each core router X gains aggregation
// routers X.pa1 and X.pa2, and edge routers X.peN that are linked to both.
#pragma once
#include <cstddef>
#include <string_view>

#include "network/network.hpp"

namespace coppice {

/// Gives each site one edge router and shares the rest by largest remainder, in proportion to the router
/// attribute `weight`, or equally if that is empty. Throws InputError if there are fewer than sites.
void add_edge_routers(Network& network, std::size_t count, std::string_view weight, const Warn& warn);

}  // namespace coppice
