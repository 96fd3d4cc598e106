// Greedy tunnels (Solano's thesis, secs. 2.2 and 3.5.2).
#pragma once
#include <cstdint>

#include "labels/spelling.hpp"
#include "support/search.hpp"

namespace coppice {

enum class TunnelRule : std::uint8_t {
  kLongest,         ///< LSF: the longest run that two segments have free.
  kMostCongested,   ///< MCSF: the best tunnel that ends on the link that is free in the most segments.
  kMostProfitable,  ///< MPTF: the best tunnel anywhere. Riders may be extended upstream, which merges
                    ///< branches.
};

/// At the deadline, it returns the tunnels built so far.
Spelling build_tunnels(const Words& words, TunnelRule rule, const Deadline& deadline = Deadline(),
                       const Progress& progress = {});

}  // namespace coppice
