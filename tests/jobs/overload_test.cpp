// An overloaded router ends paths but carries none: in every planner, and in the check of every kind of plan.
#include <fmt/core.h>

#include <coppice/jobs.hpp>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/scheme.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

//  a - x - b     x is the short way
//   \     /
//    c - d
std::string short_cut(const std::string& attribute) {
  return scratch_file("short-cut.json", R"({"nodes": [{"id": "a"}, {"id": "x")" + attribute +
                                            R"(}, {"id": "b"}, {"id": "c"}, {"id": "d"}], "links": [
    {"source": "a", "target": "x"}, {"source": "x", "target": "b"}, {"source": "a", "target": "c"},
    {"source": "c", "target": "d"}, {"source": "d", "target": "b"}]})");
}

constexpr const char* kOverload = R"(, "overload": 1)";

std::string a_to_b(const std::string& command) {
  return command == "labels" || command == "groom"
             ? " --demands " + scratch_file("a-b.csv", "source,target,rate\na,b,1\n")
             : " --groups " + scratch_file("a-b-group.csv", "group,source,receiver\ng,a,b\n");
}

std::int64_t hops_from_a_to_b(const std::string& network) {
  return run_row("multicast " + network + a_to_b("multicast") + " --scheme p2mp")["link_copies"].integer();
}

TEST(Overload, IsAnyTruthValueAndElseGetsAWarning) {
  for (const char* set :
       {kOverload, R"(, "Overload": true)", R"(, "overloaded": "Yes")", R"(, "overload": 1.0)"})
    EXPECT_EQ(hops_from_a_to_b(short_cut(set)), 3) << set;
  for (const char* clear : {"", R"(, "overload": 0)", R"(, "overload": false)", R"(, "overload": null)"}) {
    EXPECT_EQ(hops_from_a_to_b(short_cut(clear)), 2) << clear;
    EXPECT_EQ(run("network " + short_cut(clear)).err, "") << clear;
  }
  EXPECT_TRUE(contains(run("network " + short_cut(R"(, "overload": 0.7)")).err, "'0.7' is neither 1 nor 0"));
}

TEST(Overload, IsWrittenAndReadAgainOrElseGetsAWarning) {
  for (const char* name : {"again.json", "again.graphml", "again.gml"}) {
    ASSERT_EQ(run("network " + short_cut(kOverload) + " --write " + scratch_path(name)).status, 0);
    EXPECT_EQ(hops_from_a_to_b(scratch_path(name)), 3) << name;
    EXPECT_TRUE(contains(run("network " + scratch_path(name)).out, "5 routers (1 overloaded)")) << name;
  }
  EXPECT_TRUE(contains(run("network " + short_cut(kOverload) + " --write " + scratch_path("again.csv")).err,
                       "no place for the overload of 1 router"));
  const api::Network network =
      api::make_network({.nodes = {{.name = "x", .overloaded = true}}, .links = {{"a", "x"}, {"x", "b"}}});
  EXPECT_TRUE(network.is_overloaded(0) && !network.is_edge(0));
  EXPECT_TRUE(network.shortest_path(1, 2).empty());
}

TEST(Overload, LeavesTheRouterAnEndOfDemands) {
  EXPECT_EQ(run_row("labels " + short_cut(kOverload) + " --method merge")["lsps"].integer(), 20);
}

TEST(Overload, RefusesAGivenPathOrRendezvousPoint) {
  const auto lsps = [](const std::string& path) {
    return "labels " + short_cut(kOverload) + " --lsps " +
           scratch_file("lsps.csv", "lsp,path\nl," + path + "\n");
  };
  expect_refusal(lsps("a>x>b"), 2, {"lsps.csv:2", "passes through the overloaded router 'x'"});
  EXPECT_EQ(run(lsps("x>a>c")).status, 0);
  EXPECT_EQ(run(lsps("c>a>x")).status, 0);
  expect_refusal("signal " + short_cut(kOverload) + " --rp x", 2, {"'x' is overloaded"});
}

TEST(Overload, FailsEveryKindOfPlanThatPassesThrough) {
  const std::string path = scratch_path("plan.json");
  for (const auto& each : std::vector<std::pair<std::string, std::string>>{
           {"multicast", "--scheme p2mp"},
           {"multicast", "--scheme ingress-replication"},
           {"multicast", "--scheme bier"},
           {"labels", "--method merge"},
           {"labels", "--method ldp"},
           {"lighttree", "--node sad"},
           {"groom", "--architecture g --method s2s"},
           {"groom", "--architecture g --method exact --effort 0.001 --max-hops 1"}}) {
    const std::string& command = each.first;
    const std::string& flags = each.second;
    SCOPED_TRACE(flags);
    const auto save = [&](const char* attribute) {
      EXPECT_EQ(run(fmt::format("{} {}{} {} --plan {}", command, short_cut(attribute), a_to_b(command), flags,
                                path))
                    .status,
                0);
      return read_file(path);
    };
    const std::string marked = replaced(save(""), R"("id": "x")", std::string(R"("id": "x")") + kOverload);
    const Outcome failed = run("verify " + scratch_file("marked.json", marked));
    EXPECT_EQ(failed.status, 1);
    EXPECT_TRUE(contains(failed.out + failed.err, "'x'")) << failed.err;

    EXPECT_EQ(parse(save(kOverload))["version"].integer(), 2);
    const Outcome passed = run("verify " + path);
    EXPECT_EQ(passed.status, 0);
    EXPECT_EQ(passed.err, "");
  }
}

