// Fast reroute for BIER. A port's backup tunnels the packet, header and all, to a router further along the
// paths of its bits, which reads the header as if the packet had come the usual way.
#pragma once
#include "repair/unicast_repairs.hpp"

namespace coppice {

/// Gives backups to each of a router's ports, if there are BIFTs. A bit goes to the first router on its path
/// that a repair reaches: the neighbour, or under node protection the next-next hop. It only ever moves on,
/// so none loops.
void add_bier_backups(const Topology& topology, RouterId router, UnicastRepairs& repairs, Tables& all);

}  // namespace coppice
