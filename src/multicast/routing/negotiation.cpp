// The search starts from the relaxation's routing, rounded. A move takes one group off its carrier and gives
// it the cheapest, where going over a limit is fined. While some resource is overfull, its fine rises and its
// users are moved, so those that need it least give way and push others on in turn. That is the negotiation
// by which PathFinder (McMurchie and Ebeling, 1995) routes wires.
//
// The least peak is found by bisecting the limit between the bound and the best so far. The least cost is
// found in cycles: fines drop to about the relaxation's prices, which lets groups crowd in; negotiation makes
// them fit again; and then each takes whatever room is left over. The constants are settings, not derived
// values.
#include "multicast/routing/negotiation.hpp"

#include <algorithm>
#include <numeric>

namespace coppice {
namespace {

/// The moves of a search at an effort of 1: so many for each group and a few more, unless moves times links
/// would pass the work. Whatever the effort, each group gets the fewest.
constexpr double kMovesForEachGroup = 300;
constexpr double kMoreMoves = 3000;
constexpr double kWork = 1.5e7;
constexpr double kFewestMoves = 4;
/// Limits tried for the least peak, each with this share of the moves.
constexpr std::size_t kTries = 10;
constexpr std::size_t kSharesOfATry = 5;
/// The first limit tried is this far above the bound, and the last this far below the best.
constexpr double kNearBound = 1e-4;
constexpr double kJustBelow = 1e-7;
/// Fines, in links of detour for a typical group: the least, the first for a new limit, and the most.
constexpr double kLeastFine = 0.1;
constexpr double kFirstFine = 2;
constexpr double kMostFine = 1e6;
/// A fine grows by this share in as many moves as its resource has users. Faster fits sooner, but evicts
/// groups that could have stayed.
constexpr double kRise = 0.5;
/// However slightly a use oversteps, this share of it is fined, or the last excess would take longest.
constexpr double kLeastFined = 0.25;
/// A move scales each link's price by up to this share either way, so that the same group finds other trees.
constexpr double kMostShake = 0.4;
/// A cycle's fines are the prices times a number between these.
constexpr double kLeastSoftening = 0.3;
constexpr double kMostSoftening = 1.3;
/// The next cycle starts from the best routing, if this one ends more than this share above it.
constexpr double kDrift = 1e-3;
/// Weights and capacities are rounded, to well within the meter's tolerance.
constexpr double kTolerance = kUtilisationTolerance / 4;

class Negotiator {
 public:
  Negotiator(const RoutingOffer& offer, const PricedRouting& relaxed)
      : offer_(offer),
        resources_(offer.resources),
        relaxed_(relaxed),
        search_(offer.problem->search),
        limited_(resources_.limited()),
        solver_(*offer.problem->routes, {.stretch = offer.stretch}),
        random_(Random::stream(search_.seed, 1)),
        link_prices_(resources_.links),
        choices_(offer.groups.size()),
        slots_(resources_.size.size()) {
    double rates = 0;
    for (std::uint32_t group = 0; group < offer.groups.size(); ++group) {
      if (relaxed.rounded[group]) groups_.push_back(group);
      rates += offer.groups[group].rate;
    }
    const auto groups = static_cast<double>(std::max<std::size_t>(groups_.size(), 1));
    typical_rate_ = std::max(rates / groups, 1.0);
    const double moves =
        std::min(kMovesForEachGroup * groups + kMoreMoves, kWork / static_cast<double>(resources_.links + 1));
    budget_ = static_cast<std::size_t>(std::max(search_.effort * moves, kFewestMoves * groups));
    take(relaxed.rounded);
  }

  /// Lowers the peak until it is at most `enough`. Returns the best choices and their peak, which is infinite
  /// if none kept the routers' limits.
  std::pair<Choices, double> lower_peak(double bound, double enough) {
    best_ = choices_;
    watches_peak_ = true;
    const auto attempt = [&](double limit, std::size_t moves) {
      set_limit(limit);
      for (const Resource resource : limited_) slots_[resource].fine = kFirstFine * fine_unit(resource);
      return make_fit(moves);
    };
    if (!attempt(INFINITY, budget_) || best_peak_ == INFINITY) attempt(enough, budget_ / kSharesOfATry);
    double failed = bound;
    for (std::size_t i = 0;
         i < kTries && best_peak_ != INFINITY && !keeps_peak(best_peak_, std::max(bound, enough)); ++i) {
      const double below = best_peak_ * (1 - kJustBelow);
      double limit = i == 0 ? bound * (1 + kNearBound) : std::midpoint(failed, best_peak_);
      if (i == 0 && enough >= bound) limit = enough;
      if (best_peak_ <= failed * (1 + kNearBound) || limit > below) {
        if (!attempt(below, budget_ / kSharesOfATry)) break;
      } else if (!attempt(limit, limit == enough ? budget_ : budget_ / kSharesOfATry)) {
        failed = limit;
      }
    }
    return {best_, best_peak_};
  }

