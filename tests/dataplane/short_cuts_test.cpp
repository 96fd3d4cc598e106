// Each short cut through multicast gives the figures of forwarding every copy of a whole plan.
#include <fmt/core.h>

#include "dataplane/short_cuts/ideal_bits.hpp"
#include "dataplane/short_cuts/ideal_labels.hpp"
#include "dataplane/short_cuts/own_trees.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/change.hpp"
#include "network/tree.hpp"

namespace coppice {
namespace {

std::shared_ptr<MulticastProblem> drawn_problem(Random& random, const Network& network, std::size_t groups) {
  const auto problem = std::make_shared<MulticastProblem>(
      std::make_shared<const Routes>(network),
      stored_groups(arbitrary_groups(random, network.routers.size(), groups)));
  problem->warn = [](const std::string&) {};
  return problem;
}

void expect_same_figures(const MulticastMeasurement& quick, const MulticastMeasurement& plain) {
  for (const auto& [ours, theirs] :
       {std::pair(quick.figures(), plain.figures()), std::pair(quick.breakdown(), plain.breakdown())}) {
    for (const std::string& key : theirs.keys()) {
      if (key != "tree_metric") {
        EXPECT_EQ(ours[key], theirs[key]) << key;
      }
    }
  }
  EXPECT_NEAR(quick.traffic.tree_metric, plain.traffic.tree_metric, 1e-9 * plain.traffic.tree_metric);
  EXPECT_TRUE(std::ranges::equal(quick.link_load, plain.link_load));
  EXPECT_EQ(quick.failures.lines(), plain.failures.lines());
  EXPECT_EQ(quick.broken_limits.lines(), plain.broken_limits.lines());
}

TEST(Floods, AreCountedAsTheyWouldBeForwarded) {
  std::size_t storms = 0;
  std::size_t floods = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 45), 2);
    const Plan plan = plan_multicast(
        problem, choose(seed % 2 == 0 ? "mpss:m=8,k=2" : "mpss:m=24,k=1", multicast_schemes(), "scheme"));
    const MulticastMeasurement plain = measure_multicast(plan, {.short_cuts = false});
    expect_same_figures(measure_multicast(plan), plain);
    storms += plain.traffic.storms;
    floods += plain.traffic.storms == 0 && plain.traffic.link_copies > 4000 ? 1 : 0;
  }
  EXPECT_GT(storms, 3U);
  EXPECT_GT(floods, 3U);
}

/// Now and then a flow has a receiver more or fewer than its packet was made for, or `damage` changes that
/// packet.
Plan with_damaged_flows(Plan plan, std::uint64_t seed, void (*damage)(Packet&, Random&)) {
  plan.read_flow = [=, read = plan.read_flow](std::size_t position, Flow& flow) {
    read(position, flow);
    Random random = Random::stream(seed, position);
    std::vector<RouterId>& receivers = flow.group.receivers;
    const RouterId other = router_id(random.below(plan.topology().router_count()));
    const bool is_new = other != flow.group.source && std::ranges::count(receivers, other) == 0;
    const std::size_t fault = random.below(12);
    if (fault == 0 && is_new) receivers.push_back(other);
    if (fault == 1 && is_new) receivers.back() = other;
    if (fault == 2 && receivers.size() > 1) receivers.pop_back();
    if (fault == 3 && !flow.packets().empty()) damage(flow.packets().front(), random);
  };
  return plan;
}

/// A copy of some branches, in which one is left out, repeated, or pushes other labels.
void copy_with_fault(const Entry& entry, Random& random, Branches& out) {
  const std::size_t faulty = random.below(entry.branches.size());
  for (std::size_t i = 0; i < entry.branches.size(); ++i) {
    const Branch& branch = entry.branches[i];
    const Label label = kFirstLabel + narrow(random.below(3));
    const std::size_t fault = i == faulty ? random.below(6) : 6;
    if (fault == 1) out.add(branch.link, label);
    if (fault == 2) out.add(branch.link, std::array{label, label});
    if (fault == 3) out.add(branch.link);
    if (fault == 4) out.add_copy(*entry.store, branch);
    if (fault >= 4) out.add_copy(*entry.store, branch);
    if (fault == 5) out.add(kDeliver);
  }
}

