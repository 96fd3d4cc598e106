#include "lighttree/burst_grooming.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace coppice {
namespace {

/// Which slots are taken on the link into each visit of one tree.
class Frame {
 public:
  Frame(std::size_t visits, std::size_t slots) : slots_(slots), taken_(visits * slots) {}

  /// The lowest slots that are free on all these links. False, with nothing taken, if there are too few.
  bool take(Burst& burst, std::size_t count) {
    for (std::uint32_t slot = 0; slot < slots_ && burst.slots.size() < count; ++slot) {
      if (std::ranges::none_of(burst.visits,
                               [&](std::uint32_t visit) -> bool { return taken_[visit * slots_ + slot]; }))
        burst.slots.push_back(slot);
    }
    if (burst.slots.size() < count) return false;
    for (const std::uint32_t visit : burst.visits) {
      for (const std::uint32_t slot : burst.slots) taken_[visit * slots_ + slot] = true;
    }
    return true;
  }

 private:
  std::size_t slots_;
  std::vector<bool> taken_;
};

}  // namespace

std::vector<RouterId> reachable_receivers(const Routes& routes, const Group& group) {
  std::vector<RouterId> reached = group.receivers;
  const auto paths = routes.from(group.source);
  std::erase_if(reached, [&](RouterId receiver) { return !paths->reaches(receiver); });
  return reached;
}

bool BurstGrooming::find_footprint(const Load& load, std::uint32_t top, std::span<const RouterId> reached,
                                   std::size_t slots, std::size_t limit) {
  const std::uint32_t end = load.stops[top].end;
  if (end - top <= reached.size()) return false;
  ++searches_;
  lit_.clear();
  for (const RouterId receiver : reached) {
    auto shallowest =
        std::ranges::lower_bound(load.by_router, receiver, {}, [](const auto& each) { return each.first; });
    for (;; ++shallowest) {
      if (shallowest == load.by_router.end() || shallowest->first != receiver) return false;
      if (shallowest->second > top && shallowest->second < end) break;
    }
    for (std::uint32_t at = shallowest->second; at != top && lit_in_[at] != searches_;
         at = load.stops[at].parent) {
      if (load.stops[at].slots + slots > plan_.slots || lit_.size() + 1 >= limit) return false;
      lit_in_[at] = searches_;
      lit_.push_back(at);
    }
  }
  return true;
}

void BurstGrooming::add(std::size_t tree, const Group& group, Footprint footprint) {
  for (const std::uint32_t visit : footprint)
    loads_[tree].stops[visit].slots += narrow(slots_needed(group.rate));
  loads_[tree].footprints.push_back(std::move(footprint));
  plan_.trees[tree].requests.push_back({group});
}

bool BurstGrooming::join(const Group& group, std::span<const RouterId> reached) {
  const std::size_t slots = slots_needed(group.rate);
  Footprint best;
  std::size_t fewest = SIZE_MAX;
  std::size_t best_tree = 0;
  for (const Tops& block : tops_[group.source]) {
    std::uint64_t covering = UINT64_MAX >> (64 - block.tops.size());
    for (std::size_t i = 0; i < reached.size() && covering != 0; ++i)
      covering &= block.below[index(reached[i]) % 64];
    // Each receiver takes a link, so no later tree can beat one that takes no more.
    for (; covering != 0 && fewest > reached.size(); covering &= covering - 1) {
      const auto [tree, top] = block.tops[static_cast<std::size_t>(std::countr_zero(covering))];
      if (!find_footprint(loads_[tree], top, reached, slots, fewest)) continue;
      best = lit_;
      fewest = best.size();
      best_tree = tree;
    }
  }
  if (fewest == SIZE_MAX) return false;
  std::ranges::sort(best);
  add(best_tree, group, std::move(best));
  return true;
}

void BurstGrooming::open_newest() {
  const LightTree& tree = plan_.trees.back();
  const auto count = narrow(tree.visits.size());
  Load& load = loads_.emplace_back();
  for (std::uint32_t at = 0; at < count; ++at) {
    const std::uint32_t parent = at == 0 ? 0 : tree.visits[at].parent;
    load.stops.push_back({parent, at == 0 ? 0 : load.stops[parent].depth + 1, 0, at + 1});
    load.by_router.emplace_back(tree.visits[at].router, at);
  }
  std::ranges::stable_sort(load.by_router, {}, [&](const auto& each) {
    return std::pair(each.first, load.stops[each.second].depth);
  });
  std::vector<std::uint64_t> below(count);
  for (std::uint32_t at = count; --at > 0;) {
    const std::uint32_t parent = load.stops[at].parent;
    load.stops[parent].end = std::max(load.stops[parent].end, load.stops[at].end);
    below[parent] |= below[at] | std::uint64_t{1} << index(tree.visits[at].router) % 64;
  }
  for (std::uint32_t at = 0; at < count; ++at) {
    std::vector<Tops>& blocks = tops_[tree.visits[at].router];
    if (blocks.empty() || blocks.back().tops.size() == 64) blocks.emplace_back();
    for (std::uint64_t bits = below[at]; bits != 0; bits &= bits - 1)
      blocks.back().below[static_cast<std::size_t>(std::countr_zero(bits))] |= std::uint64_t{1}
                                                                               << blocks.back().tops.size();
    blocks.back().tops.push_back({narrow(loads_.size() - 1), at});
  }
  lit_in_.resize(std::max<std::size_t>(lit_in_.size(), count));
  Footprint all(count - 1);
  std::iota(all.begin(), all.end(), 1);
  add(loads_.size() - 1, tree.group, std::move(all));
}

void BurstGrooming::assign_slots() {
  for (std::size_t tree = 0; tree < loads_.size(); ++tree)
    coppice::assign_slots(plan_.trees[tree], loads_[tree].footprints, plan_.slots);
}

// Requests take their slots from the root down. All that are already placed and that meet one branch of a
// request then cross that branch's first link, so room on each link is enough. A request that leaves its
// source by two branches may find no slot free on both, and is then added on each at a different time.
void assign_slots(LightTree& tree, std::span<const Footprint> footprints, std::size_t slots) {
  const auto top = [&](std::size_t request) {
    return footprints[request].empty() ? 0 : tree.visits[footprints[request].front()].parent;
  };
  std::vector<std::size_t> order(footprints.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, top);
  Frame frame(tree.visits.size(), slots);
  for (const std::size_t request : order) {
    std::vector<Burst>& bursts = tree.requests[request].bursts;
    const std::size_t count = slots_needed(tree.requests[request].group.rate);
    bursts = {{{}, footprints[request]}};
    if (frame.take(bursts.front(), count)) continue;
    bursts.clear();
    for (const std::uint32_t visit : footprints[request]) {
      if (tree.visits[visit].parent == top(request)) bursts.emplace_back();
      bursts.back().visits.push_back(visit);
    }
    for (Burst& branch : bursts) frame.take(branch, count);
  }
}

}  // namespace coppice
