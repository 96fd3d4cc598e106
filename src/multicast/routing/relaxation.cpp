// Put any prices on the resources, and let each group take its cheapest carrier as if it were alone. What
// they pay, less the worth of all the room that there is, is no more than any routing within the limits costs
// (Lagrange). With the links' capacities worth 1 together, and carriers costing nothing, it bounds the peak
// instead. A free tree counts at the bound of dual ascent, and never at the weight of the tree that was
// found. So a bound holds whatever the linear solver returns: that only suggests prices.
//
// The prices are the duals of a linear program that mixes the carriers found so far, and each round adds the
// cheapest at those prices (column generation). Duals jump about, so they are averaged with the best prices
// yet (Wentges, 1997). Very many groups are bundled, each bundle mixing as one.
#include "multicast/routing/relaxation.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

#include "milp/linear.hpp"

namespace coppice {
namespace {

using milp::LinearProgram;

/// More bundles need fewer rounds, but make each linear program slower.
constexpr std::size_t kMostBundles = 1000;
/// Groups times links over all rounds, at an effort of 1, within the least and most rounds.
constexpr double kWork = 1.5e7;
constexpr double kFewestRounds = 4;
constexpr double kMostRounds = 100;
/// Rounds end this near the program's value. Where all of them are affordable, they go on to the end.
constexpr double kNearEnough = 1e-4;
constexpr double kSame = 1e-9;
/// The search for one tree, in passes over the links.
constexpr std::size_t kTreeWork = 12;
/// What going over a limit costs in the program, over what all groups cost: for an entry, and for a link's
/// whole capacity. It only has to be more than room is worth.
constexpr double kEntryFine = 10;
constexpr double kLinkFine = 1000;
/// A column must gain this much, where a typical one costs 1. It is above the solver's own tolerance.
constexpr double kLeastGain = 1e-6;
/// For the least peak, the weight of all costs together: enough to prefer the shorter of two unpriced trees.
constexpr double kTieWeight = 1e-7;

struct Response {
  Choices choices;
  double paid = 0;   ///< By those choices.
  double least = 0;  ///< By any.
};

Response respond(const RoutingOffer& offer, const std::vector<double>& prices, double weight) {
  const MulticastProblem& problem = *offer.problem;
  const auto charge = [&](Resource resource, double amount) { return prices[resource] * amount; };
  Response all{Choices(offer.groups.size())};
  const auto respond_piece = [&](std::size_t first, std::size_t last) {
    SteinerSolver solver(*problem.routes, {.stretch = offer.stretch});
    PerLink<double> link_prices(problem.topology().link_count());
    double paid = 0;
    double least = 0;
    for (std::size_t group = first; group < last; ++group) {
      double cheapest = INFINITY;
      const auto consider = [&](const CarrierPtr& carrier) {
        const double price = carrier ? price_of(*carrier, weight, charge) : INFINITY;
        if (price < cheapest) std::tie(cheapest, all.choices[group]) = std::pair(price, carrier);
      };
      for (const CarrierPtr& carrier : offer.carriers[group]) consider(carrier);
      double bound = cheapest;
      if (offer.is_free[group]) {
        offer.price_links(group, weight, charge, link_prices);
        SteinerTree tree = solver.solve_at(offer.groups[group], link_prices, kTreeWork * link_prices.size(),
                                           Random::stream(problem.search.seed, group), cheapest);
        bound = std::min(bound, tree.bound);
        if (tree.cost < cheapest) consider(offer.free_tree(group, std::move(tree.links)));
      }
      paid += cheapest == INFINITY ? 0 : cheapest;
      least += bound == INFINITY ? 0 : bound;
    }
    return [&all, paid, least] {
      all.paid += paid;
      all.least += least;
    };
  };
  parallel_pieces(offer.groups.size(), respond_piece);
  return all;
}

class ColumnGeneration {
 public:
  ColumnGeneration(const RoutingOffer& offer, const RoutingGoal& goal)
      : offer_(offer),
        resources_(offer.resources),
        goal_(goal),
        bundles_(std::min(offer.groups.size(), kMostBundles)),
        limited_(resources_.limited()) {
    std::erase_if(limited_, [&](Resource resource) { return room(resource) == INFINITY; });
    best_.prices.resize(resources_.size.size());
  }

  PricedRouting run(const Choices& start) && {
    const SearchOptions& search = offer_.problem->search;
    if (goal_.least_peak) spread_prices();
    Response response = evaluate(best_.prices);
    best_.rounded = response.choices;
    best_.parts.resize(offer_.groups.size());
    if (limited_.empty() || !set_up(response.choices)) return finish();
    add_columns(response.choices, false);
    if (!start.empty()) add_columns(start, false);

    const double affordable =
        search.effort * kWork / static_cast<double>(offer_.groups.size() * resources_.links);
    const auto rounds = static_cast<std::size_t>(std::clamp(affordable, kFewestRounds, kMostRounds));
    const double near = affordable > 10 * kMostRounds ? kSame : kNearEnough;
    bool smoothed = true;
    for (std::size_t round = 0; program_.solve(search.deadline); ++round) {
      read_solution();
      if (round == rounds || program_.objective() * unit_ <= best_paid_ * (1 + near)) break;
      std::vector<double> prices = duals();
      for (const Resource resource : limited_)
        prices[resource] =
            smoothed ? std::midpoint(prices[resource], best_.prices[resource]) : prices[resource];
      const bool added = add_columns(evaluate(prices).choices, true);
      if (!added && !smoothed) break;
      smoothed = added;
      search.report(static_cast<double>(round) / static_cast<double>(rounds));
    }
    return finish();
  }

