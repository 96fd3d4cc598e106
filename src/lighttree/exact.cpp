// The binary tree of least worst loss, on CBC. Without fibre loss, the light's state is just how many visits
// it has passed that continue and how many that split. A model allows only the states that beat the tree in
// hand, and is solved again until it has no solution.
#include <algorithm>
#include <map>

#include "lighttree/trees.hpp"
#include "milp/model.hpp"

namespace coppice {
namespace {

/// A tree must be better by this to count, or rounding could have the solver find the tree in hand for ever.
constexpr double kLeastGainDb = 1e-6;
/// Of least_loss_tree on each tree that the solver finds. They prune the light that leads nowhere, and any
/// gain that they make can save a whole solve.
constexpr std::size_t kPolishingRounds = 300;

using milp::Sense;
using milp::Sum;
using milp::Variable;

struct State {
  int continues = 0;
  int splits = 0;
  /// By depth first, so that light always goes to a later state.
  auto operator<=>(const State& other) const {
    return std::pair(continues + splits, splits) <=> std::pair(other.continues + other.splits, other.splits);
  }
  bool operator==(const State&) const = default;
};

/// Hops from each router to the nearest of `targets`.
PerRouter<double> hops_to_any(const Topology& topology, std::vector<RouterId> targets) {
  PerRouter<double> hops(topology.router_count(), INFINITY);
  for (const RouterId target : targets) hops[target] = 0;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    for (const LinkId link : topology.links_into(targets[i])) {
      if (hops[topology.tail(link)] != INFINITY) continue;
      hops[topology.tail(link)] = hops[targets[i]] + 1;
      if (topology.forwards(topology.tail(link))) targets.push_back(topology.tail(link));
    }
  }
  return hops;
}

class BrighterTree {
 public:
  /// Every receiver's input must lose less than `limit_db`.
  BrighterTree(const Topology& topology, const NodeModel& node, RouterId source,
               const std::vector<RouterId>& receivers, double limit_db)
      : topology_(topology),
        source_(source),
        continue_db_(node.through_db(1, true)),
        split_db_(node.through_db(2, true)),
        limit_db_(limit_db),
        hops_left_(hops_to_any(topology, receivers)),
        on_link_(topology.link_count()) {
    places_[{{}, source}];
    // The map grows only at later states, so this reaches every place that light can.
    for (auto& [where, place] : places_) add_place(where.first, where.second, place);
    for (const LinkId link : topology.links()) {
      if (on_link_[link].size() > 1) model.require(on_link_[link], Sense::kAtMost, 1);
    }
    for (const RouterId receiver : receivers) {
      Sum arrivals;
      for (const LinkId link : topology.links_into(receiver))
        arrivals.insert(arrivals.end(), on_link_[link].begin(), on_link_[link].end());
      hopeless = hopeless || arrivals.empty();
      model.require(arrivals, Sense::kAtLeast, 1);
    }
  }

  [[nodiscard]] Visits read(const milp::Solution& solution) const {
    Visits visits{{source_}};
    std::map<Key, std::vector<std::uint32_t>> arrived{{{{}, source_}, {0}}};
    std::map<Key, std::vector<std::uint32_t>> outputs;  // A visit for each output that it offers.
    for (const auto& [where, place] : places_) {
      const auto [state, router] = where;
      for (const auto& [link, variable] : place.arrivals) {
        if (solution.count(variable) == 0) continue;
        std::vector<std::uint32_t>& free = outputs[{state, topology_.tail(link)}];
        arrived[where].push_back(narrow(visits.size()));
        visits.push_back({router, link, free.back()});
        free.pop_back();
      }
      for (std::size_t i = 0; i < arrived[where].size(); ++i) {
        const bool splits = place.splitting && i < solution.count(*place.splitting);
        std::vector<std::uint32_t>& free = outputs[{after(state, splits), router}];
        free.insert(free.end(), splits ? 2 : 1, arrived[where][i]);
      }
    }
    return visits;
  }