Plan with_damaged_labels(Plan plan, Random& random) {
  const auto tables = std::make_shared<Tables>(plan.topology());
  for (const RouterId router : plan.topology().routers()) {
    const LabelTable& from = plan.tables->labels.at(router);
    LabelTable& to = tables->labels.at(router);
    for (std::size_t i = 0; i < from.size(); ++i) {
      const Entry entry = from.entry_at(i);
      random.below(30) == 0 ? copy_with_fault(entry, random, to.pending()) : entry.copy_to(to.pending());
      to.close(entry.unicast != (random.below(60) == 0));
    }
  }
  plan.tables = tables;
  return with_damaged_flows(plan, random.next(), [](Packet& packet, Random& draws) {
    const Branches whole = std::exchange(packet.branches, {});
    copy_with_fault({&whole, whole.items()}, draws, packet.branches);
  });
}

/// Half of these go round a link that is there, and so by other paths than the shortest, or by equal ones.
Plan plan_carelessly(const std::shared_ptr<MulticastProblem>& problem, const char* scheme, Random& random) {
  const auto routes = problem->routes;
  PerLink<bool> down(routes->topology().link_count());
  if (!down.empty()) down[link_id(random.below(down.size()))] = random.below(2) == 0;
  problem->routes = std::make_shared<const Routes>(routes->topology().network(), down);
  SchemePlan plan = plan_multicast(problem, choose(scheme, multicast_schemes(), "scheme"));
  plan.routes = routes;
  return plan;
}

/// Returns the number of flows that miss or leak.
std::size_t expect_same_flows(const Plan& plan) {
  const MulticastMeasurement quick = measure_multicast(plan, {.each_flow = true});
  const MulticastMeasurement plain = measure_multicast(plan, {.each_flow = true, .short_cuts = false});
  expect_same_figures(quick, plain);
  EXPECT_EQ(quick.flows, plain.flows);
  EXPECT_TRUE(std::ranges::equal(quick.link_copies, plain.link_copies));
  return static_cast<std::size_t>(std::ranges::count_if(
      plain.flows, [](const Row& row) { return row["missed"].integer() + row["leaked"].integer() > 0; }));
}

TEST(IdealLabels, PassOnlyWhatTheForwarderWould) {
  const std::array schemes{"p2mp", "p2mp:tree=reverse", "steiner", "iar", "inclusive", "ingress-replication"};
  std::size_t taken = 0;
  std::size_t wrong = 0;
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 9), 20);
    const char* const scheme = schemes[seed % 2 == 0 ? 0 : seed / 2 % schemes.size()];
    const Plan made = plan_carelessly(problem, scheme, random);
    const Plan plan = seed % 5 == 0 ? made : with_damaged_labels(made, random);
    wrong += expect_same_flows(plan);
    const SharedRoots roots(plan);
    IdealLabels ideal(plan, roots);
    plan.each_flow([&](std::size_t, const Flow& flow) {
      const auto paths = plan.routes->from(flow.group.source);
      Tree tree;
      tree.mark(*paths, flow.group.receivers);
      taken += ideal.may_follow(flow) && ideal.rides(flow, *paths, tree.marked_ranks()) ? 1 : 0;
    });
  }
  EXPECT_GT(taken, 1000U);
  EXPECT_GT(wrong, 300U);
}

Plan with_damaged_bits(Plan plan, Random& random) {
  const auto tables = std::make_shared<Tables>(*plan.tables);
  BierTables& bier = *tables->slot<BierTables>();
  for (std::size_t left = random.below(4); left > 0; --left)
    bier.add(0, random.below(port_key_count(plan.topology())), random.below(bier.bsl()));
  plan.tables = tables;
  return with_damaged_flows(plan, random.next(), [](Packet& packet, Random& draws) {
    // A TTL of 1 or 3, or one bit flipped anywhere or in the bit string.
    BitString& header = packet.header;
    const std::size_t fault = draws.below(3);
    for (std::size_t bit = 0; fault == 0 && bit < 6; ++bit) header.reset(kBierTtlAt + bit);
    const std::size_t from = fault == 1 ? 0 : kBierFixedBits;
    const std::size_t at = fault == 0 ? kBierTtlAt + 6 : from + draws.below(header.size() - from);
    header.view().test(at) ? header.reset(at) : header.set(at);
  });
}

