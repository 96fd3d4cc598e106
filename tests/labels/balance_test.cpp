// --routing balance and its bound.
#include "labels/balance/balance.hpp"

#include <fmt/core.h>

#include <cmath>

#include "dataplane/label_meter.hpp"
#include "harness/all_paths.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "labels/segments/methods.hpp"
#include "milp/linear.hpp"

namespace coppice {
namespace {

/// From a to d there is a short way by b, and a long one by c.
std::string square(const std::string& demands) {
  return fmt::format("labels {} --demands {} --routing balance ",
                     network_file(make_network("a-b b-d a-c:5 c-d:5")),
                     scratch_file("demands.csv", "source,target,rate\n" + demands));
}

TEST(Balance, TakesTheLongWayToSpareALink) {
  for (const char* method : {"merge", "sr"}) {
    const Row row = run_row(square("a,d,6\na,d,4\n") + "--capacity 10 --method " + method);
    EXPECT_DOUBLE_EQ(row["max_utilisation"].real(), 0.6);
    EXPECT_NEAR(row["utilisation_bound"].real(), 0.5, 1e-9);
  }
}

TEST(Balance, OverloadsRatherThanBlocksAndNeedsCapacities) {
  EXPECT_EQ(figures(run_row(square("a,d,6\n") + "--capacity 3 --method merge", 1), "max_utilisation blocked"),
            "2 0");
  expect_refusal(square("a,d,6\n"), 2, {"needs the links' capacities"});
}

TEST(Balance, SaysHowNearTheBoundItIs) {
  const std::string command = square("a,d,6\na,d,4\n") + "--method merge --capacity ";
  EXPECT_TRUE(contains(run(command + "10").out, "60.0% is within 20.0% of the best possible"));
  EXPECT_TRUE(contains(run(command + "4").out, "cannot fit: no routing keeps every link below 125.0%"));
}

TEST(Balance, SavesThePlanWithTheLeastUtilisationAndNamesIt) {
  const std::string plan = scratch_path("least.json");
  const std::string out =
      run(square("a,d,45\na,d,45\n") + "--capacity 100 --method sr --method ldp --plan " + plan).out;
  EXPECT_TRUE(contains(out, "45.0%, that of sr, is the best possible")) << out;
  EXPECT_DOUBLE_EQ(run_row("verify " + plan)["max_utilisation"].real(), 0.45);
  EXPECT_TRUE(contains(run(square("a,d,45\na,d,45\n") + "--capacity 100 --method ldp").out,
                       "90.0% is within 100.0% of the best"));
}

TEST(Balance, ListsDoNotDependOnTheOtherMethods) {
  const std::string command = "labels nsfnet --capacity 40 --routing balance --effort 0.02 ";
  EXPECT_EQ(figures(run_rows(command + "--method merge --method sr").back(), "max_utilisation mean_depth"),
            figures(run_row(command + "--method sr"), "max_utilisation mean_depth"));
}

TEST(Balance, AListThatAFailureBreaksFallsBackOnTheShortestPaths) {
  const Row row = run_row(square("a,d,6\na,d,4\n") + "--capacity 10 --method sr --fail a c");
  EXPECT_EQ(figures(row, "cut_off unreachable_after peak_link_load_after"), "1 0 10");
}

struct Case {
  std::shared_ptr<const Routes> routes;
  std::shared_ptr<Lsps> lsps = std::make_shared<Lsps>();
  PerLink<double> capacities;
  std::vector<std::vector<std::vector<LinkId>>> choices;

  Case(std::uint64_t seed, double unit) {
    Random random(seed);
    routes = std::make_shared<const Routes>(random_network(random, 6));
    capacities = PerLink<double>(topology().link_count(), INFINITY);
    for (const LinkId link : topology().links()) {
      if (random.below(8) > 0) capacities[link] = unit * static_cast<double>(5 + random.below(10));
    }
    for (std::size_t tries = 0; tries < 5; ++tries) {
      const RouterId source = router_id(random.below(topology().router_count()));
      auto paths = all_simple_paths(topology(), source, router_id(random.below(topology().router_count())));
      if (paths.empty() || paths.front().empty()) continue;
      lsps->add({}, unit * static_cast<double>(1 + random.below(7)));
      lsps->add_route(paths.front());
      choices.push_back(std::move(paths));
    }
  }
  [[nodiscard]] const Topology& topology() const { return routes->topology(); }
  [[nodiscard]] BalanceProblem problem() const { return {topology(), *lsps, capacities}; }

