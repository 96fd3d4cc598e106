#include <cmath>
#include <map>
#include <set>

#include "demand/random_demands.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "labels/baselines/adjacencies.hpp"
#include "labels/baselines/egress_trees.hpp"
#include "network/components.hpp"
#include "network/power_law.hpp"

namespace coppice {
namespace {

std::string labels_on(const std::string& links, const std::string& rows) {
  return "labels " + network_file(make_network(links)) + " --lsps " +
         scratch_file("lsps.csv", "lsp,path,rate\n" + rows);
}

TEST(Hierarchy, NestsEachLspBetweenTheRoutersNextToItsEnds) {
  const std::string line = "a-b b-c c-d d-e e-x e-y";
  // One label at each of c and d for the parent from b to e, and the children's own at b, e and their ends.
  const std::string together = labels_on(line, "1,a>b>c>d>e>x,1\n2,a>b>c>d>e>y,1\n");
  EXPECT_EQ(figures(run_row(together + " --method hlsp"), "labels_total max_depth mean_depth"), "8 2 1.4");
  EXPECT_EQ(figures(run_row(together + " --method hlsp:access=2"), "labels_total max_depth"), "10 1");
  EXPECT_EQ(figures(run_row(together + " --method hlsp --max-tunnel 2"), "labels_total longest_tunnel"),
            "9 2");
  // Parents with different ends share nothing, though they run together.
  const std::string apart = labels_on(line, "1,a>b>c>d>e>x,1\n2,a>b>c>d>e,1\n");
  EXPECT_EQ(run_row(apart + " --method hlsp")["labels_total"], Value(9));
}

TEST(EgressTrees, SplitAnLspWhereATreeRunsOutOfFlow) {
  // The fullest tree leaves c by x, which had 3. That is all of p's 2, and 1 of q's 3.
  const std::string command =
      labels_on("a-c b-c c-x c-y x-t y-t", "p,a>c>y>t,2\nq,b>c>x>t,3\n") + " --into-trees --method mp2p";
  std::string flows;
  for (const Row& row : run_rows(command + " --by flow")) flows += figures(row, "flow rate path") + "; ";
  EXPECT_EQ(flows, "p 2 a>c>x>t; q 1 b>c>x>t; q#2 2 b>c>y>t; ");
  expect_refusal("labels six-node --into-trees --routing exact", 2, {"--into-trees"});
}

struct CarriedTraffic {
  CarriedTraffic(const Topology& topology, const Lsps& lsps) {
    for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
      const RouterId ingress = topology.tail(lsps.route(lsp).front());
      std::set<RouterId> visited{ingress};
      RouterId at = ingress;
      for (const LinkId link : lsps.route(lsp)) {
        EXPECT_EQ(std::exchange(at, topology.head(link)), topology.tail(link));
        EXPECT_TRUE(visited.insert(at).second);
        loads[link] += lsps.rate(lsp);
      }
      carried[{ingress, at}] += lsps.rate(lsp);
    }
  }
  std::map<LinkId, double> loads;
  std::map<std::pair<RouterId, RouterId>, double> carried;
};

TEST(EgressTrees, CarryTheSameTrafficAndLoadNoLinkMore) {
  Random random(9);
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    const Topology topology(power_law_network({8, 10 + random.below(8), 0.5, seed}));
    const Lsps drawn = random_lsps(topology, demand_endpoints(topology, {}), 80, 8, seed);
    Lsps lsps;
    for (std::size_t lsp = 0; lsp < drawn.size(); ++lsp) {
      const double tenths = 0.1 * static_cast<double>(random.below(9));
      lsps.add(drawn.name(topology, lsp), seed % 3 == 0   ? 1
                                          : seed % 3 == 1 ? tenths
                                                          : std::pow(10, random.between(-9, 9)));
      lsps.add_route(drawn.route(lsp));
    }
    CarriedTraffic before(topology, lsps);
    CarriedTraffic after(topology, reroute_into_trees(topology, lsps));
    for (const auto& [pair, rate] : before.carried)
      EXPECT_NEAR(after.carried[pair], rate, 1e-9 * rate) << seed;
    for (const auto& [link, load] : after.loads) EXPECT_LE(load, before.loads[link] * (1 + 1e-9)) << seed;
    EXPECT_EQ(after.carried.size(), before.carried.size());
  }
}

//  a - b - c - d - e      b and d have the most neighbours
//      |       |
//      x - y - z
std::string on_ring(const std::string& demands) {
  return "labels " + network_file(make_network("a-b b-c c-d d-e b-x x-y y-z z-d")) + " --demands " +
         scratch_file("demands.csv", "source,target,rate\n" + demands) + " --capacity 10";
}

