#include "dataplane/optical/bursts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/text.hpp"

namespace coppice {
namespace {

/// In one slot: the request on the link into each visit.
using Occupancy = std::map<std::uint32_t, std::size_t>;

struct Outputs {
  int passed = 0;
  int added = 0;

  [[nodiscard]] BurstOperation operation() const {
    if (added > 0) return added > 1 ? BurstOperation::kTwoAdd : BurstOperation::kAdd;
    if (passed > 0) return passed > 1 ? BurstOperation::kSplit : BurstOperation::kContinue;
    return BurstOperation::kOnlyTap;
  }
};

class BurstRun {
 public:
  BurstRun(const LightPlan& plan, const LightTree& tree, Problems& problems)
      : plan_(plan), tree_(tree), problems_(problems), heard_(tree.requests.size()) {}

  std::vector<BurstStep> run() {
    std::map<std::uint32_t, Occupancy> slots;
    for (std::size_t request = 0; request < tree_.requests.size(); ++request) {
      for (const Burst& burst : tree_.requests[request].bursts) {
        for (const std::uint32_t slot : burst.slots) occupy(request, burst, slot, slots[slot]);
      }
    }
    for (const auto& [slot, occupancy] : slots) switch_slot(slot, occupancy);
    for (std::size_t request = 0; request < tree_.requests.size(); ++request) check_rate(request);
    return std::move(steps_);
  }

 private:
  void fail(std::size_t request, const std::string& problem) {
    problems_.add(fmt::format("flow {}: {}", quote(tree_.requests[request].group.name), problem));
  }
  [[nodiscard]] std::string name(std::uint32_t visit) const {
    return quote(plan_.topology().name(tree_.visits[visit].router));
  }

  void occupy(std::size_t request, const Burst& burst, std::uint32_t slot, Occupancy& occupancy) {
    if (slot >= plan_.slots)
      fail(request, fmt::format("uses slot {}, but a wavelength has {}", slot, counted(plan_.slots, "slot")));
    for (const std::uint32_t visit : burst.visits) {
      const auto [held, fresh] = occupancy.emplace(visit, request);
      if (fresh) continue;
      fail(request, fmt::format("meets {} on the fibre from {} to {} in slot {}",
                                quote(tree_.requests[held->second].group.name),
                                name(tree_.visits[visit].parent), name(visit), slot));
    }
  }

  void switch_slot(std::uint32_t slot, const Occupancy& occupancy) {
    std::map<std::uint32_t, Outputs> active;
    for (const auto& [visit, request] : occupancy) {
      active.try_emplace(visit);
      std::vector<std::uint32_t>& heard = heard_[request][tree_.visits[visit].router];
      if (heard.empty() || heard.back() != slot) heard.push_back(slot);
      const std::uint32_t parent = tree_.visits[visit].parent;
      const auto input = occupancy.find(parent);
      if (input != occupancy.end() && input->second == request) {
        ++active[parent].passed;
      } else if (tree_.visits[parent].router == tree_.requests[request].group.source) {
        ++active[parent].added;
      } else {
        fail(request, fmt::format("leaves router {} in slot {} without having arrived", name(parent), slot));
      }
    }
    for (const auto& [visit, outputs] : active) steps_.push_back({slot, visit, outputs.operation()});
  }

  /// A receiver that hears nothing at all is missed or unreachable, which the meter tells apart.
  void check_rate(std::size_t request) {
    const Group& group = tree_.requests[request].group;
    for (const RouterId receiver : group.receivers) {
      const std::size_t slots = heard_[request][receiver].size();
      if (slots == 0 || slots >= slots_needed(group.rate)) continue;
      fail(request, fmt::format("router {} hears {} of its {}", quote(plan_.topology().name(receiver)), slots,
                                counted(slots_needed(group.rate), "slot")));
    }
  }

  const LightPlan& plan_;
  const LightTree& tree_;
  Problems& problems_;
  std::vector<std::map<RouterId, std::vector<std::uint32_t>>> heard_;
  std::vector<BurstStep> steps_;
};

}  // namespace

std::vector<BurstStep> run_bursts(const LightPlan& plan, const LightTree& tree, Problems& problems) {
  return BurstRun(plan, tree, problems).run();
}

Visits footprint(const LightTree& tree, const GroomedRequest& request, std::vector<std::uint32_t>& origins) {
  std::map<std::uint32_t, std::uint32_t> positions;
  for (const Burst& burst : request.bursts) {
    if (burst.slots.empty()) continue;
    for (const std::uint32_t visit : burst.visits) positions.emplace(visit, 0);
  }
  Visits part{{request.group.source}};
  origins = {positions.empty() ? 0 : tree.visits[positions.begin()->first].parent};
  for (auto& [visit, position] : positions) {
    const auto parent = positions.find(tree.visits[visit].parent);
    position = narrow(part.size());
    part.push_back(tree.visits[visit]);
    part.back().parent = parent == positions.end() ? 0 : parent->second;
    origins.push_back(visit);
  }
  return part;
}

}  // namespace coppice
