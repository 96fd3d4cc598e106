// The 2-connected blocks of the routers that a source's packets may pass. Two links are in one block if a
// cycle holds both, so a bridge is a block by itself, and blocks meet at cut routers.
#pragma once
#include <cstdint>
#include <vector>

#include "network/routes.hpp"

namespace coppice {

struct Blocks {
  static constexpr std::uint32_t kNone = UINT32_MAX;
  struct Block {
    RouterId root;  ///< Every path from the source enters the block here.
    bool is_bridge;
  };

  std::vector<Block> all;
  /// Alike in both directions. kNone for a link that is down or out of reach, or that has an end other than
  /// the source which does not forward.
  PerLink<std::uint32_t> of;
};

/// By Hopcroft and Tarjan's depth-first search, in linear time. Every link must be two-way.
Blocks find_blocks(const Routes& routes, RouterId source);

}  // namespace coppice
