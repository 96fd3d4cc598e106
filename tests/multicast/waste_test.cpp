// Copies by cause, and the entries that state_total leaves out.
#include <fmt/core.h>

#include <map>

#include "dataplane/forwarder.hpp"
#include "harness/networks.hpp"
#include "harness/plans.hpp"
#include "multicast/registry.hpp"

namespace coppice {
namespace {

constexpr const char* kCauses = "copies_leg copies_useful copies_false copies_inherited";

/// A sends to E. Its packet rides a unicast LSP to C, whose tree also covers F and G.
///   A - B - C - D - E
///           F - G
HandPlan shared_tree() {
  return {"multicast", "A-B B-C C-D D-E C-F F-G", R"(
    'routers': {'B': {'labels': [{'label': 20, 'unicast': true, 'branches': [{'to': 'C'}]}]},
                'C': {'labels': [{'label': 30, 'branches': [{'to': 'D', 'push': [40]}, {'to': 'F', 'push': [60]}]}]},
                'D': {'labels': [{'label': 40, 'branches': [{'to': 'E', 'push': [50]}]}]},
                'E': {'labels': [{'label': 50, 'branches': [{'to': null}]}]},
                'F': {'labels': [{'label': 60, 'branches': [{'to': 'G', 'push': [70]}]}]},
                'G': {'labels': [{'label': 70, 'branches': [{'to': null}]}]}},
    'flows': [{'name': 'f', 'source': 'A', 'receivers': ['E'], 'branches': [{'to': 'B', 'push': [20, 30]}]}])"};
}

TEST(Waste, IsFalseAtTheFirstWrongTurnAndInheritedAfterIt) {
  EXPECT_EQ(shared_tree().verified(kCauses), "2 2 1 1");
  const HandPlan f_receives =
      shared_tree().with("['E']", "['E', 'F']").with("'push': [70]}", "'push': [70]}, {'to': null}");
  EXPECT_EQ(f_receives.verified(kCauses), "2 3 1 0");
  // With nothing wasted and no other flow on it, the tree is the source's own.
  EXPECT_EQ(shared_tree().with("['E']", "['E', 'G']").verified(kCauses), "0 6 0 0");
  EXPECT_EQ(figures(run_row("verify --by flow " + shared_tree().file()), kCauses), "2 2 1 1");
}

TEST(Waste, ALegOfOneLinkShowsWhenTheTreeComesBack) {
  // Both trees have their root at b, and reach back to their sources.
  const std::string command =
      fmt::format("multicast {} --groups {} --scheme ", network_file(make_network("a-b b-c b-d")),
                  scratch_file("star.csv", "group,source,receiver\ng,a,c\ng,a,d\nh,c,a\nh,c,d\n"));
  EXPECT_EQ(figures(run_row(command + "iar"), kCauses), "2 4 2 0");
  EXPECT_EQ(figures(run_row(command + "p2mp"), kCauses), "0 6 0 0");
  EXPECT_EQ(figures(run_row(command + "ingress-replication"), kCauses), "0 8 0 0");
}

TEST(Waste, ALegOfOneLinkShowsWhenTwoFlowsEnterTheTreeThere) {
  //  A - C - D     C's tree reaches only D.
  //  B /
  const HandPlan plan{"multicast", "A-C B-C C-D", R"(
    'routers': {'C': {'labels': [{'label': 30, 'branches': [{'to': 'D', 'push': [40]}]}]},
                'D': {'labels': [{'label': 40, 'branches': [{'to': null}]}]}},
    'flows': [{'name': 'f', 'source': 'A', 'receivers': ['D'], 'branches': [{'to': 'C', 'push': [30]}]},
              {'name': 'g', 'source': 'B', 'receivers': ['D'], 'branches': [{'to': 'C', 'push': [30]}]}])"};
  EXPECT_EQ(plan.verified(kCauses), "2 2 0 0");
  const HandPlan one_source = plan.with("'source': 'B'", "'source': 'A'");
  EXPECT_EQ(one_source.verified(kCauses), "2 2 0 0");
  const HandPlan rooted_at_the_source = one_source.with(
      "'routers': {",
      "'routers': {'A': {'labels': [{'label': 20, 'branches': [{'to': 'C', 'push': [30]}]}]}, ");
  EXPECT_EQ(rooted_at_the_source.verified(kCauses), "0 4 0 0");
}

TEST(StateOfFlows, CountsUnicastLspsAndMembersBesideTheTrees) {
  EXPECT_EQ(shared_tree().verified("state_total state_unicast state_members state_all"), "5 1 2 8");
  const std::string command = "multicast nsfnet --edge-routers 107 --random-groups 30 --scheme ";
  const Row unicast = run_row(command + "ingress-replication");
  // Each path has one router fewer than links between its ends.
  const std::int64_t receivers = unicast["state_members"].integer() - 30;
  EXPECT_EQ(unicast["state_unicast"].integer(), unicast["link_copies"].integer() - receivers);
  const Row broadcast = run_row(command + "bst-dmpss");
  EXPECT_EQ(figures(broadcast, "copies_leg state_unicast"), "30 0");
  EXPECT_DOUBLE_EQ(broadcast["state_mean"].real(), 1488.0 / 42);
}

/// Straight from the definitions. The first `leg_links` hops of each packet are its leg.
std::string slow_causes(const Flow& flow, const Flight& flight, std::size_t leg_links) {
  std::map<RouterId, std::uint32_t> first;
  for (const std::uint32_t at : flight.deliveries) first.try_emplace(flight.copies[at].router, at);
  const auto leads_to_a_first = [&](std::uint32_t copy) {
    for (const RouterId receiver : flow.group.receivers) {
      if (!first.contains(receiver)) continue;
      for (auto at = first[receiver]; flight.copies[at].link != kNoLink; at = flight.copies[at].parent) {
        if (at == copy) return true;
      }
    }
    return false;
  };
  const auto useless = [&](std::uint32_t at) {
    return flight.copies[at].hops > leg_links && !leads_to_a_first(at);
  };
  std::map<std::string, int> counts;
  for (std::uint32_t at = 0; at < flight.copies.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.link == kNoLink) continue;
    if (useless(at)) {
      ++counts[useless(copy.parent) ? "inherited" : "false"];
    } else {
      ++counts[copy.hops <= leg_links ? "leg" : "useful"];
    }
  }
  return fmt::format("{} {} {} {}", counts["leg"], counts["useful"], counts["false"], counts["inherited"]);
}

/// Checks each flow, and adds the plan's counts to `seen`. `sharing` is the planner's own word on its roots.
void check_flows(const std::shared_ptr<const MulticastProblem>& problem, const Chosen<Scheme>& scheme,
                 const std::optional<Sharing>& sharing, CopyCauses& seen) {
  const Plan plan = plan_multicast(problem, scheme);
  const MulticastMeasurement measured = measure_multicast(plan, {.each_flow = true});
  Forwarder forwarder(plan);
  plan.each_flow([&](std::size_t position, const Flow& flow) {
    std::size_t leg_links = 0;
    if (sharing && sharing->tree_of[position] != Sharing::kNoTree) {
      const RouterId root = sharing->trees[sharing->tree_of[position]].root;
      leg_links = problem->routes->from(flow.group.source)->at(root).hops;
    }
    EXPECT_EQ(figures(measured.flows[position], kCauses), slow_causes(flow, forwarder.run(flow), leg_links));
  });
  const CopyCauses& sum = measured.traffic.causes;
  EXPECT_EQ(sum.leg + sum.useful + sum.false_starts + sum.inherited, measured.traffic.link_copies);
  seen.add(sum);
}

TEST(Waste, IsWhatTheDefinitionsGiveOnRandomNetworks) {
  const std::vector<std::pair<std::string, std::optional<Aggregation>>> schemes{
      {"ingress-replication", {}},
      {"p2mp", {}},
      {"rbs", {}},
      {"bier:bsl=3", {}},
      {"mpss:m=16,k=1,ttl", {}},
      {"mpss:m=128,k=2,fill=0.3", {}},
      {"dmpss:m=8,k=1,mult=2", {}},
      {"nia:ar=60", Aggregation::kRoundRobin},
      {"iar:ar=0", Aggregation::kReconfiguring},
      {"fst-mpss:m=128,k=2,fill=0.3", Aggregation::kReconfiguring},
      {"fst-dmpss:m=8,k=1,mult=2", Aggregation::kReconfiguring}};
  CopyCauses seen;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    // Over a one-way link a tree may not come back, and a leg of one link then does not show.
    const auto routes = std::make_shared<const Routes>(random_network(random, 9, {.disconnected = false}));
    const auto problem = std::make_shared<const MulticastProblem>(
        routes, stored_groups(arbitrary_groups(random, routes->topology().router_count(), 8)));
    for (const auto& [name, method] : schemes) {
      SCOPED_TRACE(name + " with seed " + std::to_string(seed));
      const Chosen<Scheme> scheme = choose(name, multicast_schemes(), "scheme");
      check_flows(problem, scheme,
                  method ? std::optional(aggregate(*problem, *method, scheme.settings)) : std::nullopt, seen);
    }
  }
  EXPECT_GT(std::min({seen.leg, seen.useful, seen.false_starts, seen.inherited}), 100);
}

}  // namespace
}  // namespace coppice