TEST(Overload, EndsATrailAndBlocksOneThatNeedsTwoEnds) {
  Network ring = make_network("a-b b-c c-d d-e e-a a-c");
  ring.routers[1].overloaded = ring.routers[4].overloaded = true;
  const auto rows = run_rows(
      fmt::format("lighttree {} --node tac --by flow --groups {}", network_file(ring),
                  scratch_file("groups.csv", "group,source,receiver\none,a,b\none,a,d\ntwo,a,b\ntwo,a,e\n")));
  EXPECT_EQ(figures(rows.at(0), "blocked receivers tree_links"), "false 2 4");
  EXPECT_TRUE(contains(rows.at(1)["reason"].text(), "overloaded"));
}

/// A ring under the random links keeps most of it in reach.
Network overloaded_network(Random& random, std::size_t most_routers, Oddities oddities) {
  Network network = random_network(random, most_routers, oddities);
  for (std::size_t i = 0; i < network.routers.size(); ++i) {
    if (network.routers.size() <= most_routers && random.below(4) > 0)
      network.connect(router_id(i), router_id((i + 1) % network.routers.size()), {.length_km = 50});
    network.routers[i].overloaded = random.below(5) == 0;
  }
  network.routers[random.below(network.routers.size())].overloaded = true;
  return network;
}

TEST(Overload, IsAvoidedByEveryScheme) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const auto routes =
        std::make_shared<const Routes>(overloaded_network(random, 8, {.disconnected = false}));
    const auto problem = std::make_shared<MulticastProblem>(
        routes, stored_groups(arbitrary_groups(random, routes->topology().router_count(), 6)));
    problem->search.effort = 0.001;
    problem->limits.max_entries = 3;
    for (const Scheme& scheme : multicast_schemes()) {
      const auto measured =
          measure_multicast(plan_multicast(problem, choose(scheme.name, multicast_schemes(), "scheme")));
      ASSERT_EQ(measured.failures.lines(), std::vector<std::string>())
          << scheme.name << " with seed " << seed;
      ASSERT_EQ(measured.traffic.missed, 0U) << scheme.name << " with seed " << seed;
    }
  }
}

/// Each plan is checked as `verify` checks it, so a command that exits 0 has passed through no such router.
void expect_sound_plans(std::size_t most_routers, std::uint64_t seeds,
                        const std::vector<std::string>& commands) {
  std::size_t ran = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const std::string network = network_file(
        overloaded_network(random, most_routers, {.disconnected = false, .edge_routers = false}));
    for (const std::string& command : commands) {
      const Outcome outcome = run(fmt::format(fmt::runtime(command), network));
      if (contains(outcome.err, "reach each other") || contains(outcome.err, "is too many")) continue;
      ASSERT_EQ(outcome.status, 0) << command << " with seed " << seed << ": " << outcome.err;
      ++ran;
    }
  }
  EXPECT_GT(ran, seeds * commands.size() / 2);
}

TEST(Overload, IsAvoidedByLabelsAndTheirRepairs) {
  expect_sound_plans(
      8, 20,
      {"labels {} --effort 0.001", "labels {} --random-lsps 10 --group-size 2 --effort 0.001",
       "labels {} --random-lsps 12 --method ldp --method sr --method mptf --protect node",
       "labels {} --random-demands 9 --capacity 99 --routing pira --method merge",
       "labels {} --random-demands 9 --capacity 99 --routing mira --method merge",
       "labels {} --random-demands 9 --capacity 99 --routing balance --method merge --effort 0.01",
       "labels {} --random-demands 9 --capacity 99 --routing balance --method sr --effort 0.01",
       "labels {} --method merge --method sr --each-failure",
       "multicast {} --random-groups 4 --protect node"});
}

TEST(Overload, IsAvoidedByLightAndTours) {
  expect_sound_plans(
      8, 25,
      {"lighttree {} --random-groups 4", "lighttree {} --random-groups 3 --method best --effort 0.03",
       "lighttree {} --random-groups 6 --node 2stcg", "groom {} --random-demands 12 --effort 0.002",
       "groom {} --random-demands 12 --wavelengths 1 --max-hops 2 --effort 0.002"});
}

TEST(Overload, IsAvoidedByTheExactModels) {
  expect_sound_plans(
      5, 12,
      {"lighttree {} --random-groups 2 --method exact --effort 0.001",
       "lighttree {} --random-groups 3 --node 2stcg --capacity 1 --method exact-grooming",
       "groom {} --random-demands 6 --wavelengths 1 --transmitters 1 --method exact --effort 0.002"});
}

TEST(Overload, IsAvoidedBySignalling) {
  for (const char* mode : {"sparse", "dense"}) {
    const auto signal = [&](const std::string& links) {
      Network network = make_network(links);
      network.routers.back().overloaded = true;
      return run_rows(fmt::format("signal {}{} --mode {}", network_file(network), a_to_b("signal"), mode));
    };
    for (const Row& row : signal("a-x x-b a-c c-d d-b"))
      EXPECT_EQ(figures(row, "delivered labels_held"), "100 3");
    for (const Row& row : signal("a-x x-b")) EXPECT_EQ(figures(row, "delivered unreachable"), "0 1");
  }
}

TEST(Overload, FailsARepairThatPassesThrough) {
  // With a dear x, only the repairs go that way.
  const Network network = make_network("a-b a-x:5 x-b:5");
  const std::string path = scratch_path("plan.json");
  ASSERT_EQ(run(fmt::format("labels {}{} --method ldp --protect link --plan {}", network_file(network),
                            a_to_b("labels"), path))
                .status,
            0);
  const std::string marked =
      replaced(read_file(path), R"("id": "x")", std::string(R"("id": "x")") + kOverload);
  expect_refusal("verify " + scratch_file("marked.json", marked), 1, {"'x' is overloaded"});
}

}  // namespace
}  // namespace coppice