TEST(IdealBits, PassOnlyWhatTheForwarderWould) {
  std::size_t taken = 0;
  std::size_t wrong = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem =
        drawn_problem(random, random_network(random, 9, {.uneven_metrics = seed % 4 == 0}), 80);
    const char* const scheme = std::array{"bier:bsl=5", "bier:bsl=12", "bier:bsl=64"}[seed % 3];
    const Plan made = plan_carelessly(problem, scheme, random);
    const Plan plan = seed % 5 == 0 ? made : with_damaged_bits(made, random);
    wrong += expect_same_flows(plan);
    std::vector<IdealBits::Source> sources(plan.topology().router_count());
    IdealBits ideal(plan, sources);
    Forwarder forwarder(plan);
    plan.each_flow([&](std::size_t, const Flow& flow) {
      const auto paths = plan.routes->from(flow.group.source);
      taken += ideal.may_follow(flow) && ideal.rides(flow, *paths, forwarder) ? 1 : 0;
    });
  }
  EXPECT_GT(taken, 1000U);
  EXPECT_GT(wrong, 300U);
}

TEST(Batches, AddUpToTheWholePlan) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 9), 15);
    problem->limits = {.max_entries = 9, .max_stretch = 1};
    const auto scheme = choose(seed % 2 == 0 ? "p2mp" : "p2mp:tree=reverse", multicast_schemes(), "scheme");
    const auto batch = [&](std::size_t first, std::size_t last) {
      return plan_some(*problem, scheme, problem->routes, last - first,
                       [&](std::size_t i) { return first + i; });
    };
    expect_same_figures(measure_in_batches(15, batch), measure_multicast(plan_multicast(problem, scheme)));
  }
  const std::string many = "multicast six-node --random-groups 10000 --scheme p2mp --capacity 9000";
  EXPECT_EQ(run_row(many)["state_max"], run_row(many + " --plan " + scratch_path("many.json"))["state_max"]);
}

TEST(OwnTrees, ChangeAsAWholeNewPlanWould) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = drawn_problem(random, random_network(random, 9), 6);
    const auto scheme = choose(seed % 2 == 0 ? "p2mp" : "p2mp:tree=reverse", multicast_schemes(), "scheme");
    const SchemePlan plan = plan_multicast(problem, scheme);
    const OwnTrees trees(plan);
    for (std::size_t draw = 0; draw < 4 && plan.topology().link_count() > 0; ++draw) {
      PerLink<bool> down(plan.topology().link_count());
      for (std::size_t left = 1 + draw / 2; left > 0; --left) {
        const LinkId link = link_id(random.below(down.size()));
        down[link] = down[reverse(link)] = true;
      }
      const auto [whole, rewrites] = ChangeStudy(problem, scheme, plan).repair(down);
      const MulticastMeasurement plain = measure_multicast(whole);
      const std::vector<std::size_t> crossing = trees.crossing(down);
      const OwnTrees::Change quick = trees.compare(down, crossing,
                                                   plan_some(*problem, scheme, whole.routes, crossing.size(),
                                                             [&](std::size_t i) { return crossing[i]; }));
      EXPECT_EQ(quick.rewrites.entries, rewrites.entries);
      EXPECT_EQ(quick.rewrites.ingress, rewrites.ingress);
      EXPECT_EQ(quick.cut_off, count_cut_off(plan, down));
      EXPECT_EQ(quick.unserved, plain.traffic.unreachable + plain.traffic.missed);
      EXPECT_TRUE(std::ranges::equal(quick.link_load, plain.link_load));
    }
  }
}

}  // namespace
}  // namespace coppice
