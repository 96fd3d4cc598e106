#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "dataplane/optical/light.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "lighttree/trees.hpp"
#include "network/nearest.hpp"

namespace coppice {
namespace {

constexpr Oddities kPlain{
    .parallel_links = false, .uneven_metrics = false, .disconnected = false, .edge_routers = false};

std::string groups_file(const Network& network, const std::vector<Group>& groups, Random& random) {
  std::string text = "group,source,receiver,rate\n";
  for (const Group& group : groups) {
    const std::size_t rate = 1 + random.below(3);
    for (const RouterId receiver : group.receivers)
      text += fmt::format("{},{},{},{}\n", group.name, network.routers[index(group.source)].name,
                          network.routers[index(receiver)].name, rate);
  }
  return scratch_file("groups.csv", text);
}

TEST(LightTreeProperties, EveryPlanPassesAndVerifiesToTheSameFigures) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 12);
    const std::string inputs =
        network_file(network) + " --groups " +
        groups_file(network, arbitrary_groups(random, network.routers.size(), 25), random);
    for (const char* how : {"sad", "tac", "ns-tac --wavelengths 5", "2stc", "2stcg",
                            "2stcg --method best --effort 0.02 --wavelengths 6 --capacity 7"}) {
      SCOPED_TRACE(fmt::format("seed {} {}", seed, how));
      const Row made = run_row(fmt::format("lighttree {} --fibre-loss 0.3 --plan {} --node {}", inputs,
                                           scratch_path("plan.json"), how));
      EXPECT_EQ(made, run_row("verify " + scratch_path("plan.json")));
      EXPECT_EQ(made["missed"].integer(), 0);
      if (!network.directed() && !contains(how, "wavelengths")) {
        EXPECT_EQ(made["blocked"].integer(), 0);
      }
    }
  }
}

double worst_loss(const Topology& topology, const Optics& optics, const Visits& visits, const Group& group) {
  double worst = 0;
  std::size_t heard = 0;
  for (const LitVisit& lit : shine(topology, optics, visits, group.receivers)) {
    if (!lit.listens) continue;
    worst = std::max(worst, lit.heard_db);
    ++heard;
  }
  return heard == group.receivers.size() ? worst : INFINITY;
}

/// Gives the visit at `at` each choice of up to two unused links, and goes on to the next.
double least_of_all_trees(const Topology& topology, const Group& group, Visits& visits, std::uint32_t at) {
  if (at == visits.size()) return worst_loss(topology, {}, visits, group);
  std::vector<LinkId> free;
  for (const LinkId link : topology.ports(visits[at].router)) {
    if (std::ranges::count(visits, link, &Visit::link) == 0) free.push_back(link);
  }
  double least = INFINITY;
  for (unsigned chosen = 0; chosen < 1U << free.size(); ++chosen) {
    if (std::popcount(chosen) > 2) continue;
    const std::size_t size = visits.size();
    for (std::size_t i = 0; i < free.size(); ++i) {
      if ((chosen >> i & 1) != 0) visits.push_back({topology.head(free[i]), free[i], at});
    }
    least = std::min(least, least_of_all_trees(topology, group, visits, at + 1));
    visits.resize(size);
  }
  return least;
}

TEST(LightTreeProperties, ExactAndBestEqualBruteForce) {
  int improved = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    Random random(seed);
    const Routes routes(random_network(random, 7, kPlain));
    const Topology& topology = routes.topology();
    if (topology.links().size() > 10) continue;
    const Group group = arbitrary_groups(random, topology.router_count(), 1).front();
    Visits root{{group.source}};
    const double least = least_of_all_trees(topology, group, root, 0);
    const Visits start = binary_tree(routes, group).value();
    RatedTree tree = least_loss_tree(topology, {}, group, start, 0, random);
    improved += tree.worst_db > least + 1e-6 ? 1 : 0;
    EXPECT_NEAR(solve_least_loss(topology, {}, group, tree, SearchOptions()), least, 1e-6) << seed;
    EXPECT_NEAR(worst_loss(topology, {}, tree.visits, group), least, 1e-6) << seed;
    EXPECT_NEAR(
        worst_loss(topology, {}, least_loss_tree(topology, {}, group, start, 300, random).visits, group),
        least, 1e-6)
        << seed;
  }
  EXPECT_GT(improved, 0);
}

TEST(LightTreeProperties, NoFewerAmplifiersKeepTheBudget) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Routes routes(random_network(random, 10, kPlain));
    const Group group = arbitrary_groups(random, routes.topology().router_count(), 1).front();
    const Visits visits = binary_tree(routes, group).value();
    const Optics optics{.budget_db = random.between(13, 28)};
    const auto lit = shine(routes.topology(), optics, visits, group.receivers);
    int fewest = INT32_MAX;
    for (unsigned placed = 0; placed < 1U << visits.size(); placed += 2) {
      std::vector<double> loss(visits.size());
      bool keeps = true;
      for (std::size_t at = 1; at < visits.size(); ++at) {
        loss[at] = (placed >> at & 1) != 0 ? 0 : loss[visits[at].parent] + lit[at].hop_db;
        keeps = keeps && loss[visits[at].parent] + lit[at].hop_db <= optics.budget_db &&
                (!lit[at].listens || loss[at] + optics.node.receiver_db(0) <= optics.budget_db);
      }
      if (keeps) fewest = std::min(fewest, std::popcount(placed));
    }
    EXPECT_EQ(std::ranges::count(lit, true, &LitVisit::amplifier), fewest) << seed;
  }
}

TEST(LightTreeProperties, BestLosesSevenDecibelsLessOnCost266) {
  const auto rows =
      run_rows("lighttree cost266 --random-groups 30 --group-size 14 --method thesis --method best");
  EXPECT_GE(rows[0]["worst_loss_db"].real() - rows[1]["worst_loss_db"].real(), 7);
}

TEST(NearestSearch, FindsThePathThatShortestPathsDoes) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Topology topology(random_network(random, 12));
    PerLink<bool> closed(topology.link_count());
    for (const LinkId link : topology.links()) closed[link] = random.below(6) == 0;
    const PathTree tree = shortest_paths(topology, router_id(0), closed);
    NearestSearch search(topology);
    for (const RouterId to : topology.routers()) {
      Path expected;
      Path found;
      if (tree.reaches(to)) tree.path_to(to, expected);
      EXPECT_EQ(search.path(router_id(0), to, closed, found), tree.reaches(to));
      EXPECT_EQ(found, expected) << seed;
    }
  }
}

}  // namespace
}  // namespace coppice
