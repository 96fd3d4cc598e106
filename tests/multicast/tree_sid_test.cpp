#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

std::string command(const std::string& links, const std::string& rows) {
  return fmt::format("multicast {} --groups {} ", network_file(make_network(links)),
                     scratch_file("groups.csv", "group,source,receiver\n" + rows));
}

std::string by(const std::string& line, const std::string& keys) {
  std::string all;
  for (const Row& row : run_rows(line)) all += figures(row, keys) + "; ";
  return all;
}

//  s - a - b - d - t
//      |       |
//      c ------+
constexpr const char* kDiamond = "s-a a-b a-c b-d c-d d-t";

TEST(TreeSid, HoldsStateOnlyWhereTheTreeBranchesOrDelivers) {
  const std::string line = command(kDiamond, "g,s,c\ng,s,t\n");
  EXPECT_EQ(by(line + "--scheme tree-sid --by router", "router state"), "a 1; b 0; c 1; d 0; s 0; t 1; ");
  EXPECT_EQ(by(line + "--scheme p2mp --scheme tree-sid", "state_total header_bits standard"),
            "5 160 true; 3 224 true; ");
}

TEST(TreeSid, SplitsBetweenReplicationPointsAndOnlyThenNeedsVersion2) {
  const std::string plan = scratch_path("plan.json");
  const Row row = run_row(command(kDiamond, "g,s,t\n") + "--scheme tree-sid --plan " + plan);
  EXPECT_EQ(figures(row, "state_total link_copies header_bits"), "1 4 224");
  EXPECT_EQ(run_row("verify " + plan), row);
  EXPECT_EQ(figures(parse(read_file(plan)), "version"), "2");
  run_row(command(kDiamond, "g,s,c\ng,s,t\n") + "--scheme tree-sid --plan " + plan);
  EXPECT_EQ(figures(parse(read_file(plan)), "version"), "1");
}

TEST(TreeSid, WastesNoCopyWhereSharesNeverMeetAgain) {
  const Row row = run_row("multicast nsfnet --edge-routers 107 --random-groups 100 --scheme tree-sid");
  EXPECT_EQ(figures(row, "copies_false copies_inherited copies_leg"), "0 0 0");
  EXPECT_NEAR(row["copies_useful"].real(), row["link_copies"].real(), 1e-6);
}

TEST(TreeSid, OnTheReferenceCase) {
  NEEDS_SHARED_DATA();
  const Row row =
      run_row(fmt::format("multicast {0}/network.json --groups {0}/groups-zipf.csv --scheme tree-sid",
                          shared("cases/nsfnet107")));
  EXPECT_EQ(figures(row, "state_total state_max link_copies header_bits peak_link_load"),
            "4890 271 22991 916256 247");
}

TEST(TreeSid, HasTheStateOfAPlainCountAndOnlyShortestPaths) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto routes = std::make_shared<const Routes>(random_network(random, 12));
    const Topology& topology = routes->topology();
    const std::vector<Group> groups = arbitrary_groups(random, topology.router_count(), 6);
    PerRouter<std::size_t> expected(topology.router_count());
    for (const Group& group : groups) {
      PerRouter<std::set<LinkId>> onward(topology.router_count());
      std::vector<LinkId> path;
      for (const RouterId receiver : group.receivers) {
        if (!routes->from(group.source)->reaches(receiver)) continue;
        routes->from(group.source)->path_to(receiver, path);
        for (const LinkId link : path) onward[topology.tail(link)].insert(link);
        onward[receiver].insert(kDeliver);
      }
      for (const RouterId router : topology.routers()) {
        if (router != group.source && topology.forwards(router))
          expected[router] += onward[router].size() > 1 || onward[router].contains(kDeliver) ? 1U : 0U;
      }
    }
    const auto problem = std::make_shared<MulticastProblem>(routes, stored_groups(groups));
    const auto measure = [&](const char* scheme) {
      return measure_multicast(plan_multicast(problem, choose(scheme, multicast_schemes(), "scheme")));
    };
    const MulticastMeasurement measured = measure("tree-sid");
    EXPECT_EQ(measured.failures.lines(), std::vector<std::string>());
    EXPECT_TRUE(std::ranges::equal(measured.state, expected));
    EXPECT_EQ(figures(measured.figures(), "leaked duplicates missed"), "0 0 0");
    EXPECT_NEAR(measured.traffic.tree_metric, measure("p2mp").traffic.tree_metric, 1e-6);
  }
}

TEST(TreeSid, IsComparedLastAndUnderLimitsOnlyIfAllowedByName) {
  const std::string line = command(kDiamond, "g,s,t\n");
  EXPECT_TRUE(by(line, "scheme").ends_with("bier-te; tree-sid; "));
  for (const char* limit : {"--max-entries 9", "--max-stretch 2", "--allow mpls"})
    EXPECT_FALSE(contains(by(line + limit, "scheme schemes"), "tree-sid")) << limit;
  EXPECT_EQ(by(line + "--allow p2mp --allow tree-sid", "scheme"), "p2mp; tree-sid; auto; ");
}

TEST(TreeSid, TakesOverInAutoOnlyWhereEntriesRunOut) {
  // Both groups pass b, which has room for one.
  const std::string line =
      command("a-b b-c b-d", "g,a,c\nh,a,d\n") + "--scheme auto --allow p2mp --allow tree-sid --max-entries ";
  EXPECT_EQ(figures(run_row(line + "2"), "schemes header_bits"), "p2mp=2 128");
  const Row row = run_row(line + "1 --plan " + scratch_path("plan.json"));
  EXPECT_EQ(figures(row, "schemes header_bits"), "p2mp=1,tree-sid=1 160");
  EXPECT_EQ(figures(run_row("verify " + scratch_path("plan.json")), "fits header_bits"), "true 160");
  expect_refusal(line + "1 --max-header 32", 1, {"no plan meets"});
}

TEST(TreeSid, ARepairRewritesOnlyReplicationPoints) {
  const std::string keys = "cut_off repair_entries repair_ingress";
  // The stretch to t mends itself, though half of the packets crossed the link.
  EXPECT_EQ(by(command(kDiamond, "g,s,t\n") + "--scheme p2mp --scheme tree-sid --fail b d", keys),
            "1 3 0; 1 0 0; ");
  // The branching point moves from b to a. The source keeps its link, but must push other SIDs.
  EXPECT_EQ(by(command("s-p p-a a-b b-c b-d a-d:5", "g,s,c\ng,s,d\n") + "--scheme tree-sid --fail b d", keys),
            "1 2 1; ");
}

TEST(TreeSid, AJoinAlongAStretchAlsoRewritesThePointAboveIt) {
  // Only b can join. It gains an entry, and the branch from a must now end there.
  const std::string line = fmt::format("multicast {} --groups {} --churn 60 --scheme tree-sid",
                                       network_file(make_network("a-b b-c")),
                                       scratch_file("groups.csv", "group,source,receiver\ng,a,c\n"));
  EXPECT_EQ(figures(run_row(line), "churn_entries churn_ingress"), "1 1");
}

}  // namespace
}  // namespace coppice
