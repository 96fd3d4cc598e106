// How a network hangs together.
#pragma once
#include <vector>

#include "network/topology.hpp"

namespace coppice {

/// Pairs of routers with a link between them, whatever its direction.
std::size_t count_adjacent_pairs(const Topology& topology);
/// Parts with no link between them, whatever its direction. A lone router is one.
std::size_t count_components(const Topology& topology);

/// Where random demands start and end, in index order: the edge routers of the largest part whose routers all
/// reach each other, or all its routers if the network has no edge routers. Warns if some are left out, and
/// throws InputError if fewer than two remain.
std::vector<RouterId> demand_endpoints(const Topology& topology, const Warn& warn);

/// `endpoints` by site. An edge router's site is its nearest core router; any other is a site of its own.
std::vector<std::vector<RouterId>> group_by_site(const Topology& topology,
                                                 const std::vector<RouterId>& endpoints);

}  // namespace coppice