  milp::Model model{"exact light-tree", "use --method best, or smaller groups"};
  bool hopeless = false;

 private:
  using Key = std::pair<State, RouterId>;
  struct Place {
    std::vector<std::pair<LinkId, Variable>> arrivals;
    Sum outputs;  ///< What the router's visits in earlier states offer to light that leaves in this one.
    std::optional<Variable> splitting;
  };

  static State after(State state, bool splits) {
    return {state.continues + (splits ? 0 : 1), state.splits + (splits ? 1 : 0)};
  }

  [[nodiscard]] bool is_useful(State state, LinkId link) const {
    return (state.continues + hops_left_[topology_.head(link)]) * continue_db_ + state.splits * split_db_ <
           limit_db_;
  }

  /// Lets the router's visits in one state send light on in the next.
  std::optional<Variable> offer(State state, RouterId router, bool splits) {
    const State next = after(state, splits);
    const auto ports = topology_.ports(router);
    if (std::ranges::count_if(ports, [&](LinkId link) { return is_useful(next, link); }) < (splits ? 2 : 1))
      return std::nullopt;
    const Variable visits = model.integer(splits ? "split" : "continue", static_cast<double>(ports.size()));
    const auto [departures, fresh] = departures_.try_emplace({next, router});
    places_[{next, router}].outputs.push_back({visits, splits ? -2.0 : -1.0});
    for (const LinkId link : ports) {
      if (!fresh || !is_useful(next, link)) continue;
      const Variable lit = model.binary("lit");
      departures->second.push_back({lit});
      on_link_[link].push_back({lit});
      places_[{next, topology_.head(link)}].arrivals.emplace_back(link, lit);
    }
    return visits;
  }

  void add_place(State state, RouterId router, Place& place) {
    if (!place.outputs.empty()) {
      Sum balance = departures_[{state, router}];
      balance.insert(balance.end(), place.outputs.begin(), place.outputs.end());
      model.require(balance, Sense::kAtMost, 0);
    }
    const bool is_root = state == State{};
    if (!is_root && (place.arrivals.empty() || !topology_.forwards(router))) return;
    Sum visits;
    if (const auto continuing = offer(state, router, false)) visits.push_back({*continuing});
    place.splitting = offer(state, router, true);
    if (place.splitting) visits.push_back({*place.splitting});
    if (visits.empty()) return;
    for (const auto& arrival : place.arrivals) visits.push_back({arrival.second, -1});
    model.require(visits, Sense::kAtMost, is_root ? 1 : 0);
  }

  const Topology& topology_;
  RouterId source_;
  double continue_db_;
  double split_db_;
  double limit_db_;
  PerRouter<double> hops_left_;
  PerLink<Sum> on_link_;
  std::map<Key, Place> places_;
  std::map<Key, Sum> departures_;
};

}  // namespace

double solve_least_loss(const Topology& topology, const Optics& optics, const Group& group, RatedTree& tree,
                        const SearchOptions& search) {
  std::vector<RouterId> receivers;
  double farthest = 0;
  for (const RouterId receiver : group.receivers) {
    const double hops = hops_to_any(topology, {receiver})[group.source];
    if (hops == INFINITY) continue;
    receivers.push_back(receiver);
    farthest = std::max(farthest, hops);
  }
  const double tapped_db = optics.node.receiver_db(0);
  const double alone_db = tapped_db + farthest * optics.node.through_db(1, true);
  while (tree.worst_db > alone_db + kLeastGainDb) {
    if (search.deadline.passed()) return alone_db;
    const BrighterTree brighter(topology, optics.node, group.source, receivers,
                                tree.worst_db - tapped_db - kLeastGainDb);
    if (brighter.hopeless) break;
    const milp::Solution solution = milp::solve(brighter.model, std::nullopt, search);
    if (!solution.found) return solution.finished ? tree.worst_db : alone_db;
    tree = least_loss_tree(topology, optics, group, brighter.read(solution), kPolishingRounds, Random(1));
  }
  return tree.worst_db;
}

}  // namespace coppice
