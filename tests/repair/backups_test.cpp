// The promises of protection, on seeded networks with bridges, cut routers, parallel links and uneven
// metrics.
#include "repair/backups.hpp"

#include <fmt/core.h>

#include "dataplane/label_meter.hpp"
#include "dataplane/protection/meter.hpp"
#include "harness/all_paths.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "labels/method.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

Plan protected_as(Plan plan, Protection protect, std::vector<Risk> risks = {}) {
  plan.parameters.protect = protect;
  plan.parameters.risks = std::move(risks);
  return add_backups(std::move(plan));
}

Plan lsps_by(const std::string& method, const std::shared_ptr<const Routes>& routes, Lsps lsps) {
  return plan_labels(routes, std::make_shared<const Lsps>(std::move(lsps)), {.max_depth = 2},
                     choose(method, label_methods(), "method"))
      .plan;
}

/// One LSP, through routers that have a letter each.
Plan one_lsp(const std::string& method, const std::string& links, const std::string& path) {
  const auto routes = std::make_shared<const Routes>(make_network(links));
  const Topology& topology = routes->topology();
  std::vector<LinkId> route;
  for (std::size_t i = 1; i < path.size(); ++i)
    route.push_back(topology.link_between(router(topology, {path[i - 1]}), router(topology, {path[i]})));
  Lsps lsps;
  lsps.add("f", 1);
  lsps.add_route(route);
  return lsps_by(method, routes, std::move(lsps));
}

std::string protection_of(const Plan& plan, const std::string& keys) {
  return figures(try_failures(plan, *plan.parameters.protect).figures(), keys);
}

TEST(Backups, BypassesShareTheirEntries) {
  const Plan plan = one_lsp("merge", "s-a a-b a-c b-d c-d d-t", "sabdt");
  const std::string keys = "exposed protectable protected backup_entries backup_depth";
  EXPECT_EQ(protection_of(protected_as(plan, Protection::kLink), keys), "4 2 2 4 2");
  EXPECT_EQ(protection_of(protected_as(plan, Protection::kNode), keys), "7 3 3 2 2");
}

TEST(Backups, LdpGainsAdjacencySidsAndUsesOneWhereNoNodeSidIsSafe) {
  // Every shortest path from c to d goes back through a.
  const Plan plan = protected_as(one_lsp("ldp", "a-b b-d a-c c-d:9", "ab"), Protection::kLink);
  EXPECT_EQ(figures(measure_labels(plan).figures(), "labels_total"), "20");
  EXPECT_EQ(protection_of(plan, "exposed protected backup_entries backup_depth"), "1 1 0 2");
}

TEST(Backups, ARiskIsAvoidedEvenIfThatIsLonger) {
  const Plan plan = one_lsp("merge", "a-b a-c c-b a-d:5 d-b:5", "ab");
  EXPECT_EQ(protection_of(protected_as(plan, Protection::kLink, {{"duct", {0, 2}}}), "exposed protected"),
            "2 2");
}

TEST(Backups, CoverTheReferenceCases) {
  NEEDS_SHARED_DATA();
  const auto row = [](const std::string& name, const std::string& flags) {
    return run_row(fmt::format("labels {0}/network.json --lsps {0}/lsps.csv --method {1}",
                               shared("cases/labels-" + name), flags));
  };
  const std::string keys = "exposed protectable protected backup_depth";
  EXPECT_EQ(figures(row("nobel50", "merge --protect link"), keys), "293 293 293 2");
  EXPECT_EQ(figures(row("nobel50", "sr --protect node"), "exposed protectable"), "536 536");
  EXPECT_EQ(figures(row("sparse28", "merge --protect node"), keys), "7550 3598 3598 2");
  EXPECT_EQ(figures(row("germany2500", "ldp --protect node"), keys), "24503 24503 24503 3");
  const Row trees = run_row(
      fmt::format("multicast {0}/network.json --groups {0}/groups-zipf.csv --scheme p2mp --protect link",
                  shared("cases/nsfnet107")));
  EXPECT_EQ(figures(trees, keys), "64577 64577 55054 2");
}

Plan draw_plan(Random& random, const std::string& name, Oddities oddities) {
  const auto routes = std::make_shared<const Routes>(random_network(random, 8, oddities));
  const Topology& topology = routes->topology();
  if (std::ranges::count(label_methods(), name, &LabelMethod::name) == 0) {
    const auto problem = std::make_shared<MulticastProblem>(
        routes, stored_groups(arbitrary_groups(random, topology.router_count(), 4)));
    problem->search.effort = 0.001;
    return plan_multicast(problem, choose(name, multicast_schemes(), "scheme"));
  }
  Lsps lsps;
  for (std::size_t tries = 0; tries < 12; ++tries) {
    const RouterId source = router_id(random.below(topology.router_count()));
    const auto paths = all_simple_paths(topology, source, router_id(random.below(topology.router_count())));
    if (paths.empty() || paths.front().empty()) continue;
    lsps.add({}, 1);
    lsps.add_route(paths[random.below(paths.size())]);
  }
  return lsps_by(name, routes, std::move(lsps));
}

std::vector<Risk> draw_risks(Random& random, const Topology& topology) {
  std::vector<Risk> risks;
  const std::size_t links = topology.network().links.size();
  for (std::size_t left = links == 0 ? 0 : 1 + random.below(3); left > 0; --left)
    risks.push_back({std::to_string(left), {random.below(links), random.below(links)}});
  return risks;
}