  /// `known` is empty, or choices that need only be beaten if they keep the limits.
  Choices lower_cost(double limit, const Choices& known) {
    set_limit(limit);
    if (!known.empty()) {
      take(known);
      if (overfull().empty()) record();
      take(relaxed_.rounded);
    }
    for (bool first = true; first || (has_moves(budget_) && best_cost_ > relaxed_.bound * (1 + kTolerance));
         first = false) {
      const double softening = first ? 1 : random_.between(kLeastSoftening, kMostSoftening);
      for (const Resource resource : limited_)
        slots_[resource].fine =
            std::max(kLeastFine * fine_unit(resource), softening * relaxed_.prices[resource]);
      random_.shuffle(groups_);
      const auto crowd =
          first ? 0
                : static_cast<std::size_t>(std::pow(static_cast<double>(groups_.size() + 1), random_.unit()));
      for (std::size_t i = 0; i < std::min(crowd, groups_.size()); ++i) move(groups_[i], false);
      if (!make_fit(best_.empty() ? budget_ : budget_ / kSharesOfATry)) {
        if (best_.empty()) return choices_;
        take(best_);
      }
      for (const std::uint32_t group : groups_) move(group, true);
      if (cost_ < best_cost_ * (1 - kTolerance)) record();
      if (cost_ > best_cost_ * (1 + kDrift)) take(best_);
      search_.report(std::min(1.0, static_cast<double>(++moves_) / static_cast<double>(budget_)));
    }
    return best_;
  }

 private:
  struct Slot {
    double used = 0;
    double room = INFINITY;
    double fine = 0;
    std::size_t user_count = 0;
    std::vector<std::uint32_t> users{};  ///< And some that have left, until they are next drawn.
  };

  [[nodiscard]] double fine_unit(Resource resource) const {
    return resources_.is_link(resource) ? 1 : typical_rate_;
  }
  [[nodiscard]] bool has_moves(std::size_t until) const {
    return moves_ < until && !search_.deadline.passed();
  }
  static bool uses(const CarrierPtr& carrier, Resource resource) {
    return carrier && std::ranges::count(carrier->uses, resource, &Carrier::Use::resource) > 0;
  }

  void set_limit(double peak) {
    for (const Resource resource : limited_)
      slots_[resource].room = resources_.room(resource, peak * (1 + kTolerance));
  }

  void count(const Carrier& carrier, bool joins) {
    cost_ += joins ? carrier.cost : -carrier.cost;
    for (const auto& [resource, amount] : carrier.uses) {
      Slot& slot = slots_[resource];
      slot.user_count = joins ? slot.user_count + 1 : slot.user_count - 1;
      slot.used = slot.user_count == 0 ? 0 : slot.used + (joins ? amount : -amount);
    }
  }

  /// The group's last carrier has been taken off.
  void place(std::uint32_t group, const CarrierPtr& carrier) {
    count(*carrier, true);
    if (carrier == choices_[group]) return;
    for (const Carrier::Use& use : carrier->uses) {
      if (!uses(choices_[group], use.resource)) slots_[use.resource].users.push_back(group);
    }
    choices_[group] = carrier;
  }

  void take(const Choices& choices) {
    for (const std::uint32_t group : groups_) {
      if (!choices[group] || choices[group] == choices_[group]) continue;
      if (choices_[group]) count(*choices_[group], false);
      place(group, choices[group]);
    }
  }

  void record() {
    best_ = choices_;
    best_cost_ = cost_;
  }

