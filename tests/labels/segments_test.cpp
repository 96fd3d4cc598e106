// ldp and sr: worked examples, the reference cases, and brute force.
#include <fmt/core.h>

#include <map>
#include <set>

#include "dataplane/forwarder.hpp"
#include "dataplane/label_meter.hpp"
#include "formats/plans/packet_plan_file.hpp"
#include "harness/all_paths.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "labels/method.hpp"

namespace coppice {
namespace {

using Links = std::vector<LinkId>;

//      b
//  s-a   d-t
//      c
std::string diamond(const std::string& lsps = "x,s>a>b>d>t\n") {
  return fmt::format("labels {} --lsps {} ", network_file(make_network("s-a a-b a-c b-d c-d d-t")),
                     scratch_file("lsps.csv", "lsp,path\n" + lsps));
}

TEST(Ldp, SplitsOverBothSidesOfADiamond) {
  EXPECT_EQ(figures(run_row(diamond() + "--method ldp"), "labels_total link_copies max_depth"), "30 4 1");
  std::multiset<double> loads;
  for (const Row& link : run_rows(diamond() + "--method ldp --by link")) loads.insert(link["load"].real());
  EXPECT_EQ(loads, (std::multiset<double>{0, 0, 0, 0, 0, 0, 0.5, 0.5, 0.5, 0.5, 1, 1}));
}

TEST(Sr, NeedsABindingOnlyWhenTheStackIsTooShallow) {
  EXPECT_EQ(figures(run_row(diamond() + "--method sr"), "labels_total max_depth"), "42 2");
  EXPECT_EQ(figures(run_row(diamond() + "--method sr --max-depth 1"), "labels_total max_depth"), "43 1");
}

TEST(Segments, RefuseWhatTheyCannotCarry) {
  for (const std::string method : {"ldp", "sr"}) {
    const std::string named = "--method " + method;
    for (const char* flag : {"--label-space interface", "--wavelengths 2", "--thesis-count"})
      expect_refusal(fmt::format("{}{} {}", diamond(), named, flag), 2, {method, "cannot take"});
    expect_refusal("labels nsfnet --routing exact " + named, 2, {"no model for " + method});
    expect_refusal(diamond("x,s>a>b\nx,s>a>c\n") + named, 2, {"'x' is P2MP"});
    Network ring = make_network("a-b b-c a-e e-c");
    ring.routers.back().role = Role::kEdge;
    expect_refusal(fmt::format("labels {} --lsps {} {}", network_file(ring),
                               scratch_file("lsps.csv", "lsp,path\nx,a>e>c\n"), named),
                   2, {"'x' passes through 'e'"});
  }
}

TEST(Sr, IsComparedOnlyWithPhpAndWhereItApplies) {
  const auto last = [](const std::string& command) { return run_rows(command).back()["method"].text(); };
  EXPECT_EQ(last(diamond()), "strip");
  EXPECT_EQ(last(diamond() + "--php"), "sr");
  EXPECT_EQ(last(diamond() + "--php --label-space interface"), "strip");
  EXPECT_EQ(last(diamond("x,s>a>b\nx,s>a>c\n") + "--php"), "strip");
}

TEST(Segments, RewriteOnlyTheSidsWhoseNextHopsChange) {
  // Without a-b: a's SIDs for b, d and t; b's for a, c and s; c's for b; d's for a and s.
  const auto rewrites = [](const std::string& flags) {
    return figures(run_row(diamond() + "--fail a b --method " + flags), "repair_entries repair_ingress");
  };
  EXPECT_EQ(rewrites("ldp"), "9 0");
  EXPECT_EQ(rewrites("sr"), "9 1");
}

TEST(Segments, GiveTheReferenceFigures) {
  NEEDS_SHARED_DATA();
  struct Expected {
    const char* name;
    const char* ldp;
    const char* deep;
    std::int64_t total_at_2;
    std::int64_t busiest_at_2;
  };
  for (const Expected& each : {Expected{"nobel50", "756 27 240 12", "838 32 4", 842, 33},
                               Expected{"sparse28", "756 27 2810 150", "840 32 6", 1054, 69},
                               Expected{"germany2500", "2450 49 13411.5 275", "2626 54 4", 2867, 72}}) {
    const std::string command = fmt::format("labels {0}/network.json --lsps {0}/lsps.csv --method ",
                                            shared(fmt::format("cases/labels-{}", each.name)));
    EXPECT_EQ(figures(run_row(command + "ldp"), "labels_total labels_max link_copies peak_link_load"),
              each.ldp);
    EXPECT_EQ(figures(run_row(command + "sr --max-depth 16"), "labels_total labels_max max_depth"),
              each.deep);
    const Row shallow = run_row(command + "sr");
    EXPECT_LE(shallow["labels_total"].integer(), each.total_at_2);
    EXPECT_LE(shallow["labels_max"].integer(), each.busiest_at_2);
  }
}

struct Case {
  std::shared_ptr<const Routes> routes;
  std::shared_ptr<Lsps> lsps = std::make_shared<Lsps>();

  explicit Case(Random& random) : routes(std::make_shared<const Routes>(random_network(random, 10))) {
    const std::size_t routers = topology().router_count();
    const std::array targets{router_id(random.below(routers)), router_id(random.below(routers))};
    for (std::size_t tries = 0; tries < 8; ++tries) {
      const auto paths = all_simple_paths(topology(), router_id(random.below(routers)), targets[tries % 2]);
      if (paths.empty() || paths.front().empty()) continue;
      lsps->add();
      lsps->add_route(paths[random.below(paths.size())]);
    }
  }
  [[nodiscard]] const Topology& topology() const { return routes->topology(); }