TEST(Adjacencies, CarryChildrenUntilTheyAreFullAndKeepOthersOffTheirBandwidth) {
  // The parent b>c>d takes 8 of 10. The first demand rides it, the second fits beside it, and the third in
  // neither. The last would have to enter the parent halfway.
  const std::string command = on_ring("a,e,7\nb,d,2\nb,d,2\nc,d,1\n");
  const std::string method = " --method hlsp:core=2,bandwidth=8";
  std::string flows;
  for (const Row& row : run_rows(command + method + " --by flow")) {
    if (row["reason"].is_null()) flows += figures(row, "path max_depth") + "; ";
  }
  EXPECT_EQ(flows, "a>b>c>d>e 2; b>c>d 1; b>x>y>z>d 1; c>b>x>y>z>d 1; ");
  // Two children have a label each at b, d and e, and share the parent's at c.
  const std::string plan = scratch_path("nested.json");
  EXPECT_EQ(run_row(on_ring("a,e,1\na,e,1\n") + method + " --plan " + plan)["labels_total"], Value(7));
  EXPECT_EQ(figures(run_row("verify " + plan), "labels_total max_depth"), "7 2");
}

TEST(Adjacencies, RefuseWhatTheyCannotHonour) {
  const std::string command = "labels six-node --method hlsp:core=";
  EXPECT_TRUE(contains(run(command + "4,bandwidth=0.5").err, "no demand fits in a parent"));
  EXPECT_FALSE(contains(run(command + "4,bandwidth=1").err, "no demand fits"));
  expect_refusal(command + "3", 2, {"bandwidth"});
  expect_refusal(command + "7,bandwidth=1", 2, {"only 6"});
  expect_refusal(command + "3,bandwidth=1,access=2", 2, {"access"});
  for (const char* flag : {"--random-lsps 5", "--routing pira", "--into-trees", "--wavelengths 2",
                           "--each-failure", "--method merge"})
    expect_refusal(command + "3,bandwidth=1 " + flag, 2, {"hlsp with a core"});
}

TEST(Adjacencies, KeepWithinEachParentAndEachLink) {
  std::size_t rides = 0;
  std::size_t blocked = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Topology topology(power_law_network({12, 14 + seed % 7, 0.5, seed}));
    const std::vector<Demand> demands = random_demands(demand_endpoints(topology, {}), 60, seed);
    const double capacity = seed % 3 == 0 ? 1e6 : 40;
    const Hierarchy made = route_over_parents(
        {topology, demands, PerLink<double>(topology.link_count(), capacity)}, {3 + seed % 8, 13});
    const Lsps& children = made.children.lsps;
    EXPECT_EQ(children.size() + made.children.blocked.size(), demands.size());
    CarriedTraffic traffic(topology, children);
    std::vector<double> inside(made.parents.size());
    for (std::size_t child = 0; child < children.size(); ++child) {
      for (const auto& [parent, first] : made.rides[child]) {
        const auto links = made.parents.route(parent);
        EXPECT_TRUE(std::ranges::equal(links, children.route(child).subspan(first, links.size())));
        inside[parent] += children.rate(child);
        for (const LinkId link : links) traffic.loads[link] -= children.rate(child);
        ++rides;
      }
      const RouterId egress = topology.head(children.route(child).back());
      const PathTree shortest = shortest_paths(topology, topology.tail(children.route(child).front()));
      Cost cost = 0;
      for (const LinkId link : children.route(child)) cost += topology.cost(link);
      EXPECT_TRUE(capacity == 40 || cost == shortest.at(egress).cost) << seed;
    }
    for (std::size_t parent = 0; parent < inside.size(); ++parent) {
      EXPECT_LE(inside[parent], 13) << seed;
      for (const LinkId link : made.parents.route(parent)) traffic.loads[link] += 13;
    }
    for (const auto& [link, load] : traffic.loads) EXPECT_LE(load, capacity) << seed;
    for (const BlockedDemand& each : made.children.blocked)
      traffic.carried[{each.demand.source, each.demand.target}] += each.demand.rate;
    for (const auto& [source, target, rate] : demands) traffic.carried[{source, target}] -= rate;
    for (const auto& [pair, rest] : traffic.carried) EXPECT_EQ(rest, 0) << seed;
    EXPECT_TRUE(capacity == 40 || made.children.blocked.empty()) << seed;
    blocked += made.children.blocked.size();
  }
  EXPECT_GT(rides, 100U);
  EXPECT_GT(blocked, 0U);
}

TEST(Adjacencies, DeliverEveryChildWhenForwarded) {
  for (const char* rules : {"", " --php", " --label-space interface", " --max-tunnel 2"}) {
    for (int seed = 1; seed <= 4; ++seed) {
      const Row row = run_row(
          "labels cost266 --random-demands 80 --capacity 200 --method hlsp:core=7,bandwidth=12 --seed " +
          std::to_string(seed) + rules);
      EXPECT_EQ(figures(row, "lsps blocked max_depth fits"), "80 0 2 true") << seed << rules;
    }
  }
}

}  // namespace
}  // namespace coppice
