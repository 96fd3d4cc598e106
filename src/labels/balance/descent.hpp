// The search that paths and segment lists share; a path is a list of links. Each move draws a link by its
// term in the sum of loads.hpp and an LSP by its load there, takes that LSP off, and gives it the cheapest
// way that the mover finds. The sum is made sharper and sharper, several times over, and the best routing is
// kept.
#pragma once
#include <functional>
#include <vector>

#include "labels/balance/loads.hpp"

namespace coppice {

struct Mover {
  std::function<void(std::size_t lsp, const SegmentList&, std::vector<LinkShare>&)> footprint;
  /// Changes the list to one that may cost less than `price`, at the loads' prices.
  std::function<void(std::size_t lsp, double price, Random&, SegmentList&)> propose;
  /// The links that one move looks at, roughly.
  std::size_t work;
};

/// Starts from `home`, and returns to it each LSP that can go back within the peak. `loads` must be empty,
/// and ends with those of the lists returned.
std::vector<SegmentList> descend(const Topology& topology, const std::vector<SegmentList>& home,
                                 const Mover& mover, const SearchOptions& search, Loads& loads);

}  // namespace coppice
