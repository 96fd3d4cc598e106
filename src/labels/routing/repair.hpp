// Routes after a failure.
#pragma once
#include "demand/lsp.hpp"
#include "network/routes.hpp"

namespace coppice {

struct Rerouted {
  Lsps lsps;
  std::vector<std::size_t> kept;  ///< The position that each had.
  std::size_t unreachable = 0;    ///< Egresses that no path leads to any more.
};

/// An LSP that crosses a link that is down in `routes` takes the shortest paths that are left, whatever their
/// capacity. The others stay as they are.
Rerouted reroute(const Routes& routes, const Lsps& lsps);

}  // namespace coppice
