// Runs a groomed light-tree slot by slot, and says which of the 2-STCg node's five operations each visit
// does (Fernández's thesis, sec. 3.3.1).
#pragma once
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "plan/light_tree.hpp"
#include "support/problems.hpp"

namespace coppice {

enum class BurstOperation : std::uint8_t { kOnlyTap, kContinue, kSplit, kAdd, kTwoAdd };
inline constexpr std::array<std::string_view, 5> kBurstOperationNames{
    "only tap", "tap and continue", "tap and 2-split", "tap and add", "tap and 2-add"};

struct BurstStep {
  std::uint32_t slot;
  std::uint32_t visit;
  BurstOperation operation;
};

/// Every visit that receives or adds a burst, by slot and then by visit. Adds to `problems` for two bursts
/// on a link at once, a burst that appears from nowhere, and a receiver that hears too few slots.
std::vector<BurstStep> run_bursts(const LightPlan& plan, const LightTree& tree, Problems& problems);

/// The part of a tree that a request's bursts light, as a tree from its source. `origins` gets the position
/// in `tree` of each of its visits.
Visits footprint(const LightTree& tree, const GroomedRequest& request, std::vector<std::uint32_t>& origins);

}  // namespace coppice