 private:
  struct Column {
    std::size_t number;
    std::size_t bundle;
    Choices carriers;
  };

  /// For the least peak, a link's capacity is on the other side of the sum.
  [[nodiscard]] double room(Resource resource) const {
    return resources_.room(resource, goal_.least_peak ? 0 : goal_.peak);
  }
  [[nodiscard]] std::size_t first_of(std::size_t bundle) const {
    return bundle * offer_.groups.size() / bundles_;
  }

  [[nodiscard]] double worth_of_room(const std::vector<double>& prices) const {
    double worth = 0;
    for (const Resource resource : limited_) worth += prices[resource] * room(resource);
    return worth;
  }

  /// Gives every link's capacity the same worth.
  void spread_prices() {
    const auto has_capacity = [&](Resource each) {
      return resources_.is_link(each) && resources_.size[each] > 0;
    };
    const auto links = static_cast<double>(std::ranges::count_if(limited_, has_capacity));
    for (const Resource resource : limited_) {
      if (has_capacity(resource)) best_.prices[resource] = 1 / (links * resources_.size[resource]);
    }
  }

  Response evaluate(const std::vector<double>& prices) {
    Response response = respond(offer_, prices, goal_.least_peak ? tie_weight_ : 1);
    const double worth = worth_of_room(prices);
    if (response.least - worth > best_.bound) {
      best_.bound = response.least - worth;
      bound_prices_ = prices;
    }
    if (response.paid - worth > best_paid_) {
      best_paid_ = response.paid - worth;
      best_.prices = prices;
    }
    return response;
  }

  /// Scales the program so that its rows, and a column's part of the objective, are near 1. False if there is
  /// nothing to lower.
  bool set_up(const Choices& first) {
    double cost = 0;
    for (const CarrierPtr& carrier : first) cost += carrier ? carrier->cost : 0;
    const std::vector<double> used = offer_.used_by(first);
    double peak = 0;
    for (const Resource link : limited_) {
      if (resources_.is_link(link) && resources_.size[link] > 0)
        peak = std::max(peak, (used[link] + resources_.background[link]) / resources_.size[link]);
    }
    if (cost == 0) return false;
    if (peak == 0) peak = 1;
    const auto bundles = static_cast<double>(bundles_);
    unit_ = (goal_.least_peak ? peak : cost) / bundles;
    tie_weight_ = kTieWeight * peak / cost;

    for (std::size_t bundle = 0; bundle < bundles_; ++bundle) program_.add_row(1, 1);
    rows_.resize(resources_.size.size());
    std::vector<LinearProgram::Entry> capacities;
    for (const Resource resource : limited_) {
      const bool link = resources_.is_link(resource);
      const double size = resources_.size[resource];
      const double scale = !link ? 1 : size > 0 ? size * peak : cost / bundles;
      rows_[resource] = {program_.add_row(-LinearProgram::kNoLimit, room(resource) / scale), scale};
      const LinearProgram::Entry relief{rows_[resource].number, -1};
      if (link && size > 0 && goal_.least_peak) {
        capacities.push_back(relief);
      } else {
        program_.add_column(bundles * (link ? kLinkFine : kEntryFine), {&relief, 1});
      }
    }
    if (goal_.least_peak) program_.add_column(bundles, capacities);
    return true;
  }

  /// Whether it added any.
  bool add_columns(const Choices& choices, bool only_gains) {
    const std::size_t before = columns_.size();
    std::vector<double> used(resources_.size.size());
    std::vector<LinearProgram::Entry> entries;
    for (std::size_t bundle = 0; bundle < bundles_; ++bundle) {
      const auto carriers =
          std::span(choices).subspan(first_of(bundle), first_of(bundle + 1) - first_of(bundle));
      double cost = 0;
      for (const CarrierPtr& carrier : carriers) {
        if (!carrier) continue;
        cost += goal_.least_peak ? 0 : carrier->cost / unit_;
        for (const auto& [resource, amount] : carrier->uses) used[resource] += amount;
      }
      entries.assign(1, {bundle, 1});
      for (const Resource resource : limited_) {
        if (used[resource] > 0)
          entries.push_back(
              {rows_[resource].number, std::exchange(used[resource], 0) / rows_[resource].scale});
      }
      if (only_gains) {
        double gain = -cost;
        for (const auto& [row, coefficient] : entries) gain += program_.dual(row) * coefficient;
        if (gain < kLeastGain) continue;
      }
      columns_.push_back({program_.add_column(cost, entries), bundle, {carriers.begin(), carriers.end()}});
    }
    return columns_.size() > before;
  }

