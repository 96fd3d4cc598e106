// Greedy tunnels (Solano's thesis, secs. 2.2 and 3.5.2). They are chosen on routes alone, whatever the label
// space.
//
// A link of a segment is free while it rides no tunnel. When a tunnel is built, every segment that has its
// last two links free rides the longest tail of it that it has free. A tunnel's profit is what its riders
// save, one label for each link ridden but the last, less its own labels that do not exist yet.
#pragma once
#include <cstdint>

#include "labels/spelling.hpp"

namespace coppice {

enum class TunnelRule : std::uint8_t {
  kLongest,         ///< LSF: the longest run that two segments have free.
  kMostCongested,   ///< MCSF: the best tunnel that ends on the link that is free in the most segments.
  kMostProfitable,  ///< MPTF: the best tunnel anywhere. Riders may be extended upstream, which merges
                    ///< branches.
};

Spelling build_tunnels(const Words& words, TunnelRule rule);

}  // namespace coppice
