// Entries that only swap a label, each followed once and laid out in the order that packets meet them. A
// packet then crosses a run of them without waiting for a table in another part of memory at each hop.
#pragma once
#include <cstdint>

#include "plan/plan.hpp"

namespace coppice {

class SwapChains {
 public:
  /// For an entry that only swaps, to a label that has an entry: its link, and that entry's step. For any
  /// other: kNoLink, and its position in its table.
  struct Step {
    LinkId link;
    std::uint32_t next;
  };

  /// Holds nothing for tables in the interface space, or so large that few entries would be met twice.
  explicit SwapChains(const Plan& plan);

  [[nodiscard]] bool empty() const { return steps_.empty(); }
  [[nodiscard]] Step first(RouterId router, std::size_t position) const {
    return steps_[places_[first_[router] + position]];
  }
  [[nodiscard]] Step next(Step step) const { return steps_[step.next]; }

 private:
  PerRouter<std::size_t> first_;  ///< In `places_`.
  Buffer<std::uint32_t> places_;  ///< Each entry's step.
  Buffer<Step> steps_;
};

}  // namespace coppice
