// Maximally redundant trees (RFC 7811 sec. 4): two trees from a source, whose routes to any one router share
// only the links and routers that every route to it must.
//
// The routers of each 2-connected block are put in a line with the block's root at both ends, so that each
// has a neighbour on either side. One tree only rises along the line and the other only falls: they reach a
// router from opposite sides, and cannot meet before it. The line is built from ears. The RFC takes them from
// a depth-first search, which ignores metrics; here they are shortest paths, taken nearest the source first,
// which keeps both trees short.
#pragma once
#include <array>

#include "network/routes.hpp"

namespace coppice {

/// The rising tree and the falling one. Each reaches all that the source does. Every link must be two-way.
std::array<PathTree, 2> redundant_trees(const Routes& routes, RouterId source);

}  // namespace coppice
