// auto within links' capacities, and its bounds.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/change.hpp"

namespace coppice {
namespace {

/// The links that a group's copies cross, and whether they take entries.
struct Delivery {
  std::vector<LinkId> links;
  bool is_tree;
};

/// Every tree to the receivers that can be reached, by trying each link into each router; and unicast.
std::vector<Delivery> deliveries(const Routes& routes, const Group& group, bool unicast) {
  const Topology& topology = routes.topology();
  const auto paths = routes.from(group.source);
  std::vector<Delivery> all;
  PerRouter<LinkId> into(topology.router_count(), kNoLink);
  const std::function<void(std::size_t)> choose_from = [&](std::size_t next) {
    if (next < topology.router_count()) {
      into[router_id(next)] = kNoLink;
      choose_from(next + 1);
      for (const LinkId link : topology.links_into(router_id(next))) {
        if (!topology.forwards(topology.tail(link)) && topology.tail(link) != group.source) continue;
        into[router_id(next)] = link;
        if (router_id(next) != group.source) choose_from(next + 1);
      }
      into[router_id(next)] = kNoLink;
      return;
    }
    std::vector<LinkId> links;
    for (const RouterId receiver : group.receivers) {
      std::size_t hops = 0;
      for (RouterId at = receiver; paths->reaches(receiver) && at != group.source;
           at = topology.tail(into[at])) {
        if (into[at] == kNoLink || ++hops > topology.router_count()) return;
        if (std::ranges::count(links, into[at]) == 0) links.push_back(into[at]);
      }
    }
    const auto unused = static_cast<std::size_t>(std::ranges::count(into, kNoLink));
    if (links.size() + unused == topology.router_count()) all.push_back({links, true});
  };
  choose_from(0);
  if (!unicast) return all;
  std::vector<LinkId>& links = all.emplace_back(Delivery{{}, false}).links;
  for (const RouterId receiver : group.receivers) {
    std::vector<LinkId> path;
    if (paths->reaches(receiver)) paths->path_to(receiver, path);
    links.insert(links.end(), path.begin(), path.end());
  }
  return all;
}

struct Optimum {
  double load = INFINITY;  ///< On all links together.
  double peak = INFINITY;
};

/// Nothing if there are too many plans to list.
std::optional<Optimum> brute_force(const MulticastProblem& problem, const std::vector<Group>& groups,
                                   bool unicast) {
  const Topology& topology = problem.topology();
  std::vector<std::vector<Delivery>> options;
  std::size_t plans = 1;
  for (const Group& group : groups)
    plans *= options.emplace_back(deliveries(*problem.routes, group, unicast)).size();
  if (plans > 3000) return std::nullopt;
  const PerLink<double> capacity = problem.capacities();
  const PerLink<double> background = problem.background_load();
  Optimum best;
  for (std::size_t plan = 0; plan < plans; ++plan) {
    PerLink<double> load = background;
    PerRouter<std::size_t> entries(topology.router_count());
    Optimum found{0, 0};
    for (std::size_t group = 0, rest = plan; group < groups.size(); rest /= options[group++].size()) {
      const Delivery& delivery = options[group][rest % options[group].size()];
      for (const LinkId link : delivery.links) {
        load[link] += groups[group].rate;
        found.load += groups[group].rate;
        entries[topology.head(link)] += delivery.is_tree && topology.forwards(topology.head(link)) ? 1U : 0U;
      }
    }
    for (const LinkId link : topology.links()) found.peak = std::max(found.peak, load[link] / capacity[link]);
    if (std::ranges::max(entries) > problem.limits.max_entries.value_or(SIZE_MAX) ||
        exceeds(found.peak, problem.limits.max_utilisation.value_or(INFINITY)))
      continue;
    best = {std::min(best.load, found.load), std::min(best.peak, found.peak)};
  }
  return best;
}

TEST(AutoBound, NeverExceedsTheOptimumAndThePlanNearlyAlwaysMeetsIt) {
  int cases = 0;
  int optimal = 0;
  int tight = 0;
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = random_network(random, 5, {.edge_routers = false});
    if (network.links.empty()) continue;
    if (seed % 4 == 0) network = random_roles(random, network);
    for (Link& link : network.links) {
      link.forward.capacity = static_cast<double>(5 + random.below(15));
      if (link.backward && random.below(8) != 0)
        link.backward->capacity = static_cast<double>(5 + random.below(15));
    }
    std::vector<Group> groups = arbitrary_groups(random, network.routers.size(), 2 + random.below(3));
    for (Group& group : groups) group.rate = static_cast<double>(1 + random.below(9)) / 2;
    const auto problem =
        std::make_shared<MulticastProblem>(std::make_shared<const Routes>(network), stored_groups(groups));
    problem->search.effort = 0.1;
    problem->background = std::make_shared<const std::vector<Demand>>(
        1, Demand{.source = router_id(0), .target = router_id(1), .rate = random.between(0, 4)});
    const bool balances = seed % 3 == 0;
    const bool unicast = random.below(3) != 0;
    if (balances) problem->objective = MulticastObjective::kUtilisation;
    if (seed % 3 == 1) problem->limits.max_utilisation = random.between(0.4, 1.2);
    if (seed % 3 == 2 || random.below(2) == 0) problem->limits.max_entries = 1 + random.below(3);
    problem->allowed = {"p2mp", "steiner"};
    if (unicast) problem->allowed.emplace_back("ingress-replication");
    const auto best = brute_force(*problem, groups, unicast);
    if (!best) continue;

    const SchemePlan plan = plan_multicast(problem, choose("auto", multicast_schemes(), "scheme"));
    const MulticastMeasurement measured = measure_multicast(plan);
    ASSERT_EQ(measured.failures.lines(), std::vector<std::string>());
    ASSERT_EQ(measured.broken_limits.empty(), best->load != INFINITY) << plan.notes.advice;
    ASSERT_EQ(measured.broken_limits.empty(), plan.notes.advice.empty());
    proofs += contains(plan.notes.advice, "is proved") ? 1 : 0;
    if (best->load == INFINITY || best->load == 0) continue;
    const double optimum = balances ? best->peak : 1.004 * best->load / measured.traffic.ideal_load;
    const double found = balances ? measured.utilisation.value().max : measured.figures()["wire_cost"].real();
    const double bound = plan.notes.certificate.bound.value();
    EXPECT_LE(bound, optimum * (1 + 1e-9));
    EXPECT_GE(found, optimum * (1 - 1e-9));
    ++cases;
    optimal += found <= optimum * (1 + 1e-9) ? 1 : 0;
    tight += bound >= optimum * (1 - 1e-6) ? 1 : 0;
  }
  EXPECT_GE(cases, 60);
  EXPECT_GE(optimal, cases * 95 / 100);
  EXPECT_GE(tight, cases * 2 / 3);
  EXPECT_GE(proofs, 3);
}

TEST(AutoBound, HoldsForEveryAllowedSchemeAndAChangeKeepsThePlanSound) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 8);
    if (network.links.empty()) continue;
    std::vector<Group> groups = arbitrary_groups(random, network.routers.size(), 2 + random.below(10));
    for (Group& group : groups) group.rate = static_cast<double>(random.below(10));
    const auto problem =
        std::make_shared<MulticastProblem>(std::make_shared<const Routes>(network), stored_groups(groups));
    problem->search.effort = 0.005;
    problem->objective = MulticastObjective::kUtilisation;
    problem->capacity = 20;
    problem->limits.max_entries = 1 + random.below(8);
    if (random.below(2) == 0) problem->limits.max_stretch = random.between(1, 2);
    for (const Scheme& scheme : multicast_schemes()) {
      if (scheme.name != "auto" && !scheme.redundant && random.below(3) == 0)
        problem->allowed.push_back(scheme.name);
    }
    const Chosen<Scheme> chosen = choose("auto", multicast_schemes(), "scheme");
    const SchemePlan plan = plan_multicast(problem, chosen);
    const MulticastMeasurement measured = measure_multicast(plan);
    ASSERT_EQ(measured.failures.lines(), std::vector<std::string>());
    if (!measured.broken_limits.empty()) continue;
    const double peak = measured.utilisation.value().max;
    EXPECT_LE(plan.notes.certificate.bound.value(), peak * (1 + 1e-9));
    for (const Chosen<Scheme>& scheme : allowed_schemes(problem->allowed)) {
      const MulticastMeasurement single = measure_multicast(plan_multicast(problem, scheme));
      if (!single.broken_limits.empty() || single.traffic.storms > 0) continue;
      EXPECT_LE(peak, single.utilisation.value().max * (1 + 1e-9)) << scheme.settings.label();
    }
    const ChangeStudy study(problem, chosen, plan);
    PerLink<bool> down(problem->topology().link_count());
    const Rewrites idle = study.repair(down).second;
    EXPECT_EQ(idle.entries + idle.ingress, 0U);
    down[link_id(0)] = down[link_id(1)] = true;
    EXPECT_EQ(measure_multicast(study.repair(down).first).failures.lines(), std::vector<std::string>());
  }
}