constexpr Oddities kTwoWayCore{.disconnected = false, .edge_routers = false};

/// Calls `check(plan, random)` with plans of each of these methods and schemes.
template <class Check>
void each_drawn_plan(const std::vector<std::string>& names, Oddities oddities, Check check) {
  for (const std::string& name : names) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      SCOPED_TRACE(fmt::format("{}, seed {}", name, seed));
      Random random(seed);
      check(draw_plan(random, name, oddities), random);
    }
  }
}

TEST(Backups, NeverLoopOrDuplicateOrChangeAWorkingPath) {
  const std::vector<std::string> names{
      "merge",     "mptf", "strip",           "ldp",  "sr",         "tree-sid",
      "inclusive", "p2mp", "clustered:cap=2", "bier", "bier:bsl=3", "ingress-replication"};
  each_drawn_plan(names, {}, [](const Plan& plain, Random& random) {
    const Plan plan = protected_as(plain, random.below(2) == 0 ? Protection::kLink : Protection::kNode,
                                   draw_risks(random, plain.topology()));
    const auto check = [](const auto& before, const auto& after) {
      EXPECT_EQ(after.failures.lines(), before.failures.lines());
      EXPECT_TRUE(std::ranges::equal(after.link_load, before.link_load));
      EXPECT_EQ(figures(after.protection->figures(), "backup_loops backup_duplicates"), "0 0");
    };
    if (plan.kind == Plan::Kind::kLabels) {
      check(measure_labels(plain), measure_labels(plan));
    } else {
      check(measure_multicast(plain), measure_multicast(plan));
    }
  });
}

void expect_full_coverage(const Exposure& exposure) { EXPECT_EQ(exposure.kept, exposure.protectable); }

TEST(Backups, CoverEveryLink) {
  each_drawn_plan(
      {"merge", "mptf", "strip", "ldp", "sr", "p2mp", "tree-sid", "bier:bsl=3"}, kTwoWayCore,
      [](const Plan& plan, Random&) {
        for (const Protection protect : {Protection::kLink, Protection::kNode})
          expect_full_coverage(try_failures(protected_as(plan, protect), Protection::kLink).exposure);
      });
}

TEST(Backups, CoverEveryRouterWhereNoSegmentOrTunnelEnds) {
  each_drawn_plan(
      {"none", "merge", "ldp", "p2mp", "steiner", "tree-sid", "ingress-replication", "bier", "bier:bsl=3"},
      kTwoWayCore, [](const Plan& plan, Random&) {
        const bool has_segments = plan.kind != Plan::Kind::kLabels && plan.tables->labels.first_sid();
        for (const FailureTrial& trial :
             try_failures(protected_as(plan, Protection::kNode), Protection::kNode).trials) {
          // A replication SID lies under the node SID, where the router before cannot see it.
          if (has_segments && trial.failure.router != kNoRouter &&
              plan.tables->labels.at(trial.failure.router).find(kFirstLabel))
            continue;
          expect_full_coverage(trial.exposure);
        }
      });
}

/// Whether the risks that hold some link together cut the network.
bool risks_cut(const Topology& topology, const std::vector<Risk>& risks) {
  for (std::size_t link = 0; link < topology.network().links.size(); ++link) {
    PerLink<bool> down(topology.link_count());
    for (const Risk& risk : risks) {
      if (std::ranges::count(risk.links, link) == 0) continue;
      for (const std::size_t each : risk.links) down[link_id(2 * each)] = down[link_id(2 * each + 1)] = true;
    }
    if (shortest_paths(topology, router_id(0), down).steps.size() < topology.router_count()) return true;
  }
  return false;
}

TEST(Backups, CoverRisksThatDoNotCutTheNetwork) {
  std::size_t tried = 0;
  each_drawn_plan(
      {"merge", "mptf", "ldp", "sr", "p2mp", "tree-sid", "bier"}, kTwoWayCore,
      [&](const Plan& plan, Random& random) {
        for (std::size_t draw = 0; draw < 4; ++draw) {
          const std::vector<Risk> risks = draw_risks(random, plan.topology());
          if (risks_cut(plan.topology(), risks)) continue;
          ++tried;
          expect_full_coverage(
              try_failures(protected_as(plan, Protection::kLink, risks), Protection::kLink).exposure);
        }
      });
  EXPECT_GT(tried, 200U);
}

TEST(Backups, WithEdgeRoutersServeEachReceiverThatTheRepairingRouterCanReach) {
  std::size_t lost = 0;
  each_drawn_plan(
      {"merge", "p2mp", "steiner", "bier"}, {.disconnected = false}, [&](const Plan& plan, Random& random) {
        const Protection protect = random.below(2) == 0 ? Protection::kLink : Protection::kNode;
        for (const FailureTrial& trial : try_failures(protected_as(plan, protect), protect).trials) {
          PerLink<bool> down(plan.topology().link_count());
          for (const LinkId link : trial.failure.links) down[link] = true;
          for (const Unprotected& each : trial.unprotected) {
            ++lost;
            EXPECT_FALSE(shortest_paths(plan.topology(), each.meets, down).reaches(each.receiver))
                << trial.failure.name;
          }
        }
      });
  EXPECT_GT(lost, 100U);
}

}  // namespace
}  // namespace coppice