  [[nodiscard]] double peak(const PerLink<double>& loads) const {
    double most = 0;
    for (const LinkId link : topology().links()) most = std::max(most, loads[link] / capacities[link]);
    return most;
  }
  [[nodiscard]] double measured(const std::shared_ptr<const Lsps>& routed, const LabelMethod& method,
                                std::size_t depth = 2) const {
    const LabelMeasurement found = measure_labels(
        plan_labels(routes, routed, {.max_depth = depth}, {&method, Settings(method.parameters, method.name)})
            .plan);
    EXPECT_EQ(found.failures.lines(), std::vector<std::string>());
    EXPECT_LE(found.max_depth, depth);
    return peak(found.link_load);
  }
  [[nodiscard]] double best_paths(const PerLink<double>& loads, std::size_t lsp = 0) const {
    if (lsp == choices.size()) return peak(loads);
    double least = INFINITY;
    for (const auto& path : choices[lsp]) {
      PerLink<double> more = loads;
      for (const LinkId link : path) more[link] += lsps->rate(lsp);
      if (peak(more) < least) least = std::min(least, best_paths(more, lsp + 1));
    }
    return least;
  }
  /// The LP with a variable for every path.
  [[nodiscard]] double best_flow() const {
    milp::LinearProgram program;
    std::vector<milp::LinearProgram::Entry> column;
    for (std::size_t link = 0; link < topology().link_count(); ++link)
      column.push_back({program.add_row(-milp::LinearProgram::kNoLimit, 0), -1});
    program.add_column(1, column);
    for (std::size_t lsp = 0; lsp < choices.size(); ++lsp) {
      const std::size_t row = program.add_row(1, 1);
      for (const auto& path : choices[lsp]) {
        column.assign(1, {row, 1});
        for (const LinkId link : path) column.push_back({index(link), lsps->rate(lsp) / capacities[link]});
        program.add_column(0, column);
      }
    }
    EXPECT_TRUE(program.solve(Deadline()));
    return program.objective();
  }
};

const LabelMethod& method_named(const std::string& name) {
  return *choose(name, label_methods(), "method").entry;
}

TEST(Balance, TheBoundIsTheFlowLpAndPathsAreMostlyOptimal) {
  std::size_t missed = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Case tiny(seed, 1);
    const double optimum = tiny.best_paths(PerLink<double>(tiny.topology().link_count()));
    const double bound = utilisation_bound(tiny.problem(), {});
    EXPECT_LE(bound, optimum * (1 + 1e-12));
    EXPECT_NEAR(bound, tiny.best_flow(), 1e-6);
    const auto routed = std::make_shared<const Lsps>(balance_paths(tiny.problem(), {.effort = 0.5}));
    const double found = tiny.measured(routed, method_named("merge"));
    EXPECT_GE(found, optimum);
    missed += found > optimum ? 1U : 0U;
  }
  EXPECT_LE(missed, 2U);
}

TEST(Balance, ListsKeepToTheDepthAndLieBetweenTheBoundAndLdp) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Case tiny(seed, 1);
    const std::size_t depth = 1 + seed % 3;
    const LabelMethod method =
        following_lists(balance_lists(tiny.problem(), Sids(tiny.routes), depth, {.effort = 0.2}));
    const double found = tiny.measured(tiny.lsps, method, depth);
    EXPECT_GE(found, tiny.best_flow() - 1e-7);
    EXPECT_LE(found, tiny.measured(tiny.lsps, method_named("ldp")) * (1 + 1e-6));
  }
}

TEST(Balance, TakesTheSameRoutesInAnyUnit) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Lsps whole = balance_paths(Case(seed, 1).problem(), {.effort = 0.2});
    const Lsps scaled = balance_paths(Case(seed, 0.0007).problem(), {.effort = 0.2});
    for (std::size_t lsp = 0; lsp < whole.size(); ++lsp)
      EXPECT_TRUE(std::ranges::equal(whole.route(lsp), scaled.route(lsp))) << seed;
  }
}

TEST(Balance, PacksDemandsThatTakeAThirdOfALink) {
  NEEDS_SHARED_DATA();
  const Row row =
      run_row(fmt::format("labels {0}.graph --demands {0}.0000.demands --routing balance --method merge",
                          shared("data/repetita/zoo-inverse-capacity/Nsfnet")));
  EXPECT_LE(row["max_utilisation"].real(), 0.8957 * 1.02);
}

TEST(Balance, ComesNearTheBoundOnGeant) {
  NEEDS_SHARED_DATA();
  const std::string stem = shared("data/repetita/zoo-inverse-capacity/Geant2012");
  const std::vector<Row> rows = run_rows(fmt::format(
      "labels {0}.graph --demands {0}.0000.demands --routing balance --method merge --method sr --effort 0.2",
      stem));
  for (const Row& row : rows) {
    EXPECT_NEAR(row["utilisation_bound"].real(), 0.9, 1e-4);
    EXPECT_LE(row["max_utilisation"].real(), 0.9 * 1.02);
  }
  EXPECT_LE(rows.front()["labels_total"].integer(), 1000);
}

}  // namespace
}  // namespace coppice