/// Three groups from a to b, over the direct link or round by c.
std::string triangle(double unit = 1) {
  return fmt::format(
      "multicast {} --groups {} --capacity {} --effort 0.1 ", network_file(make_network("a-b a-c c-b")),
      scratch_file("g.csv",
                   fmt::format("group,source,receiver,rate\nf,a,b,{0}\ng,a,b,{0}\nh,a,b,{0}\n", 4 * unit)),
      10 * unit);
}

TEST(AutoWithinCapacity, SendsOnlyWhatDoesNotFitTheLongWay) {
  for (const double unit : {1.0, 0.1, 1e9}) {
    const Row row = run_row(triangle(unit) + "--scheme auto --allow p2mp --max-utilisation 0.8");
    EXPECT_EQ(figures(row, "link_copies schemes fits"), "4 p2mp=3 true");
    EXPECT_NEAR(row["max_utilisation"].real(), 0.8, 1e-12);
    EXPECT_EQ(figures(row, "optimal"), "true");
  }
}

TEST(AutoWithinCapacity, BalancesTreesThatAHeaderCarries) {
  const Row row = run_row(triangle() + "--scheme auto --allow rbs --objective utilisation");
  EXPECT_EQ(figures(row, "schemes max_utilisation optimal"), "rbs=3 0.8 false");
  EXPECT_NEAR(row["bound"].real(), 0.6, 1e-6);
}

