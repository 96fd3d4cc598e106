// The short cut for LSPs with no route, and the forwarder's shares, each against a slower way.
#include "dataplane/lsps/label_runs.hpp"

#include <gtest/gtest.h>

#include "dataplane/forwarder.hpp"
#include "dataplane/label_meter.hpp"
#include "harness/random_tables.hpp"

namespace coppice {
namespace {

TEST(LabelRuns, GiveWhatForwardingEveryCopyGives) {
  std::size_t sound = 0;
  std::size_t tunnelled = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Plan plan = random_label_plan(random);
    const LabelMeasurement quick = measure_labels(plan, {.each_flow = true});
    const LabelMeasurement slow = measure_labels(plan, {.each_flow = true, .short_cuts = false});
    EXPECT_EQ(quick.failures.lines(), slow.failures.lines());
    EXPECT_EQ(quick.max_depth, slow.max_depth);
    EXPECT_EQ(quick.longest_tunnel, slow.longest_tunnel);
    for (const auto sum :
         {&LabelMeasurement::link_copies, &LabelMeasurement::lookups, &LabelMeasurement::depth_sum})
      EXPECT_NEAR(quick.*sum, slow.*sum, 1e-9);
    for (const LinkId link : plan.topology().links()) {
      EXPECT_NEAR(quick.link_lsps[link], slow.link_lsps[link], 1e-9);
      EXPECT_NEAR(quick.link_load[link], slow.link_load[link], 1e-9);
    }
    for (std::size_t i = 0; i < plan.flow_count; ++i)
      EXPECT_EQ(quick.flows[i]["max_depth"], slow.flows[i]["max_depth"]);
    sound += slow.failures.empty() ? 1U : 0U;
    tunnelled += slow.longest_tunnel > 2 ? 1U : 0U;
  }
  EXPECT_GT(std::min({sound, 300 - sound, tunnelled}), 20U);
}

/// Gives each LSP the route of its packet's last copy, which is wrong if it splits, is copied or goes astray.
Plan with_routes_taken(Plan plan) {
  plan.read_flow = [read = plan.read_flow, bare = plan](std::size_t position, Flow& flow) {
    read(position, flow);
    Forwarder forwarder(bare);
    const Flight& flight = forwarder.run(flow);
    std::vector<RouterId> route{flow.group.source};
    for (const Copy* copy = flight.copies.end() - 1; copy->link != kNoLink;
         copy = &flight.copies[copy->parent])
      route.insert(route.begin() + 1, copy->router);
    flow.routes = {route};
  };
  return plan;
}

TEST(RouteWalk, GivesWhatForwardingEveryCopyGives) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Plan plan = with_routes_taken(random_label_plan(random));
    const LabelMeasurement quick = measure_labels(plan, {.each_flow = true});
    const LabelMeasurement slow = measure_labels(plan, {.each_flow = true, .short_cuts = false});
    EXPECT_EQ(quick.failures.lines(), slow.failures.lines());
    EXPECT_EQ(quick.flows, slow.flows);
    EXPECT_EQ(quick.longest_tunnel, slow.longest_tunnel);
    EXPECT_NEAR(quick.lookups, slow.lookups, 1e-9);
    EXPECT_NEAR(quick.depth_sum, slow.depth_sum, 1e-9);
    EXPECT_TRUE(std::ranges::equal(quick.link_load, slow.link_load));
  }
}

/// Walks every path of a packet that meets no fault. `stack` has its top last.
void list_paths(const Plan& plan, const Entry& entry, const std::vector<Label>& stack, double share,
                PerLink<double>& shares) {
  for (const Branch& branch : entry.branches) {
    if (branch.link == kDeliver) continue;
    const double part = share / static_cast<double>(1 + entry.equal(branch).size());
    entry.store->each_way(branch, [&](const Branch& way) {
      shares[way.link] += part;
      std::vector<Label> next = stack;
      next.insert(next.end(), entry.push(way).rbegin(), entry.push(way).rend());
      if (next.empty()) return;
      const auto found = plan.tables->labels.at(plan.topology().head(way.link)).find(next.back());
      next.pop_back();
      list_paths(plan, found.value(), next, part, shares);
    });
  }
}

TEST(Shares, AreThoseOfListingEveryPath) {
  std::size_t joined = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Plan plan = random_label_plan(random);
    Forwarder forwarder(plan);
    plan.each_flow([&](std::size_t, const Flow& flow) {
      const Flight& flight = forwarder.run(flow);
      if (!flight.faults.empty()) return;
      PerLink<double> shares(plan.topology().link_count());
      const Branches& ingress = flow.packets().front().branches;
      list_paths(plan, {&ingress, ingress.items()}, {}, 1, shares);
      for (std::size_t at = 1; at < flight.copies.size(); ++at) {
        shares[flight.copies[at].link] -= flight.share(at);
        joined += flight.leader(at) != at ? 1U : 0U;
      }
      for (const double rest : shares) ASSERT_NEAR(rest, 0, 1e-9) << seed;
    });
  }
  EXPECT_GT(joined, 200U);
}

}  // namespace
}  // namespace coppice
