// The index of lit trees, against trying every visit of every tree.
#include "lighttree/burst_grooming.hpp"

#include <gtest/gtest.h>

#include <set>

#include "harness/networks.hpp"
#include "lighttree/trees.hpp"

namespace coppice {
namespace {

using Lit = std::set<std::uint32_t>;

/// The visits on the way from `top` to the nearest visit of each receiver, if all are below it.
std::optional<Lit> lit_from(const Visits& visits, std::uint32_t top, const std::vector<RouterId>& receivers) {
  Lit all;
  for (const RouterId receiver : receivers) {
    std::optional<Lit> nearest;
    for (std::uint32_t visit = top + 1; visit < visits.size(); ++visit) {
      if (visits[visit].router != receiver) continue;
      Lit way;
      std::uint32_t at = visit;
      for (; at > top; at = visits[at].parent) way.insert(at);
      if (at == top && (!nearest || way.size() < nearest->size())) nearest = way;
    }
    if (!nearest) return std::nullopt;
    all.merge(*nearest);
  }
  return all;
}

TEST(BurstGrooming, JoinsTheOldestTreeThatTakesFewestLinks) {
  std::size_t joined = 0;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    LightPlan plan{.routes = std::make_shared<const Routes>(random_network(random, seed < 6 ? 6 : 90))};
    plan.slots = 2;
    BurstGrooming grooming(plan);
    std::vector<std::vector<std::size_t>> taken;
    for (Group group : arbitrary_groups(random, plan.topology().router_count(), 250)) {
      group.receivers.resize(std::min(group.receivers.size(), 1 + random.below(6)));
      const std::vector<RouterId> reached = reachable_receivers(*plan.routes, group);
      const std::size_t slots = slots_needed(group.rate);
      std::optional<Lit> best;
      std::size_t best_tree = 0;
      for (std::size_t tree = 0; tree < plan.trees.size(); ++tree) {
        const Visits& visits = plan.trees[tree].visits;
        for (std::uint32_t top = 0; top < visits.size(); ++top) {
          const auto lit = visits[top].router == group.source ? lit_from(visits, top, reached) : std::nullopt;
          const auto is_full = [&](std::uint32_t visit) { return taken[tree][visit] + slots > plan.slots; };
          if (!lit || (best && lit->size() >= best->size()) || std::ranges::any_of(*lit, is_full)) continue;
          best = lit;
          best_tree = tree;
        }
      }

      ASSERT_EQ(grooming.join(group, reached), best.has_value()) << seed;
      if (best) {
        ++joined;
        ASSERT_EQ(plan.trees[best_tree].requests.back().group.name, group.name) << seed;
        for (const std::uint32_t visit : *best) taken[best_tree][visit] += slots;
      } else if (const auto visits = binary_tree(*plan.routes, group)) {
        plan.trees.push_back({group, *visits});
        grooming.open_newest();
        taken.emplace_back(visits->size(), slots);
      }
    }
  }
  EXPECT_GT(joined, 100U);
}

}  // namespace
}  // namespace coppice