  [[nodiscard]] std::vector<double> duals() const {
    std::vector<double> prices(resources_.size.size());
    for (const Resource resource : limited_)
      prices[resource] =
          std::max(0.0, -program_.dual(rows_[resource].number)) * unit_ / rows_[resource].scale;
    return prices;
  }

  void read_solution() {
    std::vector<double> largest(bundles_);
    for (std::vector<CarrierPtr>& parts : best_.parts) parts.clear();
    for (const Column& column : columns_) {
      const double value = program_.value(column.number);
      if (value < kLeastGain) continue;
      for (std::size_t i = 0; i < column.carriers.size(); ++i) {
        if (!column.carriers[i]) continue;
        best_.parts[first_of(column.bundle) + i].push_back(column.carriers[i]);
        if (value > largest[column.bundle]) best_.rounded[first_of(column.bundle) + i] = column.carriers[i];
      }
      largest[column.bundle] = std::max(largest[column.bundle], value);
    }
  }

  /// A bound on the peak is worked out again, with no weight on costs and the capacities' true worth.
  PricedRouting finish() {
    if (!goal_.least_peak || bound_prices_.empty()) return std::move(best_);
    double capacity = 0;
    for (const Resource resource : limited_)
      capacity += resources_.is_link(resource) ? bound_prices_[resource] * resources_.size[resource] : 0;
    const double paid = respond(offer_, bound_prices_, 0).least - worth_of_room(bound_prices_);
    best_.bound = capacity > 0 ? std::max(0.0, paid / capacity) : 0;
    return std::move(best_);
  }

  struct ScaledRow {
    std::size_t number = 0;
    double scale = 1;
  };

  const RoutingOffer& offer_;
  const Resources& resources_;
  RoutingGoal goal_;
  std::size_t bundles_;
  std::vector<Resource> limited_;

  LinearProgram program_;  ///< Its first rows are the bundles'.
  std::vector<ScaledRow> rows_;
  std::vector<Column> columns_;
  double unit_ = 1;  ///< Of the program's objective.
  double tie_weight_ = 0;

  PricedRouting best_;
  /// What the bound would be at `best_.prices`, were each tree found optimal.
  double best_paid_ = -HUGE_VAL;
  std::vector<double> bound_prices_;
};

/// Over the receivers, the most that the best path's fullest link would hold.
double bottleneck(const RoutingOffer& offer, const Group& group) {
  const Routes& routes = *offer.problem->routes;
  const Topology& topology = routes.topology();
  using Item = std::pair<double, RouterId>;
  std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
  PerRouter<double> least(topology.router_count(), INFINITY);
  queue.emplace(least[group.source] = 0, group.source);
  while (!queue.empty()) {
    const auto [peak, router] = queue.top();
    queue.pop();
    if (peak > least[router] || (router != group.source && !topology.forwards(router))) continue;
    for (const LinkId link : topology.ports(router)) {
      const double load = offer.resources.background[index(link)] + group.rate;
      const double onward = std::max(peak, utilisation_of(load, offer.resources.size[index(link)]));
      if (routes.is_open(link) && onward < least[topology.head(link)])
        queue.emplace(least[topology.head(link)] = onward, topology.head(link));
    }
  }
  const auto paths = routes.from(group.source);
  double most = 0;
  for (const RouterId receiver : group.receivers)
    most = std::max(most, paths->reaches(receiver) ? least[receiver] : 0);
  return most;
}

}  // namespace

PricedRouting relax(const RoutingOffer& offer, const RoutingGoal& goal, const Choices& start) {
  return ColumnGeneration(offer, goal).run(start);
}

double least_tree_cost(const MulticastProblem& problem) {
  double total = 0;
  const auto bound_piece = [&](std::size_t first, std::size_t last) {
    SteinerSolver solver(*problem.routes, {});
    const auto read = problem.groups.read;
    Group group;
    double sum = 0;
    for (std::size_t position = first; position < last; ++position) {
      read(position, group);
      // With no time for the ascent, there is still a link into each receiver.
      const auto paths = problem.routes->from(group.source);
      const auto reached = [&](RouterId receiver) { return paths->reaches(receiver); };
      sum += group.rate * (problem.search.deadline.passed()
                               ? static_cast<double>(std::ranges::count_if(group.receivers, reached))
                               : solver.bound(group));
    }
    return [&total, sum] { total += sum; };
  };
  parallel_pieces(problem.groups.count, bound_piece);
  return total;
}

double least_unsplit_peak(const RoutingOffer& offer) {
  std::vector<double> peaks(offer.groups.size() + 1);
  parallel_for(offer.groups.size(),
               [&](std::size_t group) { peaks[group] = bottleneck(offer, offer.groups[group]); });
  return std::ranges::max(peaks);
}

}  // namespace coppice
