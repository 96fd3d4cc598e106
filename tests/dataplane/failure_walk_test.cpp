// The figures of protection, against a walk along every path of every flow under every failure.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "dataplane/label_meter.hpp"
#include "dataplane/protection/meter.hpp"
#include "harness/random_tables.hpp"

namespace coppice {
namespace {

/// One flow under one failure. A stack has its top last.
class FailureWalk {
 public:
  FailureWalk(const Plan& plan, const Flow& flow, const FailureCase& failure, bool repairs)
      : got(plan.topology().router_count()),
        load(plan.topology().link_count()),
        plan_(plan),
        down_(failure.links.begin(), failure.links.end()),
        repairs_(repairs) {
    const Branches& branches = flow.packets().front().branches;
    take(flow.group.source, {&branches, branches.items()}, {}, 1, 0);
  }

  PerRouter<double> got;
  PerLink<double> load;
  std::size_t depth = 0;
  bool meets = false;
  bool loops = false;

 private:
  void take(RouterId router, const Entry& entry, const std::vector<Label>& stack, double share,
            std::size_t hops) {
    for (const Branch& branch : entry.branches) {
      if (send(router, entry.store->ways(branch), stack, share, hops) || !repairs_) continue;
      for (const Branch& backup : entry.backup(branch))
        send(router, entry.store->ways(backup), stack, share, hops);
    }
  }

  bool send(RouterId router, Split ways, const std::vector<Label>& stack, double share, std::size_t hops) {
    const std::size_t all = ways.size();
    meets = std::erase_if(ways, [&](const Way& way) { return down_.contains(way.link); }) > 0 || meets;
    for (const Way& way : ways) {
      const double part = share / static_cast<double>(repairs_ ? ways.size() : all);
      std::vector<Label> next = stack;
      next.insert(next.end(), way.push.rbegin(), way.push.rend());
      if (way.link == kDeliver) {
        if (next.empty()) got[router] += part;
        continue;
      }
      loops = loops || hops > 120;
      if (loops) break;
      load[way.link] += part;
      depth = std::max(depth, next.size());
      const RouterId head = plan_.topology().head(way.link);
      if (next.empty()) {
        got[head] += part;
        continue;
      }
      const auto entry = plan_.tables->labels.at(head).find(next.back());
      next.pop_back();
      if (entry) take(head, *entry, next, part, hops + 1);
    }
    return !ways.empty();
  }

  const Plan& plan_;
  std::set<LinkId> down_;
  bool repairs_;
};

bool is_still_joined(const Topology& topology, const FailureCase& failure, const Group& group) {
  PerLink<bool> down(topology.link_count());
  for (const LinkId link : failure.links) down[link] = true;
  return Routes(topology.network(), down).from(group.source)->reaches(group.receivers.front());
}

FailureTrial walk_failure(const Plan& plan, const FailureCase& failure) {
  FailureTrial trial{failure};
  PerLink<double> load(plan.topology().link_count());
  plan.each_flow([&](std::size_t, const Flow& flow) {
    const RouterId target = flow.group.receivers.front();
    const FailureWalk bare(plan, flow, failure, false);
    const FailureWalk repaired(plan, flow, failure, true);
    const double got = repaired.loops ? 0 : repaired.got[target];
    trial.exposure.loops += repaired.loops ? 1U : 0U;
    if (!repaired.loops) {
      for (const LinkId link : plan.topology().links()) load[link] += repaired.load[link] * flow.group.rate;
      if (bare.meets) trial.exposure.depth = std::max(trial.exposure.depth, repaired.depth);
    }
    if (flow.group.source == failure.router || target == failure.router) return;
    trial.exposure.duplicates += got > 1 + 1e-9 ? 1U : 0U;
    if (bare.got[target] > 1 - 1e-9) return;
    const bool kept = got > 1 - 1e-9;
    const bool protectable = kept || is_still_joined(plan.topology(), failure, flow.group);
    trial.exposure.add({.exposed = 1, .protectable = protectable ? 1U : 0U, .kept = kept ? 1U : 0U});
  });
  trial.peak_link_load = std::ranges::max(load);
  return trial;
}

auto counts_of(const Exposure& e) {
  return std::tuple(e.exposed, e.protectable, e.kept, e.duplicates, e.loops, e.depth);
}

void expect_alike(const FailureTrial& a, const FailureTrial& b) {
  EXPECT_EQ(counts_of(a.exposure), counts_of(b.exposure)) << a.failure.name;
  EXPECT_NEAR(a.peak_link_load, b.peak_link_load, 1e-9) << a.failure.name;
}

TEST(FailureTrials, GiveWhatWalkingEveryPathGives) {
  Exposure all;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Plan plan = random_label_plan(random, true);
    if (!measure_labels(plan).failures.empty()) continue;
    const std::size_t links = plan.topology().network().links.size();
    plan.parameters.risks = {{"duct", {random.below(links), random.below(links)}}};
    const ProtectionMeasurement measured = try_failures(plan, Protection::kNode);
    for (const FailureTrial& trial : measured.trials) expect_alike(trial, walk_failure(plan, trial.failure));
    all.add(measured.exposure);
  }
  EXPECT_GT(std::min({all.kept, all.protectable - all.kept, all.exposed - all.protectable, all.loops,
                      all.duplicates}),
            5U);
}

TEST(FailureTrials, GiveTheSameWithoutTheirShortCut) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Plan plan = random_label_plan(random, true);
    const ProtectionMeasurement quick = try_failures(plan, Protection::kNode);
    const ProtectionMeasurement slow = try_failures(plan, Protection::kNode, {}, false);
    EXPECT_EQ(quick.failures.lines(), slow.failures.lines());
    for (std::size_t i = 0; i < quick.trials.size(); ++i) {
      expect_alike(quick.trials[i], slow.trials[i]);
      EXPECT_EQ(quick.trials[i].changes.size(), slow.trials[i].changes.size());
      EXPECT_EQ(quick.trials[i].unprotected.size(), slow.trials[i].unprotected.size());
    }
  }
}

}  // namespace
}  // namespace coppice
