// What must hold for every scheme on any network.
#include <fmt/core.h>

#include "formats/plans/packet_plan_file.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

std::shared_ptr<MulticastProblem> problem_on(Random& random, const Network& network) {
  const auto routes = std::make_shared<const Routes>(network);
  auto problem = std::make_shared<MulticastProblem>(
      routes,
      stored_groups(arbitrary_groups(random, routes->topology().router_count(), 1 + random.below(12))));
  problem->search.effort = 0.001;
  return problem;
}

std::shared_ptr<MulticastProblem> random_problem(std::uint64_t seed) {
  Random random(seed);
  return problem_on(random, random_network(random, 9));
}

Plan plan_with(const std::shared_ptr<MulticastProblem>& problem, const std::string& scheme) {
  return plan_multicast(problem, choose(scheme, multicast_schemes(), "scheme"));
}

std::vector<std::string> every_scheme() {
  std::vector<std::string> schemes{"mpss:m=64,k=2,ttl,permute,tags=3",
                                   "mpss:m=128,k=2,fill=0.3",
                                   "dmpss:m=24,k=2,mult=2,tags=4",
                                   "bst-dmpss:trees=1,m=16,k=1,mult=4,tags=2",
                                   "bst-mpss:trees=2,m=128,k=2,permute,ttl,fill=0.3",
                                   "fst-mpss:ar=50,m=32,k=2,tags=2",
                                   "hta:threshold=3,ar=50",
                                   "nia:ar=60",
                                   "bier:bsl=3",
                                   "bier:bsl=64",
                                   "bier-te:bsl=16",
                                   "bier-te:tree=steiner,cost=metric",
                                   "rbs:tree=steiner,stretch=1.3",
                                   "dmpss:tree=steiner,sizing=best,m=64,mult=4,tags=2",
                                   "fst-dmpss:sizing=best",
                                   "clustered:cap=2"};
  for (const Scheme& scheme : multicast_schemes()) {
    if (scheme.name != "auto" && !scheme.redundant) schemes.push_back(scheme.name);
  }
  return schemes;
}

/// Counts the receivers that no path through forwarding routers leads to.
std::size_t count_unreachable(const MulticastProblem& problem) {
  const Topology& topology = problem.topology();
  std::size_t count = 0;
  problem.each_group([&](std::size_t, const Group& group) {
    PerRouter<bool> reached(topology.router_count());
    reached[group.source] = true;
    for (std::size_t round = 0; round < topology.router_count(); ++round) {
      for (const LinkId link : topology.links()) {
        const Router& tail = topology.router(topology.tail(link));
        const bool sends = topology.tail(link) == group.source || tail.role != Role::kEdge || tail.transit;
        if (sends && reached[topology.tail(link)]) reached[topology.head(link)] = true;
      }
    }
    for (const RouterId receiver : group.receivers) count += reached[receiver] ? 0U : 1U;
  });
  return count;
}

void check_plan(const std::shared_ptr<MulticastProblem>& problem, const std::string& scheme) {
  const Plan plan = plan_with(problem, scheme);
  const MulticastMeasurement measured = measure_multicast(plan);
  ASSERT_EQ(measured.failures.lines(), std::vector<std::string>());
  ASSERT_EQ(measured.traffic.missed, 0U);
  ASSERT_EQ(measured.figures()["unreachable"], Value(count_unreachable(*problem)));

  Source saved{"plan.json", ""};
  write_packet_plan(plan, [&](std::string_view text) { saved.text += text; });
  PlanReader reader(saved);
  const MulticastMeasurement again = measure_multicast(read_packet_plan(reader));
  ASSERT_EQ(again.figures(), measured.figures());
  ASSERT_TRUE(again.failures.empty() && reader.defects().empty());
}

TEST(EveryScheme, MissesNoReceiverAndVerifiesToTheSameFiguresWhenSaved) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const auto problem = random_problem(seed);
    for (const std::string& scheme : every_scheme())
      ASSERT_NO_FATAL_FAILURE(check_plan(problem, scheme)) << scheme << " with seed " << seed;
  }
}

