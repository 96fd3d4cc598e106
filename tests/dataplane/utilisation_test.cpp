#include "dataplane/capacity/utilisation.hpp"

#include <gtest/gtest.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"

namespace coppice {
namespace {

TEST(Background, SplitsEvenlyAtEachHopAndNotByPath) {
  // Three paths lead from s to t: one by a, and two by b.
  const Routes routes(make_network("s-a a-t:2 s-b b-c b-d c-t d-t a-t:9 x-y"));
  const Topology& topology = routes.topology();
  const auto at = [&](const char* name) { return router(topology, name); };
  PerLink<bool> down(topology.link_count());
  const std::vector<Demand> demands{{at("s"), at("t"), 8}, {at("b"), at("t"), 2}, {at("s"), at("x"), 5}};
  const BackgroundLoad spread = spread_background(routes, demands);
  const auto load = [&](const char* from, const char* to) {
    return spread.load[topology.link_between(at(from), at(to))];
  };
  EXPECT_EQ(load("s", "a"), 4);
  EXPECT_EQ(load("s", "b"), 4);
  EXPECT_EQ(load("c", "t"), 3);
  EXPECT_EQ(load("t", "c"), 0);
  EXPECT_EQ(spread.unreachable, 1U);

  down[topology.link_between(at("s"), at("a"))] = true;
  const Routes cut(topology.network(), down);
  EXPECT_EQ(spread_background(cut, demands).load[topology.link_between(at("c"), at("t"))], 5);
}

TEST(Utilisation, CountsEachDirectionAndSkipsLinksWithNoCapacity) {
  const Topology topology(make_network("a-b b-c"));
  const LinkId ab = topology.link_between(router(topology, "a"), router(topology, "b"));
  PerLink<double> capacity(topology.link_count(), INFINITY);
  capacity[ab] = capacity[reverse(ab)] = 0.3;
  PerLink<double> load(topology.link_count(), 1000);
  load[ab] = 0.1 + 0.2;
  load[reverse(ab)] = 0.6;
  const Utilisation used = measure_utilisation(topology, capacity, load).value_or(Utilisation());
  EXPECT_EQ(used.max, 2);
  EXPECT_EQ(used.overloaded_links, 1U);
  EXPECT_EQ(used.name_fullest(topology), "the link from 'b' to 'a'");
}

TEST(Utilisation, FailsAMulticastPlanOnlyUnderItsLimitAndOutlivesThePlanFile) {
  const std::string plan = scratch_path("plan.json");
  const std::string bare = "multicast " + network_file(make_network("a-b b-c")) + " --scheme p2mp --groups " +
                           scratch_file("groups.csv", "group,source,receiver,rate\ntv,a,c,6\n");
  const std::string command = bare + " --capacity 10 --plan " + plan + " --background " +
                              scratch_file("traffic.csv", "source,target,rate\nb,c,5\n");
  EXPECT_EQ(figures(run_row(command), "fits peak_link_load"), "true 6");
  expect_refusal(command, 0, {"p2mp overloads 1 link: the link from 'b' to 'c' carries 11"});
  expect_refusal("verify " + plan, 0, {"p2mp overloads 1 link"});
  expect_refusal(command + " --max-utilisation 1", 1, {"is 110% full, over the limit of 100%"});
  EXPECT_EQ(figures(run_row(command + " --max-utilisation 1.1"), "fits"), "true");
  expect_refusal("verify " + scratch_file("tighter.json", replaced(read_file(plan), "1.1", "1.05")), 1,
                 {"is 110% full"});
  expect_refusal(bare + " --max-utilisation 1", 2, {"--max-utilisation needs capacities"});
  expect_refusal(bare + " --objective utilisation", 2, {"needs capacities"});
}

}  // namespace
}  // namespace coppice