TEST(AutoWithinCapacity, SaysWhetherItIsProvedThatNothingFits) {
  const std::string command = triangle() + "--allow p2mp --max-utilisation ";
  expect_refusal(command + "0.5", 1, {"raise --max-utilisation to 0.8", "is proved", "below 0.6"});
  expect_refusal(command + "0.7", 1, {"raise --max-utilisation to 0.8", "is not proved"});
  EXPECT_EQ(figures(run_rows(command + "0.5", 1).back(), "scheme fits optimal"), "auto false false");
}

TEST(AutoWithinCapacity, IsRecommendedForItsUtilisationThoughItCostsMore) {
  const std::string out = run(triangle() + "--allow p2mp --objective utilisation").out;
  EXPECT_TRUE(contains(out, "Least utilisation, and deployed: auto")) << out;
  EXPECT_TRUE(contains(out, "within 33.4% of the best possible")) << out;
}

TEST(AutoWithinCapacity, OnTheIptvCase) {
  NEEDS_SHARED_DATA();
  const Row row =
      run_row(fmt::format("multicast {0}/network.json --groups {0}/groups.csv --background "
                          "{0}/background.csv --scheme auto --allow p2mp "
                          "--objective utilisation --effort 0.2",
                          shared("cases/iptv-germany50")));
  EXPECT_LT(row["max_utilisation"].real(), 0.92);
  EXPECT_GT(row["bound"].real(), 0.905);
  EXPECT_LT(row["wire_cost"].real(), 0.866);
}

TEST(Background, ThatAFailureCutsOffIsCounted) {
  const std::string command = "multicast " + network_file(make_network("s-r r-t u-v")) +
                              " --capacity 10 --groups " +
                              scratch_file("near.csv", "group,source,receiver\ng,s,r\n") + " --background " +
                              scratch_file("far.csv", "source,target,rate\ns,t,3\nt,s,2\ns,u,1\ns,r,1\n");
  for (const char* scheme : {" --scheme p2mp", " --scheme bier"}) {
    EXPECT_EQ(figures(run_row(command + scheme + " --fail r t"), "background_cut_off max_utilisation_after"),
              "2 0.2");
    EXPECT_EQ(figures(run_row(command + scheme + " --each-failure"), "background_cut_off"), "3");
    EXPECT_TRUE(contains(run(command + scheme + " --fail r t").out,
                         "When r - t fails, 2 background demands have no path"));
  }
}

TEST(Background, IsNeverAddedToGroupsInAnotherUnit) {
  const auto command = [](const std::string& background) {
    return "multicast " + scratch_file("pair.csv", "source,target,capacity\na,b,10G\n") +
           " --scheme p2mp --groups " +
           scratch_file("gbps.csv", "group,source,receiver,rate_gbps\ng,a,b,3\n") + " --background " +
           scratch_file("other.csv", "source,target," + background);
  };
  const auto fullest = [](const std::string& words) { return run_row(words)["max_utilisation"].real(); };
  EXPECT_DOUBLE_EQ(fullest(command("rate_mbps\na,b,6000\n")), 0.9);
  EXPECT_DOUBLE_EQ(fullest(command("rate_gbps\na,b,6\n") + " --capacity 8"), 1.125);
  for (const char* background : {"rate_mbps\na,b,6000\n", "rate\na,b,6 Gbps\n"}) {
    expect_refusal(command(background) + " --capacity 8000", 2,
                   {"other.csv", "in Mbit/s and the groups' in Gbit/s"});
    EXPECT_DOUBLE_EQ(fullest(command(background) + " --capacity 8000 --column rate:gbps=rate_gbps"), 1.125);
  }
}

}  // namespace
}  // namespace coppice
