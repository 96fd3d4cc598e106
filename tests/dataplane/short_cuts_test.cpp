// Each short cut through multicast gives the figures of forwarding every copy of a whole plan.
#include <fmt/core.h>

#include "dataplane/short_cuts/own_trees.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/change.hpp"

namespace coppice {
namespace {

std::shared_ptr<MulticastProblem> drawn_problem(Random& random, const Network& network, std::size_t groups) {
  return std::make_shared<MulticastProblem>(
      std::make_shared<const Routes>(network),
      stored_groups(arbitrary_groups(random, network.routers.size(), groups)));
}

void expect_same_figures(const MulticastMeasurement& quick, const MulticastMeasurement& plain) {
  for (const auto& [ours, theirs] :
       {std::pair(quick.figures(), plain.figures()), std::pair(quick.breakdown(), plain.breakdown())}) {
    for (const std::string& key : theirs.keys()) {
      if (key != "tree_metric") {
        EXPECT_EQ(ours[key], theirs[key]) << key;
      }
    }
  }
  EXPECT_NEAR(quick.traffic.tree_metric, plain.traffic.tree_metric, 1e-9 * plain.traffic.tree_metric);
  EXPECT_TRUE(std::ranges::equal(quick.link_load, plain.link_load));
  EXPECT_EQ(quick.failures.lines(), plain.failures.lines());
  EXPECT_EQ(quick.broken_limits.lines(), plain.broken_limits.lines());
}

TEST(Floods, AreCountedAsTheyWouldBeForwarded) {
  std::size_t storms = 0;
  std::size_t floods = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 45), 2);
    const Plan plan = plan_multicast(
        problem, choose(seed % 2 == 0 ? "mpss:m=8,k=2" : "mpss:m=24,k=1", multicast_schemes(), "scheme"));
    const MulticastMeasurement plain = measure_multicast(plan, {.short_cuts = false});
    expect_same_figures(measure_multicast(plan), plain);
    storms += plain.traffic.storms;
    floods += plain.traffic.storms == 0 && plain.traffic.link_copies > 4000 ? 1 : 0;
  }
  EXPECT_GT(storms, 3U);
  EXPECT_GT(floods, 3U);
}

TEST(Batches, AddUpToTheWholePlan) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 9), 15);
    problem->limits = {.max_entries = 9, .max_stretch = 1};
    const auto scheme = choose(seed % 2 == 0 ? "p2mp" : "p2mp:tree=reverse", multicast_schemes(), "scheme");
    const auto batch = [&](std::size_t first, std::size_t last) {
      return plan_some(*problem, scheme, problem->routes, last - first,
                       [&](std::size_t i) { return first + i; });
    };
    expect_same_figures(measure_in_batches(15, batch), measure_multicast(plan_multicast(problem, scheme)));
  }
  const std::string many = "multicast six-node --random-groups 10000 --scheme p2mp --capacity 9000";
  EXPECT_EQ(run_row(many)["state_max"], run_row(many + " --plan " + scratch_path("many.json"))["state_max"]);
}

TEST(OwnTrees, ChangeAsAWholeNewPlanWould) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 9), 6);
    const auto scheme = choose(seed % 2 == 0 ? "p2mp" : "p2mp:tree=reverse", multicast_schemes(), "scheme");
    const SchemePlan plan = plan_multicast(problem, scheme);
    const OwnTrees trees(plan);
    for (std::size_t draw = 0; draw < 4 && plan.topology().link_count() > 0; ++draw) {
      PerLink<bool> down(plan.topology().link_count());
      for (std::size_t left = 1 + draw / 2; left > 0; --left) {
        const LinkId link = link_id(random.below(down.size()));
        down[link] = down[reverse(link)] = true;
      }
      const auto [whole, rewrites] = ChangeStudy(problem, scheme, plan).repair(down);
      const MulticastMeasurement plain = measure_multicast(whole);
      const std::vector<std::size_t> crossing = trees.crossing(down);
      const OwnTrees::Change quick = trees.compare(down, crossing,
                                                   plan_some(*problem, scheme, whole.routes, crossing.size(),
                                                             [&](std::size_t i) { return crossing[i]; }));
      EXPECT_EQ(quick.rewrites.entries, rewrites.entries);
      EXPECT_EQ(quick.rewrites.ingress, rewrites.ingress);
      EXPECT_EQ(quick.cut_off, count_cut_off(plan, down));
      EXPECT_EQ(quick.unserved, plain.traffic.unreachable + plain.traffic.missed);
      EXPECT_TRUE(std::ranges::equal(quick.link_load, plain.link_load));
    }
  }
}

}  // namespace
}  // namespace coppice
