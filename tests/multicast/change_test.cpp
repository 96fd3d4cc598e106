#include "multicast/change.hpp"

#include <fmt/core.h>

#include <future>

#include "harness/networks.hpp"
#include "harness/program.hpp"

namespace coppice {
namespace {

//  a - b - c - d      a sends to c and d. When b-c fails, the tree goes by e and f,
//      e - f          and e hangs on b.
std::string detour() { return network_file(make_network("a-b b-c c-d b-e e-f f-c")); }

TEST(Failure, CutsReceiversOffAndEachSchemePaysInItsOwnWay) {
  std::string costs;
  for (const Row& row : run_rows(
           fmt::format("multicast {} --groups {} --fail c b --scheme p2mp --scheme rbs --scheme bier "
                       "--scheme ingress-replication",
                       detour(), scratch_file("g.csv", "group,source,receiver,rate\ng,a,c,2\ng,a,d,2\n"))))
    costs +=
        figures(row, "cut_off repair_entries repair_ingress unreachable_after peak_link_load_after") + "; ";
  EXPECT_EQ(costs, "2 3 0 0 2; 2 0 1 0 2; 2 0 0 0 2; 2 0 0 0 4; ");
}

TEST(Failure, OfEachLinkGivesTheWorstAndTheList) {
  const Row row = run_row(fmt::format("multicast {} --groups {} --each-failure --scheme p2mp", detour(),
                                      scratch_file("g.csv", "group,source,receiver\ng,a,c\ng,a,d\n")));
  std::string cut;
  for (const Row& failure : row["failures"].items())
    cut += figures(failure, "cut_off unreachable_after") + "; ";
  EXPECT_EQ(cut, "2 2; 2 0; 1 1; 0 0; 0 0; 0 0; ");
  EXPECT_EQ(figures(row, "failed_link cut_off repair_entries"), "a - b 2 3");
  expect_refusal("multicast nsfnet --fail Seattle Houston", 2, {"no link between"});
}

TEST(Failure, RewritesASourceThatLosesItsRendezvousPointThoughItKeepsItsLink) {
  const std::string command = fmt::format(
      "multicast {} --groups {} --edge-routers 10 --scheme iar --fail a r",
      network_file(make_network("a-r r-x r-y r-z")),
      scratch_file("g.csv",
                   "group,source,receiver\ng,a.pe1,a.pe2\ng,a.pe1,x.pe1\ng,a.pe1,y.pe1\ng,a.pe1,z.pe1\n"));
  EXPECT_EQ(figures(run_row(command), "repair_ingress"), "1");
}

TEST(Failure, ReroutesOnlyTheLspsThatCrossedTheLink) {
  const std::string command = fmt::format("labels {} --lsps {} --fail b c --method none", detour(),
                                          scratch_file("l.csv", "lsp,path\nx,a>b>c>d\ny,e>f>c>d\n"));
  // x's new entries are at b, e, f, c and d. The last two mean what its old ones did.
  EXPECT_EQ(figures(run_row(command), "cut_off repair_entries repair_ingress peak_link_load_after"),
            "1 3 1 2");
}

TEST(Churn, IsFreeInTheCoreForHeadersAndAtTheIngressForTrees) {
  const auto rows = run_rows(
      "multicast nsfnet --edge-routers 56 --random-groups 40 --churn 200 --scheme p2mp --scheme bier "
      "--scheme bst-dmpss --scheme iar:trees=1");
  EXPECT_GE(rows[0]["churn_entries"].real(), 1);
  EXPECT_LT(rows[0]["churn_ingress"].real(), 0.05);
  EXPECT_EQ(figures(rows[1], "churn_entries churn_ingress"), "0 1");
  EXPECT_EQ(rows[2]["churn_entries"].real(), 0);
  EXPECT_LT(rows[3]["churn_entries"].real(), 0.1);
}

TEST(Repair, ReachesAllThatCanBeReachedWithoutTheLinkAndChangesNothingIfNoneFails) {
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 9, {.edge_routers = seed < 30});
    const auto routes = std::make_shared<const Routes>(seed < 30 ? network : random_roles(random, network));
    const Topology& topology = routes->topology();
    if (topology.links().empty()) continue;
    const auto problem = std::make_shared<MulticastProblem>(
        routes, stored_groups(arbitrary_groups(random, topology.router_count(), 10)));
    problem->search.effort = 0.001;
    problem->limits.max_entries = 4;
    PerLink<bool> down(topology.link_count());
    const PerLink<bool> none = down;
    const LinkId link = topology.links()[random.below(topology.links().size())];
    down[link] = down[reverse(link)] = true;
    const bool two_way =
        std::ranges::all_of(topology.links(), [&](LinkId each) { return topology.exists(reverse(each)); });
    for (const Scheme& scheme : multicast_schemes()) {
      if (scheme.redundant && !two_way) continue;
      SCOPED_TRACE(fmt::format("{} with seed {}", scheme.name, seed));
      const Chosen<Scheme> chosen = choose(scheme.name, multicast_schemes(), "scheme");
      const SchemePlan plan = plan_multicast(problem, chosen);
      const ChangeStudy study(problem, chosen, plan);
      const Rewrites idle = study.repair(none).second;
      EXPECT_EQ(idle.entries + idle.ingress + idle.igp_entries, 0U);
      const Plan repaired = study.repair(down).first;
      EXPECT_EQ(measure_multicast(repaired).failures.lines(), std::vector<std::string>());
      EXPECT_EQ(count_cut_off(repaired, down), 0U);
      EXPECT_LE(study.churn(5, {}).ingress, 50U);
    }
  }
}

std::shared_ptr<const MulticastProblem> ring_problem() {
  Random random(1);
  const auto routes = std::make_shared<const Routes>(make_network("a-b b-c c-d d-e e-f f-a b-e"));
  auto problem = std::make_shared<MulticastProblem>(routes, stored_groups(arbitrary_groups(random, 6, 10)));
  problem->search.effort = 0.001;
  problem->limits.max_entries = 4;
  return problem;
}

TEST(SteinerForests, AreFoundOnceForAllTheSchemesThatAreGivenThem) {
  const auto problem = ring_problem();
  SteinerForests forests;
  SchemePlan first =
      plan_multicast(problem, choose("rbs:tree=steiner", multicast_schemes(), "scheme"), forests);
  SchemePlan second = plan_multicast(problem, choose("auto", multicast_schemes(), "scheme"), forests);
  SchemePlan apart = plan_multicast(problem, choose("steiner", multicast_schemes(), "scheme"));
  EXPECT_EQ(first.forests.find(*problem, {}), second.forests.find(*problem, {}));
  EXPECT_NE(first.forests.find(*problem, {}), apart.forests.find(*problem, {}));
}

TEST(MulticastProblem, GivesThreadsThatShareItThePlansThatEachWouldGetAlone) {
  const auto problem = ring_problem();
  const auto figures_of = [&](const Scheme& scheme) {
    const SchemePlan plan = plan_multicast(problem, choose(scheme.name, multicast_schemes(), "scheme"));
    return figures(measure_multicast(plan).figures(), "link_copies state_max");
  };
  std::vector<std::future<std::string>> together;
  for (const Scheme& scheme : multicast_schemes())
    together.push_back(std::async(std::launch::async, figures_of, scheme));
  for (std::size_t i = 0; i < together.size(); ++i)
    EXPECT_EQ(together[i].get(), figures_of(multicast_schemes()[i]));
}

}  // namespace
}  // namespace coppice
