#include <algorithm>
#include <cmath>
#include <set>

#include "dataplane/label_meter.hpp"
#include "formats/plans/packet_plan_file.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "labels/method.hpp"
#include "labels/routing/routing.hpp"
#include "network/simple_paths.hpp"

namespace coppice {
namespace {

struct Case {
  std::shared_ptr<const Routes> routes;
  std::shared_ptr<Lsps> lsps = std::make_shared<Lsps>();
  LabelGoal goal;
};

Case random_case(std::uint64_t seed, std::size_t lsps, std::size_t longest, bool trees) {
  Random random(seed);
  Case made;
  made.routes = std::make_shared<const Routes>(
      random_network(random, 9, {.parallel_links = trees, .disconnected = false, .edge_routers = false}));
  made.goal.rules = {random.below(2) == 0 ? LabelSpace::kPlatform : LabelSpace::kInterface,
                     random.below(2) == 0};
  made.goal.search.effort = 0.02;
  const Topology& topology = made.routes->topology();
  while (made.lsps->size() < lsps) {
    const Group group = arbitrary_groups(random, topology.router_count(), 1).front();
    Path path;
    if (trees && random.below(3) == 0) {
      made.lsps->add();
      for (const RouterId receiver : group.receivers) {
        made.routes->from(group.source)->path_to(receiver, path);
        made.lsps->add_route(path);
      }
      continue;
    }
    PathRanking ranking(topology, group.source, group.receivers.front());
    path = ranking.first(1 + random.below(4)).back();
    path.resize(std::min(path.size(), longest));
    made.lsps->add();
    made.lsps->add_route(path);
  }
  return made;
}

std::string plan_text(const Plan& plan) {
  std::string whole;
  write_packet_plan(plan, [&](std::string_view text) { whole += text; });
  return whole;
}

Row measured(const Case& problem, const std::string& method) {
  const LabelPlan made =
      plan_labels(problem.routes, problem.lsps, problem.goal, choose(method, label_methods(), "method"));
  const LabelMeasurement measurement = measure_labels(made.plan);
  EXPECT_EQ(measurement.failures.lines(), std::vector<std::string>()) << method;
  EXPECT_TRUE(measurement.broken_limits.empty()) << method;

  const LabelMeasurement slow = measure_labels(made.plan, {.short_cuts = false});
  EXPECT_EQ(measurement.figures(), slow.figures()) << method;
  EXPECT_EQ(measurement.lookups, slow.lookups) << method;
  EXPECT_EQ(measurement.longest_tunnel, slow.longest_tunnel) << method;

  const Source saved{"plan.json", plan_text(made.plan)};
  PlanReader reader(saved);
  Row row = measurement.figures();
  EXPECT_EQ(measure_labels(read_packet_plan(reader)).figures(), row) << method;
  row.set("longest_tunnel", measurement.longest_tunnel);
  row.set("bound", made.certificate.bound);
  return row;
}

using Meaning = std::vector<SymbolId>;
using Ways = std::vector<std::set<Meaning>>;

/// Every set of meanings that spells a run with a stack of at most `depth`, and no tunnel over `cap` links.
Ways ways_to_spell(std::span<const SymbolId> run, std::size_t depth, std::size_t cap) {
  if (run.empty()) return {{}};
  Ways ways;
  for (std::size_t bottom = 0; depth > 0 && bottom < std::min(run.size(), cap); ++bottom) {
    for (const auto& above : ways_to_spell(run.first(bottom), depth - 1, cap)) {
      for (auto way : ways_to_spell(run.subspan(bottom + 1), depth, cap)) {
        way.insert(above.begin(), above.end());
        way.emplace(run.begin() + static_cast<std::ptrdiff_t>(bottom), run.end());
        ways.push_back(way);
      }
    }
  }
  return ways;
}

std::size_t brute_force(const Words& words, const LabelGoal& goal, std::uint32_t word = 0,
                        const std::set<Meaning>& used = {}) {
  if (word == words.size()) {
    PerRouter<std::size_t> loads(words.topology().router_count());
    for (const Meaning& meaning : used) ++loads[words.symbol(meaning.front()).router];
    return goal.busiest_router ? std::ranges::max(loads) : used.size();
  }
  std::size_t best = SIZE_MAX;
  for (auto way : ways_to_spell(words.symbols(word), goal.max_depth, goal.rules.max_tunnel)) {
    way.insert(used.begin(), used.end());
    best = std::min(best, brute_force(words, goal, word + 1, way));
  }
  return best;
}

TEST(LabelMethods, AmtEqualsBruteForceAndNoBoundExceedsIt) {
  for (std::uint64_t seed = 0; seed < 140; ++seed) {
    SCOPED_TRACE(seed);
    Case problem = random_case(seed, 4, 4, false);
    if (seed >= 80) problem.goal.rules.max_tunnel = 1 + seed / 3 % 3;
    problem.goal.busiest_router = seed % 4 == 0;
    const char* figure = problem.goal.busiest_router ? "labels_max" : "labels_total";
    const Words words(problem.routes->topology(), *problem.lsps, problem.goal.rules);
    const Value optimum = brute_force(words, problem.goal);
    for (const char* method : {"amt", "amt:cold"}) {
      const Row exact = measured(problem, method);
      EXPECT_EQ(exact[figure], optimum);
      EXPECT_EQ(exact["bound"], optimum);
    }
    problem.goal.max_depth = 1 + seed % 3;
    const Row searched = measured(problem, "best");
    const auto least = static_cast<double>(brute_force(words, problem.goal));
    EXPECT_LE(searched["bound"].real(), least);
    EXPECT_GE(searched[figure].real(), least);
  }
}

TEST(LabelMethods, EveryPlanVerifiesAndTheMethodsKeepTheirOrder) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Case problem = random_case(seed, 2 + seed % 20, 20, true);
    problem.goal.max_depth = 2 + seed % 3;
    if (seed % 5 == 0) problem.goal.wavelengths = 3;
    const auto total = [&](const char* method) { return measured(problem, method)["labels_total"].real(); };
    const std::vector<double> falling{total("none"),  total("aggregate"), total("mp2p"), total("saito"),
                                      total("merge"), total("best"),      total("strip")};
    EXPECT_TRUE(std::ranges::is_sorted(falling, std::greater())) << testing::PrintToString(falling);
    EXPECT_LE(total("best"), total("mptf"));
    for (const char* method : {"lsf", "mcsf", "mptf", "dm"})
      EXPECT_LE(measured(problem, method)["max_depth"].real(), 2);
    if (problem.lsps->size() < 5) measured(problem, "bf:tunnels=2");
  }
}