  /// It must pass its check, and measure the same once saved.
  [[nodiscard]] Plan plan(const std::string& method, const LabelGoal& goal = {}) const {
    Plan made = plan_labels(routes, lsps, goal, choose(method, label_methods(), "method")).plan;
    const LabelMeasurement measured = measure_labels(made);
    EXPECT_EQ(measured.failures.lines(), std::vector<std::string>());
    EXPECT_EQ(measured.broken_limits.lines(), std::vector<std::string>());
    Source saved{"plan.json", ""};
    write_packet_plan(made, [&](std::string_view text) { saved.text += text; });
    PlanReader reader(saved);
    EXPECT_EQ(measure_labels(read_packet_plan(reader)).figures(), measured.figures());
    return made;
  }
};

TEST(Ldp, SharesAgreeWithAListingOfAllShortestPaths) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Case problem(random);
    const Topology& topology = problem.topology();
    PerLink<double> loads(topology.link_count());
    for (std::size_t lsp = 0; lsp < problem.lsps->size(); ++lsp) {
      const auto route = problem.lsps->route(lsp);
      const auto paths =
          all_shortest_paths(topology, topology.tail(route.front()), topology.head(route.back()));
      std::map<RouterId, std::set<LinkId>> choices;
      for (const Links& path : paths) {
        for (const LinkId link : path) choices[topology.tail(link)].insert(link);
      }
      for (const Links& path : paths) {
        double share = 1;
        for (const LinkId link : path) share /= static_cast<double>(choices[topology.tail(link)].size());
        for (const LinkId link : path) loads[link] += share;
      }
    }
    const LabelMeasurement measured = measure_labels(problem.plan("ldp"));
    for (const LinkId link : topology.links()) EXPECT_NEAR(measured.link_load[link], loads[link], 1e-12);
  }
}

/// Tries every way to cut a run of links.
std::size_t fewest_sids(const Topology& topology, std::span<const LinkId> run) {
  std::size_t fewest = run.size();
  for (std::size_t length = 1; length <= run.size(); ++length) {
    const std::vector<Links> only{Links(run.begin(), run.begin() + static_cast<std::ptrdiff_t>(length))};
    if (length == 1 ||
        all_shortest_paths(topology, topology.tail(run[0]), topology.head(run[length - 1])) == only)
      fewest = std::min(fewest, 1 + fewest_sids(topology, run.subspan(length)));
  }
  return fewest;
}

/// A binding is known by the links that are left where it stands.
using Bindings = std::set<Links>;

/// Every choice of the fewest bindings for a route whose first router pushes a new stack.
std::vector<Bindings> fewest_bindings(const Topology& topology, std::span<const LinkId> route,
                                      std::size_t depth) {
  if (fewest_sids(topology, route.subspan(1)) <= depth) return {{}};
  std::vector<Bindings> choices;
  for (std::size_t cut = 1; cut < route.size() && fewest_sids(topology, route.subspan(1, cut - 1)) < depth;
       ++cut) {
    for (Bindings& choice : fewest_bindings(topology, route.subspan(cut), depth)) {
      choice.emplace(route.subspan(cut).begin(), route.end());
      choices.push_back(std::move(choice));
    }
  }
  const std::size_t least = std::ranges::min(choices, {}, &Bindings::size).size();
  std::erase_if(choices, [&](const Bindings& choice) { return choice.size() > least; });
  return choices;
}

TEST(Sr, KeepsEachLinkWithTheFewestSidsAndBindings) {
  std::size_t bindings_seen = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Case problem(random);
    const std::size_t depth = std::array<std::size_t, 5>{1, 2, 2, 3, 16}[random.below(5)];
    const Plan plan = problem.plan("sr", {.max_depth = depth});
    Forwarder forwarder(plan);
    std::set<Bindings> unions{{}};
    std::set<std::pair<RouterId, Label>> used;
    plan.each_flow([&](std::size_t lsp, const Flow& flow) {
      const auto route = problem.lsps->route(lsp);
      Links taken;
      std::size_t met = 0;
      const Flight& flight = forwarder.run(flow);
      for (const Copy& copy : std::span(flight.copies).subspan(1)) {
        taken.push_back(copy.link);
        if (copy.depth == 0 || copy.unicast) continue;
        ++met;
        used.emplace(copy.router, copy.top_label);
      }
      EXPECT_EQ(taken, Links(route.begin(), route.end()));
      const std::vector<Bindings> choices = fewest_bindings(problem.topology(), route, depth);
      EXPECT_EQ(met, choices.front().size());
      if (met == 0) {
        EXPECT_EQ(flight.copies[1].depth, fewest_sids(problem.topology(), route.subspan(1)));
      }
      for (const Bindings& before : std::exchange(unions, {})) {
        for (Bindings choice : choices) {
          choice.insert(before.begin(), before.end());
          unions.insert(std::move(choice));
        }
      }
    });
    EXPECT_EQ(used.size(), std::ranges::min(unions, {}, &Bindings::size).size());
    bindings_seen += used.size();
  }
  EXPECT_GT(bindings_seen, 200U);
}

TEST(Sr, KeepsWithinACapOnTunnels) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    LabelGoal goal{.max_depth = 2 + random.below(3)};
    goal.rules.max_tunnel = 1 + random.below(3);
    EXPECT_LE(measure_labels(Case(random).plan("sr", goal)).longest_tunnel, goal.rules.max_tunnel);
  }
}

}  // namespace
}  // namespace coppice
