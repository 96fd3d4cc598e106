// Shortest-2-Shortest gives the same layout with its short cuts, without them, or with them from part way.
#include <gtest/gtest.h>

#include "grooming/s2s.hpp"
#include "harness/networks.hpp"

namespace coppice {
namespace {

GroomPlan crowded_plan(Random& random) {
  GroomPlan plan{
      .routes = std::make_shared<const Routes>(random_network(random, 9)),
      .rules = {.lighttours = random.below(2) == 0, .wavelengths = 1 + random.below(3), .capacity = 10}};
  if (random.below(2) == 0) plan.rules.transmitters = 1 + random.below(4);
  if (random.below(2) == 0) plan.rules.receivers = 1 + random.below(4);
  if (random.below(4) == 0) plan.rules.max_hops = 2;
  for (const Group& group : arbitrary_groups(random, plan.topology().router_count(), 60))
    plan.demands.push_back(
        {{group.source, group.receivers.front(), static_cast<double>(1 + random.below(8))}});
  mark_hopeless(plan);
  return plan;
}

TEST(S2sShortCuts, ChangeNothingButTheWork) {
  std::size_t plain_work = 0;
  std::size_t short_work = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const GroomPlan plan = crowded_plan(random);
    const S2sWeights weights{1, seed % 3 == 0 ? 1.0 : 1000.0};
    Layout plain(plan, seed % 2 == 0);
    Layout quick = plain;
    S2s slowly(plain, random);
    S2s quickly(quick, random);
    slowly.serve_all(weights, {}, SIZE_MAX);
    quickly.serve_all(weights, {}, seed % 5 == 0 ? 300 : 0);
    plain_work += slowly.work();
    short_work += quickly.work();
    for (std::uint32_t id = 0; id < plan.demands.size(); ++id) {
      ASSERT_TRUE(std::ranges::equal(plain.rides(id), quick.rides(id), [&](const Ride& a, const Ride& b) {
        return a.from == b.from && plain.tours()[a.tour].links == quick.tours()[b.tour].links;
      })) << seed;
    }
  }
  EXPECT_LT(short_work, plain_work);
}

}  // namespace
}  // namespace coppice
