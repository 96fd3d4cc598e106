// Redundant trees against brute force, and live-live as users run it.
#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/redundant/redundant_trees.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

/// With bridges, cut routers, parallel links, uneven directions, edge routers and sometimes several parts.
Network two_way_network(Random& random, std::size_t most_routers) {
  Network network = random_network(random, most_routers);
  std::erase_if(network.links, [](const Link& link) { return !link.backward; });
  return random.below(4) == 0 ? random_roles(random, network) : network;
}

std::string route_names(const Topology& topology, const PathTree& tree, const std::string& target) {
  std::vector<LinkId> links;
  tree.path_to(router(topology, target), links);
  std::string text = topology.name(tree.root());
  for (const LinkId link : links) text += topology.name(topology.head(link));
  return text;
}

void expect_only_unavoidable_sharing(const Routes& routes, RouterId source) {
  const Topology& topology = routes.topology();
  const auto trees = redundant_trees(routes, source);
  const auto reaches_without = [&](std::span<const LinkId> links, RouterId receiver) {
    PerLink<bool> closed(topology.link_count());
    for (const LinkId link : topology.links()) closed[link] = !routes.is_open(link);
    for (const LinkId link : links) closed[link] = closed[reverse(link)] = true;
    return shortest_paths(topology, source, closed).reaches(receiver);
  };
  for (const RouterId receiver : topology.routers()) {
    const bool reachable = reaches_without({}, receiver);
    ASSERT_EQ(trees[0].reaches(receiver), reachable);
    ASSERT_EQ(trees[1].reaches(receiver), reachable);
    if (!reachable) continue;
    std::array<std::vector<LinkId>, 2> paths;
    for (std::size_t i = 0; i < 2; ++i) {
      trees[i].path_to(receiver, paths[i]);
      for (const LinkId link : paths[i]) {
        ASSERT_TRUE(routes.is_open(link));
        ASSERT_TRUE(topology.tail(link) == source || topology.forwards(topology.tail(link)));
      }
    }
    for (const LinkId first : paths[0]) {
      for (const LinkId second : paths[1]) {
        const bool same_link = first == second || first == reverse(second);
        ASSERT_FALSE(same_link && reaches_without({&first, 1}, receiver));
        const RouterId met = topology.head(first);
        if (met != topology.head(second) || met == receiver) continue;
        ASSERT_FALSE(reaches_without(topology.ports(met), receiver));
      }
    }
  }
}

TEST(RedundantTrees, GoRoundARingBothWaysAndShareItsBridge) {
  //  a - b - c - e
  //   \     /
  //      d
  const Routes routes(make_network("a-b b-c c-d:2 d-a c-e"));
  const Topology& net = routes.topology();
  const auto trees = redundant_trees(routes, router(net, "a"));
  EXPECT_EQ(route_names(net, trees[0], "e"), "abce");
  EXPECT_EQ(route_names(net, trees[1], "e"), "adce");
  EXPECT_EQ(route_names(net, trees[0], "d"), "abcd");
  EXPECT_EQ(route_names(net, trees[1], "d"), "ad");
}

TEST(RedundantTrees, ShareOnlyWhatEveryRouteMust) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const Network network = two_way_network(random, 12);
    PerLink<bool> down(2 * network.links.size());
    if (seed % 3 == 0 && !down.empty()) {
      const LinkId link = link_id(random.below(down.size()));
      down[link] = down[reverse(link)] = true;
    }
    const Routes routes(network, down);
    for (int draw = 0; draw < 3; ++draw) {
      ASSERT_NO_FATAL_FAILURE(
          expect_only_unavoidable_sharing(routes, router_id(random.below(network.routers.size()))))
          << "seed " << seed;
    }
  }
}

TEST(RedundantTrees, StayApartWhenManyEarsGoInAtOnePlace) {
  // Each rung is an ear beside the root, and halves the room that is left there.
  std::string fan = "s-r0";
  for (int i = 1; i < 150; ++i) fan += fmt::format(" s-r{0}:{0} r{0}-r{1}:1000", i, i - 1);
  const Routes routes(make_network(fan));
  expect_only_unavoidable_sharing(routes, router(routes.topology(), "s"));
}

TEST(LiveLive, DeliversTwoCopiesAndOneUnderAnyFailureThatLeavesAPath) {
  std::size_t kept = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto routes = std::make_shared<const Routes>(two_way_network(random, 10));
    const auto problem = std::make_shared<MulticastProblem>(
        routes, stored_groups(arbitrary_groups(random, routes->topology().router_count(), 6)));
    Plan plan = plan_multicast(problem, choose("live-live", multicast_schemes(), "scheme"));
    plan.parameters.protect = Protection::kNode;
    plan.each_flow([](std::size_t, const Flow& flow) { EXPECT_EQ(flow.copies, 2U); });
    const MulticastMeasurement measured = measure_multicast(plan);
    ASSERT_EQ(measured.failures.lines(), std::vector<std::string>()) << "seed " << seed;
    EXPECT_EQ(figures(measured.figures(), "missed duplicates leaked loops"), "0 0 0 0") << "seed " << seed;
    const Exposure& exposure = measured.protection->exposure;
    EXPECT_EQ(exposure.kept, exposure.protectable) << "seed " << seed;
    EXPECT_EQ(exposure.duplicates + exposure.loops + measured.protection->backup_entries, 0U);
    kept += exposure.kept;
  }
  EXPECT_GT(kept, 1000U);
}

TEST(LiveLive, CountsTheRewritesOfEachTreeByItself) {
  // With a-b down, the rising tree trades its entry at b for one at d. Both keep theirs at c.
  const Row row = run_row(fmt::format("multicast {} --groups {} --scheme live-live --fail a b",
                                      network_file(make_network("a-b b-c c-d d-a")),
                                      scratch_file("groups.csv", "group,source,receiver\ntv,a,c\n")));
  EXPECT_EQ(figures(row, "link_copies state_total cut_off unreachable_after repair_entries"), "4 4 0 0 2");
}

TEST(LiveLive, RunsOnlyWhenNamedAndRefusesOneWayLinks) {
  for (const Row& row : run_rows("multicast nsfnet --random-groups 3"))
    EXPECT_NE(row["scheme"].text(), "live-live");
  expect_refusal("multicast nsfnet --allow live-live", 2, {"live-live is not one"});
  expect_refusal("multicast " + network_file(make_network("a-b b-c c>a")) + " --scheme live-live", 2,
                 {"the link from 'c' to 'a' is one-way"});
}

TEST(LiveLive, MatchesTheReferenceMetricOnNsfnet) {
  NEEDS_SHARED_DATA();
  const Row row =
      run_row(fmt::format("multicast {0}/network.json --groups {0}/groups-zipf.csv --scheme live-live",
                          shared("cases/nsfnet107")));
  EXPECT_LE(row["tree_metric"].real(), 1.02 * 47083);
  EXPECT_EQ(figures(row, "missed duplicates"), "0 0");
}

}  // namespace
}  // namespace coppice