TEST(EveryScheme, ReachesReceiversThroughTransitEdgeRouters) {
  std::vector<std::string> schemes = every_scheme();
  schemes.emplace_back("auto");
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const auto problem =
        problem_on(random, random_roles(random, random_network(random, 9, {.edge_routers = false})));
    for (const std::string& scheme : schemes)
      ASSERT_NO_FATAL_FAILURE(check_plan(problem, scheme)) << scheme << " with seed " << seed;
  }
}

TEST(Hybrids, NeverLoopOrDuplicateWhateverTheFilterHolds) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const auto problem = random_problem(seed);
    for (const char* scheme : {"fst-mpss:m=8,k=2,ar=70", "fst-dmpss:m=8,k=1,mult=2", "bst-mpss:m=4,k=1",
                               "bst-dmpss:m=8,k=2,mult=1,trees=1"}) {
      const Plan plan = plan_with(problem, scheme);
      for (const Plan& sent : {plan, saturated(plan)}) {
        EXPECT_EQ(figures(measure_multicast(sent).figures(), "loops duplicates storms missed"), "0 0 0 0")
            << scheme << " with seed " << seed;
      }
    }
  }
}

TEST(ExactSchemes, SendOnlyAlongTheIdealTreeAndMatchTheYardsticks) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const auto problem = random_problem(seed);
    for (const char* scheme : {"p2mp", "bier", "rbs"}) {
      const Traffic traffic = measure_multicast(plan_with(problem, scheme)).traffic;
      EXPECT_EQ(traffic.link_copies, traffic.ideal_copies) << scheme << " with seed " << seed;
      EXPECT_EQ(traffic.leaked + traffic.duplicates + traffic.loops, 0U);
      EXPECT_EQ(traffic.stretch_sum, static_cast<double>(traffic.reached));
    }
    const MulticastMeasurement trees = measure_multicast(plan_with(problem, "p2mp"));
    EXPECT_EQ(trees.figures()["state_total"], Value(trees.traffic.ideal_state));
    EXPECT_EQ(measure_multicast(plan_with(problem, "ingress-replication")).traffic.link_copies,
              trees.traffic.unicast_copies);
  }
}

TEST(Mpss, TagsAndAFillLimitCutStrayCopies) {
  const std::vector<Row> rows = run_rows(
      "multicast nsfnet --edge-routers 107 --random-groups 100 --scheme mpss:m=256,k=4,ttl "
      "--scheme mpss:m=256,k=4,ttl,tags=8 --scheme mpss:m=256,k=4,ttl,fill=0.3");
  EXPECT_LT(rows.at(1)["leaked"].real(), 0.9 * rows.at(0)["leaked"].real());
  EXPECT_EQ(figures(rows.at(1), "state_total header_max"), "2496 267");
  EXPECT_LT(rows.at(2)["leaked"].real(), 0.3 * rows.at(0)["leaked"].real());
}

TEST(Rbs, SplitsAGroupWhoseCodeWouldOutgrowItsLengthField) {
  std::string comb = "s0-t0";
  for (int i = 1; i < 4000; ++i) comb += fmt::format(" s{}-s{} s{}-t{}", (i - 1) / 2, i, i, i);
  const Row flow = run_row("multicast " + network_file(make_network(comb)) +
                           " --scope 100% --random-groups 1 --edge-routers 8000 --scheme rbs --by flow");
  EXPECT_GT(flow["packets"].integer(), 1);
  EXPECT_EQ(figures(flow, "missed duplicates leaked"), "0 0 0");
}

class TopologyZoo : public testing::TestWithParam<const char*> {};

TEST_P(TopologyZoo, EverySchemeReachesEveryReceiver) {
  NEEDS_SHARED_DATA();
  for (const std::string& file : files_in(shared("data/topology-zoo"))) {
    if (!file.ends_with(GetParam())) continue;
    const std::string edges =
        " --edge-routers " + std::to_string(run_row("network " + file)["nodes"].integer() + 7);
    for (const std::string& expansion : {std::string(), edges}) {
      const std::vector<Row> rows =
          run_rows(fmt::format("multicast {} --random-groups 6{}", file, expansion));
      EXPECT_GE(rows.size(), 14U);
      for (const Row& row : rows)
        EXPECT_EQ(figures(row, "missed unreachable"), "0 0")
            << file << expansion << " " << row["scheme"].text();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, TopologyZoo, testing::Values(".graphml", ".gml"));

}  // namespace
}  // namespace coppice
