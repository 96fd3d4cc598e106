// What a base or a kind of tree would do for a group is found by forwarding, so the routing needs to know no
// scheme.
//
// Any delivery contains a tree, so a bound over free trees with no limit on entries holds for every scheme.
// Prices on entries hold only if each tree takes entries of its own: they are left out of the bound once a
// header or a shared tree is allowed, which is why it is then weak under a tight limit on entries.
#include "multicast/auto/rerouting.hpp"

#include <algorithm>
#include <map>

#include "dataplane/forwarder.hpp"
#include "dataplane/state.hpp"
#include "multicast/auto/candidate.hpp"

namespace coppice {
namespace {

/// A carrier's kind is a base's position, or this plus an own tree's position, or the next.
constexpr std::uint8_t kOwn = 2;
constexpr std::uint8_t kShared = Carrier::kFreeTree - 1;

/// Every group on one kind of own tree, or on none.
Allocation all_on(std::size_t groups, std::uint8_t own) {
  return {std::vector(groups, own), {{}, std::vector(groups, Sharing::kNoTree)}};
}

}  // namespace

Rerouter::Rerouter(const MulticastProblem& given, std::shared_ptr<const MulticastProblem> weighed,
                   SteinerForests& forests)
    : problem_(std::move(weighed)),
      forests_(forests),
      goal_{given.objective == MulticastObjective::kUtilisation,
            given.limits.max_utilisation.value_or(INFINITY)},
      links_(minds_links() ? Resources::of_links(given, problem_->groups) : Resources(given.topology())),
      labelled_cost_(1 + static_cast<double>(kLabelBits) / static_cast<double>(8 * given.payload_bytes)) {
  const SteinerGoal usual{.stretch = given.limits.max_stretch, .routed = true};
  for (const Chosen<Scheme>& scheme : allowed_schemes(given.allowed)) {
    const std::string& name = scheme.entry->name;
    const bool tree = name == "p2mp" || name == "steiner";
    only_labels_ = only_labels_ && scheme.entry->labels_only;
    only_own_ = only_own_ && (tree || name == "ingress-replication" || name == "tree-sid");
    has_trees_ = has_trees_ || tree;
    splits_ = splits_ || name == "tree-sid";
    if (name == "steiner") {
      const SteinerGoal goal = steiner_goal(given, scheme.settings);
      if (goal.by_metric && !minds_links()) continue;
      free_ = OwnTree{usual};
      if (goal.stretch) free_->goal->stretch = std::min(*goal.stretch, usual.stretch.value_or(INFINITY));
    } else if (name == "p2mp" && minds_links() && !free_ && !wants_reverse_paths(scheme.settings)) {
      free_ = OwnTree{.goal = usual, .as_p2mp = true};  // RSVP-TE can lay any tree; mLDP cannot.
    } else if (!tree && scheme.settings.label().find("tree=steiner") != std::string::npos) {
      headers_.push_back(scheme);
    }
  }
  if (given.limits.max_header.value_or(kLabelBits) < kLabelBits) free_.reset();
}

double Rerouter::peak(const MulticastMeasurement& measured) const {
  return links_.peak({measured.link_load.begin(), measured.link_load.end()});
}

double Rerouter::cost_bound() const {
  return std::max(cost_bound_, least_tree_cost(*problem_) * (only_labels_ ? labelled_cost_ : 1));
}

void Rerouter::keep_bounds(const GroupRouting& routing) {
  peak_bound_ = std::max(peak_bound_, routing.peak_bound);
  cost_bound_ = std::max(cost_bound_, routing.cost_bound);
}

std::vector<Mix> Rerouter::balance_links() {
  if (!minds_links()) return {};
  RoutingOffer offer(*problem_, links_);
  offer.is_free.flip();
  offer.link_cost = only_labels_ ? labelled_cost_ : 1;
  if (free_) offer.stretch = free_->goal->stretch;
  const GroupRouting routing = route_groups(offer, goal_, {}, splits_ ? 0 : least_unsplit_peak(offer));
  keep_bounds(routing);
  if (std::ranges::count(routing.choices, nullptr) > 0) return {};

  const OwnTree free = free_.value_or(OwnTree{SteinerGoal{.routed = true}});
  Mix labelled;
  adopt(routing.choices, free, labelled);
  const SteinerGoal usual{.stretch = problem_->limits.max_stretch};
  balanced_[usual] = labelled.routed.begin()->second;
  std::vector<Mix> mixes;
  if (free_) mixes.push_back(std::move(labelled));
  for (const Chosen<Scheme>& scheme : headers_) {
    if (steiner_goal(*problem_, scheme.settings) == usual)
      mixes.push_back({.bases = {scheme}, .routed = balanced_});
  }
  return mixes;
}

/// Offers each flow of a mix, if it keeps the limits, to its group.
void Rerouter::offer_flows(const Mix& mix, std::uint8_t kind, RoutingOffer& offer) const {
  const SchemePlan plan = plan_mix(problem_, mix, forests_);
  const Topology& topology = plan.topology();
  Resources& resources = offer.resources;
  const MulticastMeasurement measured = measure_multicast(plan, {.flow_traffic = true});
  if (kind == kShared) {
    for (const RouterId router : topology.routers())
      resources.size[resources.of(router)] -= static_cast<double>(measured.state[router]);
  }
  Forwarder forwarder(plan);
  plan.each_flow([&](std::size_t group, const Flow& flow) {
    const Traffic& traffic = measured.flow_traffic[group];
    if (kind == kShared ? !mix.trees->has_tree(group) : !serves(traffic, problem_->limits)) return;
    std::map<Resource, double> used;
    const Flight& flight = forwarder.run(flow);
    for (std::size_t at = 0; at < flight.copies.size(); ++at) {
      const Copy& copy = flight.copies[at];
      if (copy.link == kNoLink) continue;
      if (minds_links()) used[Resources::of(copy.link)] += flight.share(at) * flow.group.rate;
      if (kind >= kOwn && kind != kShared && !copy.unicast && flight.leader(at) == at)
        used[resources.of(copy.router)] = 1;
    }
    Carrier carrier{
        kind, traffic.link_load + traffic.header_load / static_cast<double>(8 * measured.payload_bytes)};
    for (const auto& [resource, amount] : used) {
      if (resources.size[resource] != INFINITY && amount > 0) carrier.uses.push_back({resource, amount});
    }
    if (kind == kShared) {
      offer.carriers[group].clear();
      offer.is_free[group] = false;
    }
    offer.carriers[group].push_back(std::make_shared<const Carrier>(std::move(carrier)));
  });
}

/// Returns the mix's own choices, if it has made any and all were offered.
Choices Rerouter::offer_mix(const Mix& mix, RoutingOffer& offer) const {
  const std::size_t groups = offer.groups.size();
  for (std::size_t base = 0; base < mix.bases.size(); ++base)
    offer_flows({.bases = {mix.bases[base]}, .routed = mix.routed}, static_cast<std::uint8_t>(base), offer);
  for (std::size_t own = 0; own < mix.own.size(); ++own)
    offer_flows({.own = {mix.own[own]}, .trees = all_on(groups, 0), .routed = mix.routed},
                static_cast<std::uint8_t>(kOwn + own), offer);
  if (!mix.trees) return {};
  if (!mix.trees->sharing.trees.empty()) {
    Allocation shared = all_on(groups, Allocation::kNone);
    shared.sharing = mix.trees->sharing;
    offer_flows({.trees = std::move(shared)}, kShared, offer);
  }
  Choices choices;
  for (std::size_t group = 0; group < groups; ++group) {
    const std::uint8_t own = mix.trees->own[group];
    const int kind = own != Allocation::kNone     ? kOwn + own
                     : mix.trees->has_tree(group) ? kShared
                                                  : mix.base_of[group];
    const auto& carriers = offer.carriers[group];
    const auto found =
        std::ranges::find_if(carriers, [&](const CarrierPtr& each) { return each->kind == kind; });
    if (carriers.empty()) return {};
    choices.push_back(found != carriers.end() ? *found : carriers.front());
  }
  return choices;
}

void Rerouter::adopt(const Choices& choices, const OwnTree& free, Mix& mix) const {
  if (!mix.trees) mix.trees = all_on(choices.size(), Allocation::kNone);
  auto forest = std::make_shared<SteinerForest>();
  forest->trees.resize(choices.size());
  for (std::size_t group = 0; group < choices.size(); ++group) {
    const CarrierPtr& carrier = choices[group];
    std::uint8_t& own = mix.trees->own[group] = Allocation::kNone;
    if (!carrier || carrier->kind == kShared) continue;
    if (carrier->kind < kOwn) {
      mix.base_of[group] = carrier->kind;
    } else if (carrier->kind == Carrier::kFreeTree) {
      own = static_cast<std::uint8_t>(mix.own.size());
      forest->trees[group].links = carrier->links;
    } else {
      own = static_cast<std::uint8_t>(carrier->kind - kOwn);
    }
  }
  if (!free.goal) return;
  mix.own.push_back(free);
  mix.routed[*free.goal] = std::move(forest);
}

Mix Rerouter::reroute(Mix mix, const PerRouter<double>& room) {
  RoutingOffer offer(*problem_, links_);
  for (const RouterId router : problem_->topology().routers()) {
    if (problem_->topology().forwards(router))
      offer.resources.size[offer.resources.of(router)] = room[router];
  }
  offer.link_cost = labelled_cost_;
  if (free_) {
    offer.is_free.flip();
    offer.stretch = free_->goal->stretch;
  }
  // A mix's own Steiner trees have the same goal as a header's, so they are balanced too.
  mix.routed = balanced_;
  const Choices start = offer_mix(mix, offer);
  const GroupRouting routing = route_groups(offer, goal_, start, peak_bound_);
  if (only_own_ && has_trees_ && !free_) {
    offer.is_free.flip();  // The bound covers any tree, whichever the allowed schemes would choose.
    if (!minds_links()) cost_bound_ = std::max(cost_bound_, relax(offer, goal_, routing.choices).bound);
  } else if (only_own_) {
    keep_bounds(routing);
  }
  adopt(routing.choices, free_.value_or(OwnTree()), mix);
  return mix;
}

}  // namespace coppice
