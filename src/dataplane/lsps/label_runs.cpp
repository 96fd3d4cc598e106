#include "dataplane/lsps/label_runs.hpp"

#include <algorithm>
#include <ranges>

namespace coppice {
namespace {

/// Adds the run of the next label that a way pushed, which has `below` more of them under it.
bool append(LabelRun& run, const LabelRun& next, std::size_t below, std::size_t pushed) {
  const std::size_t hops = std::size_t{run.hops} + next.hops;
  const std::size_t deepest = std::max<std::size_t>(run.deepest, next.deepest + below);
  // A tunnel that starts just as another ends may be one with it.
  const bool joins_tunnels = below == 0 && pushed > 1 && next.deepest > 1;
  if (!next.is_simple() || run.delivers || hops > kMostLabelHops || deepest > UINT8_MAX || joins_tunnels)
    return false;
  run = {.end = next.end,
         .delivers = next.delivers,
         .deepest = static_cast<std::uint8_t>(deepest),
         .hops = static_cast<std::uint8_t>(hops),
         .tunnel = below > 0 ? static_cast<std::uint8_t>(hops) : std::max(run.tunnel, next.tunnel),
         .links = run.links + next.links,
         .depth_sum = run.depth_sum + next.depth_sum + static_cast<double>(below) * next.links};
  return true;
}

}  // namespace

template <class Find>
LabelRun LabelRuns::join_ways(RouterId router, const Branches& store, const Branch& branch, Find find) const {
  if (branch.link == kDeliver) return store.push(branch).empty() ? LabelRun{router, true} : LabelRun{};
  const double share = 1 / static_cast<double>(1 + store.equal(branch).size());
  LabelRun all;
  bool simple = true;
  store.each_way(branch, [&](const Branch& way) {
    const auto push = store.push(way);
    simple = simple && push.size() <= UINT8_MAX;
    LabelRun run{.end = topology_.head(way.link),
                 .deepest = static_cast<std::uint8_t>(push.size()),
                 .hops = 1,
                 .links = 1,
                 .depth_sum = static_cast<double>(push.size())};
    for (std::size_t i = 0; i < push.size() && simple; ++i) {
      const std::uint32_t entry = number(run.end, push[i]);
      simple =
          entry != kNoEntry && append(run, find(Place{run.end, entry}), push.size() - 1 - i, push.size());
    }
    simple = simple && (!all.is_simple() || (all.end == run.end && all.delivers == run.delivers));
    all = {.end = run.end,
           .delivers = run.delivers,
           .deepest = std::max(all.deepest, run.deepest),
           .hops = std::max(all.hops, run.hops),
           .tunnel = std::max(all.tunnel, run.tunnel),
           .links = all.links + share * run.links,
           .depth_sum = all.depth_sum + share * run.depth_sum};
  });
  return simple ? all : LabelRun{};
}

LabelRuns::LabelRuns(const Topology& topology, const LabelTables& tables)
    : topology_(topology), tables_(tables), first_(topology.router_count()) {
  std::size_t count = 0;
  for (const RouterId router : topology.routers()) {
    first_[router] = narrow(count);
    count += tables.at(router).size();
  }
  runs_.resize(count);
  order_.reserve(count);
  std::vector<bool> begun(count);
  for (const RouterId router : topology.routers()) {
    for (std::size_t i = 0; i < tables.at(router).size(); ++i)
      follow({router, first_[router] + narrow(i)}, 0, begun);
  }
}

// An entry that is begun and not finished is not simple yet, which is right for whatever loops back to it.
const LabelRun& LabelRuns::follow(Place place, std::size_t nesting, std::vector<bool>& begun) {
  LabelRun& run = runs_[place.entry];
  if (begun[place.entry] || nesting > kMostLabelHops) return run;
  begun[place.entry] = true;
  const Entry entry = entry_at(place);
  if (entry.branches.size() != 1) return run;
  if (topology_.is_overloaded(place.router) && entry.branches.front().link != kDeliver) return run;
  run = join_ways(place.router, *entry.store, entry.branches.front(),
                  [&](Place next) -> const LabelRun& { return follow(next, nesting + 1, begun); });
  if (run.is_simple()) order_.push_back(place);
  return run;
}

LabelRun LabelRuns::of(RouterId router, const Branches& store, const Branch& branch) const {
  return join_ways(router, store, branch, [&](Place next) -> const LabelRun& { return runs_[next.entry]; });
}

void LabelRuns::spread(std::vector<LabelTraffic> starting, PerLink<double>& link_lsps,
                       PerLink<double>& link_load) const {
  for (const Place place : std::views::reverse(order_)) {
    const LabelTraffic traffic = starting[place.entry];
    if (traffic.lsps == 0) continue;
    const Entry entry = entry_at(place);
    each_use(
        *entry.store, entry.branches.front(),
        [&](LinkId link, double share) {
          link_lsps[link] += share * traffic.lsps;
          link_load[link] += share * traffic.load;
        },
        [&](std::uint32_t next, double share) {
          starting[next].lsps += share * traffic.lsps;
          starting[next].load += share * traffic.load;
        });
  }
}

}  // namespace coppice