  /// `walled` lets nothing go over a limit.
  void move(std::uint32_t group, bool walled) {
    ++moves_;
    CarrierPtr best = choices_[group];
    count(*best, false);
    const double wall = 4 * best->cost + 1;
    const auto charge = [&](Resource resource, double amount) {
      const Slot& slot = slots_[resource];
      const double over = slot.used + amount - slot.room;
      if (over <= 0 || amount == 0) return 0.0;
      return walled ? wall : slot.fine * std::clamp(over, kLeastFined * amount, amount);
    };
    double cheapest = price_of(*best, 1, charge);
    const auto consider = [&](const CarrierPtr& carrier) {
      const double price = carrier ? price_of(*carrier, 1, charge) : INFINITY;
      if (price <= cheapest) std::tie(cheapest, best) = std::pair(price, carrier);
    };
    if (offer_.is_free[group]) {
      offer_.price_links(group, 1, charge, link_prices_);
      const double shake = random_.between(0, kMostShake);
      for (double& price : link_prices_) price *= 1 + shake * random_.between(-1, 1);
      // Half of the moves search near the tree that the group has.
      if (random_.below(2) == 0) {
        for (const LinkId link : best->links)
          link_prices_[link] -= std::min(link_prices_[link], offer_.groups[group].rate) * random_.unit();
      }
      consider(offer_.free_tree(group, solver_.grow_at(offer_.groups[group], link_prices_)));
    }
    for (const CarrierPtr& carrier : relaxed_.parts[group]) consider(carrier);
    for (const CarrierPtr& carrier : offer_.carriers[group]) consider(carrier);
    place(group, best);
  }

  const std::vector<Resource>& overfull() {
    overfull_.clear();
    double peak = 0;
    for (const Resource resource : limited_) {
      const Slot& slot = slots_[resource];
      if (slot.used > slot.room) overfull_.push_back(resource);
      if (resources_.is_link(resource)) {
        peak = std::max(
            peak, utilisation_of(slot.used + resources_.background[resource], resources_.size[resource]));
      } else if (slot.used > slot.room) {
        peak = INFINITY;
      }
    }
    if (watches_peak_ && peak < best_peak_) std::tie(best_, best_peak_) = std::pair(choices_, peak);
    return overfull_;
  }

  std::uint32_t any_user(Resource resource) {
    for (std::vector<std::uint32_t>& users = slots_[resource].users;; users.pop_back()) {
      std::uint32_t& drawn = users[random_.below(users.size())];
      if (uses(choices_[drawn], resource)) return drawn;
      drawn = users.back();
    }
  }

  bool make_fit(std::size_t moves) {
    for (const std::size_t until = moves_ + moves; !overfull().empty();) {
      const Resource resource = overfull_[random_.below(overfull_.size())];
      Slot& slot = slots_[resource];
      if (slot.user_count == 0 || !has_moves(until)) return false;
      slot.fine *= 1 + kRise / static_cast<double>(slot.user_count);
      if (slot.fine > kMostFine * fine_unit(resource)) {
        for (const Resource each : limited_)
          slots_[each].fine = std::max(slots_[each].fine / 2, kLeastFine * fine_unit(each));
      }
      move(any_user(resource), false);
    }
    return true;
  }

  const RoutingOffer& offer_;
  const Resources& resources_;
  const PricedRouting& relaxed_;
  const SearchOptions& search_;
  std::vector<Resource> limited_;
  std::vector<std::uint32_t> groups_;  ///< Those that can be carried.
  double typical_rate_ = 1;
  std::size_t budget_ = 0;
  SteinerSolver solver_;
  Random random_;
  PerLink<double> link_prices_;

  Choices choices_;
  std::vector<Slot> slots_;
  std::vector<Resource> overfull_;
  double cost_ = 0;
  std::size_t moves_ = 0;

  Choices best_;
  double best_cost_ = INFINITY;
  bool watches_peak_ = false;  ///< The best is then by peak.
  double best_peak_ = INFINITY;
};

}  // namespace

bool keeps_peak(double peak, double limit) { return peak <= limit * (1 + 2 * kTolerance); }

GroupRouting route_groups(const RoutingOffer& offer, const RoutingGoal& goal, const Choices& start,
                          double least_peak) {
  const Resources& resources = offer.resources;
  GroupRouting routing{start, std::max(least_peak, resources.peak(std::vector<double>(resources.links)))};
  double limit = goal.peak;
  if (goal.least_peak || limit != INFINITY) {
    const PricedRouting relaxed = relax(offer, {.least_peak = true}, start);
    routing.peak_bound = std::max(routing.peak_bound, relaxed.bound);
    double peak = 0;
    std::tie(routing.choices, peak) =
        Negotiator(offer, relaxed).lower_peak(routing.peak_bound, goal.least_peak ? 0 : limit);
    if (goal.least_peak || !keeps_peak(peak, limit)) limit = peak;
  }
  const PricedRouting relaxed = relax(offer, {.peak = limit}, routing.choices);
  routing.cost_bound = relaxed.bound;
  routing.choices = Negotiator(offer, relaxed).lower_cost(limit, routing.choices);
  return routing;
}

}  // namespace coppice