TEST(LabelMethods, EveryMethodKeepsToTheCapOnTunnels) {
  std::size_t binding = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Case problem = random_case(seed, 4 + seed % 20, 20, true);
    problem.goal.max_depth = 2 + seed % 3;
    const std::size_t cap = 1 + seed / 3 % 3;
    for (const char* method : {"lsf", "mcsf", "mptf", "dm", "best", "strip"}) {
      problem.goal.rules.max_tunnel = SIZE_MAX;
      binding += measured(problem, method)["longest_tunnel"].real() > static_cast<double>(cap) ? 1U : 0U;
      problem.goal.rules.max_tunnel = cap;
      EXPECT_LE(measured(problem, method)["longest_tunnel"].real(), static_cast<double>(cap)) << method;
    }
  }
  EXPECT_GT(binding, 50U);
}

TEST(LabelMethods, MergeWritesTheSameTablesWithoutSpellingEachWord) {
  const Chosen<LabelMethod> quick = choose("merge", label_methods(), "method");
  LabelMethod spelling = *quick.entry;
  spelling.write = {};
  std::size_t taken = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Case problem = random_case(seed, 60, 6, false);
    if (seed % 4 == 0) problem.goal.wavelengths = 2;
    const auto text_by = [&](const Chosen<LabelMethod>& method) {
      return plan_text(plan_labels(problem.routes, problem.lsps, problem.goal, method).plan);
    };
    EXPECT_EQ(text_by(quick), text_by({&spelling, quick.settings}));
    LabelTables tables(problem.routes->topology(), problem.goal.rules.space);
    LabelTable ingress;
    taken +=
        quick.entry->write(problem.routes->topology(), *problem.lsps, problem.goal.rules, tables, ingress)
            ? 1U
            : 0U;
  }
  EXPECT_GT(taken, 50U);
}

TEST(RouteDemands, GivesTheSameRoutesWhenTheyShareTheirStarts) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const Topology topology(random_network(random, 12));
    std::vector<Demand> demands;
    for (const RouterId source : topology.routers()) {
      for (const RouterId target : topology.routers()) demands.push_back({source, target, 1});
    }
    const auto routed = [&](double capacity) {
      return route_demands({topology, demands, PerLink<double>(topology.link_count(), capacity)},
                           RoutingRule::kCspf)
          .lsps;
    };
    const Lsps shared = routed(HUGE_VAL);
    const Lsps apart = routed(1e9);
    ASSERT_EQ(shared.size(), apart.size()) << seed;
    for (std::size_t lsp = 0; lsp < shared.size(); ++lsp)
      EXPECT_TRUE(std::ranges::equal(shared.route(lsp), apart.route(lsp))) << seed;
  }
}

TEST(PathRanking, ListsEverySimplePathInOrder) {
  const Topology topology(make_network("a-b:1 a-c:2 a-d:9 b-c:1 b-d:4 c-d:1"));
  PathRanking ranking(topology, router(topology, "a"), router(topology, "d"));
  std::string found;
  for (const Path& path : ranking.first(99)) {
    for (const LinkId link : path) found += topology.name(topology.head(link));
    found += ' ';
  }
  EXPECT_EQ(found, "cd bcd bd cbd d ");
}

}  // namespace
}  // namespace coppice
