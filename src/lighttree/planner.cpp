#include "lighttree/planner.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

#include "lighttree/burst_grooming.hpp"
#include "lighttree/exact_grooming.hpp"
#include "lighttree/trees.hpp"

namespace coppice {
namespace {

using Kind = LightMethod::Kind;

/// Of least_loss_tree for each group, at an effort of 1. More help large groups most, and take time in
/// proportion.
constexpr double kRounds = 1500;

struct Request {
  Group group;
  std::optional<RatedTree> tree;
  double bound_db = 0;
};

class FirstFit {
 public:
  explicit FirstFit(const Topology& topology)
      : fibres_(topology.link_count()), taps_(topology.router_count()) {}

  /// Takes the lowest wavelength that is free on every link and at the tap of each of `tapping`, unless that
  /// is over the limit.
  std::optional<std::size_t> take(const Visits& visits, std::span<const RouterId> tapping,
                                  std::optional<std::size_t> limit) {
    std::vector<Taken*> needed;
    for (const Visit& visit : std::span(visits).subspan(1)) needed.push_back(&fibres_[visit.link]);
    for (const RouterId router : tapping) needed.push_back(&taps_[router]);
    for (std::size_t word = 0;; ++word) {
      std::uint64_t taken = 0;
      for (Taken* part : needed) {
        if (part->size() <= word) part->resize(word + 1);
        taken |= (*part)[word];
      }
      if (taken == UINT64_MAX) continue;
      const auto bit = static_cast<std::size_t>(std::countr_one(taken));
      if (limit && 64 * word + bit >= *limit) return std::nullopt;
      for (Taken* part : needed) (*part)[word] |= std::uint64_t{1} << bit;
      return 64 * word + bit;
    }
  }

 private:
  using Taken = std::vector<std::uint64_t>;  ///< A bit for each wavelength.
  PerLink<Taken> fibres_;
  PerRouter<Taken> taps_;
};

bool has_overloaded_router(const LightPlan& plan) {
  return std::ranges::any_of(plan.topology().network().routers, &Router::overloaded);
}

std::optional<Visits> thesis_tree(const LightPlan& plan, const Group& group) {
  if (plan.optics.node.type == NodeType::kSad) return shortest_path_tree(*plan.routes, group);
  auto visits = plan.optics.node.is_binary() ? binary_tree(*plan.routes, group) : trail(*plan.routes, group);
  if (visits || !has_overloaded_router(plan)) return visits;
  return grown_tree(*plan.routes, group, plan.optics.node.most_outputs());
}

std::vector<Request> build_trees(const LightPlan& plan, const Groups& groups, Kind kind,
                                 const SearchOptions& search, Certificate& certificate) {
  std::vector<Request> requests(groups.count);
  std::atomic<bool> stopped = false;
  const auto build = [&](std::size_t position) {
    Request& request = requests[position];
    const std::optional<Visits> visits = thesis_tree(plan, request.group);
    if (!visits) return;
    request.tree = {*visits, 0};
    if (kind == Kind::kThesis || kind == Kind::kExactGrooming) return;
    if (search.deadline.passed()) stopped = true;
    const auto rounds = static_cast<std::size_t>(stopped ? 0 : kRounds * search.effort);
    request.tree = least_loss_tree(plan.topology(), plan.optics, request.group, *visits, rounds,
                                   Random::stream(search.seed, position));
  };
  auto read = groups.read;
  for (std::size_t position = 0; position < groups.count; ++position)
    read(position, requests[position].group);
  parallel_pieces(
      groups.count,
      [&](std::size_t first, std::size_t last) {
        parallel_for(last - first, [&](std::size_t offset) { build(first + offset); });
        return [] {};
      },
      kind == Kind::kExact ? Progress() : search.progress);
  certificate.stopped_early = stopped;

  for (std::size_t position = 0; kind == Kind::kExact && position < groups.count; ++position) {
    auto& [group, tree, bound_db] = requests[position];
    if (!tree) continue;
    bound_db = solve_least_loss(plan.topology(), plan.optics, group, *tree, search);
    if (bound_db < tree->worst_db) certificate.stopped_early = true;
    search.report(static_cast<double>(position + 1) / static_cast<double>(groups.count));
  }
  return requests;
}

}  // namespace

const std::vector<LightMethod>& light_methods() {
  static const std::vector<LightMethod> all{
      {"thesis",
       "each node's own tree: shortest paths for sad, a trail for tac and ns-tac, Algorithm 3.1 for 2stc",
       Kind::kThesis},
      {"best", "search for the binary tree with the least loss at its worst receiver", Kind::kBest},
      {"exact", "that tree, proved by the solver; seconds for each group", Kind::kExact},
      {"exact-grooming",
       "2stcg trees and bursts on the fewest wavelengths, proved by the solver; for small cases",
       Kind::kExactGrooming}};
  return all;
}

Certificate plan_light_trees(LightPlan& plan, const Groups& groups, const LightMethod& method,
                             const SearchOptions& search) {
  plan.method = Row::record({{"method", method.name}});
  Certificate certificate;
  FirstFit wavelengths(plan.topology());
  BurstGrooming grooming(plan);
  const bool grooms = plan.optics.node.type == NodeType::k2Stcg;
  const bool shares_tap = plan.optics.node.shares_tap();
  double bounds_db = 0;
  double lit = 0;
  // Of the bar. Finding a ride for each request takes longer than building its tree.
  const double building = method.kind == Kind::kExactGrooming      ? 0.01
                          : grooms && method.kind == Kind::kThesis ? 0.3
                                                                   : 0.95;
  SearchOptions first = search;
  first.progress = part_of(search.progress, 0, building);
  const Progress placing =
      part_of(search.progress, building, method.kind == Kind::kExactGrooming ? 2 * building : 1);
  double placed = 0;
  for (auto& [group, tree, bound_db] : build_trees(plan, groups, method.kind, first, certificate)) {
    if (placing) placing(placed++ / static_cast<double>(groups.count));
    const std::vector<RouterId> tapping =
        shares_tap ? reachable_receivers(*plan.routes, group) : std::vector<RouterId>();
    if (grooms && slots_needed(group.rate) > plan.slots) {
      plan.blocked.push_back({group, "its rate is over a wavelength's --capacity"});
    } else if (grooms && grooming.join(group, reachable_receivers(*plan.routes, group))) {
      continue;
    } else if (!tree) {
      plan.blocked.push_back({group, has_overloaded_router(plan)
                                         ? "no tree was found that passes no overloaded router"
                                         : "one-way links leave no way back where its tree needs one"});
    } else if (const auto wavelength = wavelengths.take(tree->visits, tapping, plan.wavelengths)) {
      if (tree->visits.size() > 1) {
        bounds_db += bound_db;
        ++lit;
      }
      plan.trees.push_back({std::move(group), std::move(tree->visits), *wavelength});
      if (grooms) grooming.open_newest();
    } else {
      plan.blocked.push_back({group, shares_tap ? "no wavelength is free on all its links and taps"
                                                : "no wavelength is free on all its links"});
    }
  }
  grooming.assign_slots();
  if (method.kind == Kind::kExactGrooming) return solve_grooming(plan, search);
  // A groomed request rides a tree that was not built for it, so no bound is claimed there.
  if (method.kind == Kind::kExact && !grooms && lit > 0) certificate.bound = bounds_db / lit;
  return certificate;
}

}  // namespace coppice
