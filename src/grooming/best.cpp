// Grooming that carries the most traffic, and then takes the fewest virtual hops, by ripping up and routing
// again. It starts from the best of a few plans by S2S (s2s.cpp).
//
// A round picks a troubled demand: one that is left out, or takes several hops. It takes all or some of the
// riders off a few tours, most of which compete with that demand for a port, and at times takes off more
// troubled demands. S2S then serves their destinations again, in random order and with random weights.
// Annealing keeps the round or undoes it. The search ends when the work is done, or every demand is carried
// in one hop, which no plan can beat.
//
// S2S never takes a choice back, so its first destinations use up the ports and wavelengths that later ones
// need. Freeing just those around a troubled demand lets them be shared out in another order. The annealed
// cost blends traffic left out, hops and resources, so that the search can trade one for another on its way;
// the plan that is returned is the best by the true order. Without conversion, tours hold real wavelengths
// throughout, so no plan is lost to colouring afterwards.
//
// The problem and S2S are from Solano's thesis, ch. 4, which stops at one pass of S2S. The search is
// coppice's own. Its constants are settings, not derived values: each says what it trades.
#include <algorithm>
#include <array>
#include <cmath>

#include "grooming/methods.hpp"
#include "grooming/s2s.hpp"

namespace coppice {
namespace {

/// In steps of S2S, at an effort of 1. More buys a better plan with time.
constexpr double kWork = 1.5e8;
/// Of that, for a quick search. It also makes no further start once its starts have taken as much.
constexpr double kQuickShare = 0.02;
/// The first and last temperatures, in virtual hops. At first a round that adds a few hops is often kept, and
/// at the end one that adds a single hop seldom is. Hotter strays further from the start, and takes longer to
/// settle.
constexpr double kHot = 2.5;
constexpr double kCold = 0.3;
/// In virtual hops, for leaving out a demand of the mean rate. Lower would shed demands to save their hops;
/// higher would keep the search from dropping one to make room for others.
constexpr double kUnroutedPrice = 6;
/// In virtual hops, for holding a transmitter or a wavelength-link. It favours plans that leave room for
/// later rounds. Higher would spend hops to save resources, which are not the goal.
constexpr double kResourcePrice = 0.1;
/// The three that the thesis compares (sec. 4.6.2), and one with a ride at a few fibres.
constexpr std::array<S2sWeights, 4> kStartingWeights{{{1, 1000}, {1, 3}, {1, 1}, {1000, 1}}};
/// Draws to find a demand or a tour of the kind wanted. More find rare ones, and waste time where there is
/// none.
constexpr int kMostDraws = 30;
/// A round rips up to this many tours, and half of the rounds also draw this many more troubled demands.
/// Larger rounds escape deeper traps, but take longer, and fewer are kept.
constexpr std::size_t kMostRippedTours = 4;
constexpr std::size_t kMoreTroubled = 8;
/// The logarithm of a ride's weight in fibres is drawn from 0 to this: from 1 fibre, which fills tours, to
/// 20, which opens new ones.
constexpr double kMostLogRideWeight = 3;
/// Opening a tour weighs between these times a ride, so that some rounds prefer it and some avoid it.
constexpr double kLeastNewTourWeight = 0.3;
constexpr double kMostNewTourWeight = 1.5;
/// Makes a round try other ways than those just ripped up. More also makes it take needlessly long ones.
constexpr double kStepNoise = 0.4;
/// Half of the rounds end each chain at its first source. The others end it after each source with this
/// chance, so that a long chain does not always take all the room.
constexpr double kLongChainStopChance = 0.1;
/// Rough costs in steps of S2S. They make the budget follow the running time, and run out even if S2S has
/// nothing to try.
constexpr std::size_t kWorkOfARound = 100;
constexpr std::size_t kWorkOfTakingOff = 10;
/// Between looks at the clock. Fewer would keep a time limit more closely, and spend more time looking.
constexpr std::size_t kRoundsBetweenChecks = 64;

bool beats(const Layout::Score& a, const Layout::Score& b) {
  if (clearly_less(b.unrouted_weight, a.unrouted_weight)) return false;
  return clearly_less(a.unrouted_weight, b.unrouted_weight) || a.hops < b.hops;
}

/// Every demand is carried in one hop.
bool is_perfect(const Layout& layout, std::size_t demands) {
  return layout.score().unrouted == 0 && layout.score().hops == demands;
}

class RipUp {
 public:
  RipUp(Layout start, double mean_weight, Random random)
      : layout_(std::move(start)), mean_weight_(mean_weight), random_(random), s2s_(layout_, random_) {
    layout_.keep();
  }

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] double work() const { return static_cast<double>(s2s_.work() + work_); }

  void round(double temperature) {
    const double before = cost();
    rip();
    serve();
    if (cost() <= before + random_.exponential(temperature)) {
      layout_.keep();
    } else {
      layout_.undo();
    }
  }

 private:
  [[nodiscard]] double cost() const {
    const Layout::Score& score = layout_.score();
    return static_cast<double>(score.hops) + kUnroutedPrice * score.unrouted_weight / mean_weight_ +
           kResourcePrice * static_cast<double>(score.transmitters + score.wavelength_links);
  }

  void take_off(std::uint32_t demand) {
    if (layout_.rides(demand).empty()) return;
    layout_.unroute(demand);
    destinations_.push_back(layout_.demand(demand).target);
    work_ += kWorkOfTakingOff;
  }

  /// A demand that is left out or takes several hops, if a few draws find one.
  std::uint32_t troubled_demand() {
    std::uint32_t id = 0;
    for (int draw = 0; draw < kMostDraws; ++draw) {
      id = narrow(random_.below(layout_.demand_count()));
      if (layout_.rides(id).size() != 1) break;
    }
    return id;
  }

  /// A tour that competes with the demand: one into its target or out of its source; or else any.
  std::uint32_t rival_tour(const Demand& demand) {
    const std::size_t kind = random_.below(3);
    const std::vector<std::uint32_t>& into = layout_.tours_into(demand.target);
    if (kind == 0 && !into.empty()) return into[random_.below(into.size())];
    std::uint32_t tour = 0;
    for (int draw = 0; draw < kMostDraws; ++draw) {
      tour = narrow(random_.below(layout_.tours().size()));
      const std::vector<RouterId>& add_nodes = layout_.tours()[tour].add_nodes;
      if (kind == 1 ? std::ranges::count(add_nodes, demand.source) > 0 : !add_nodes.empty()) break;
    }
    return tour;
  }

  void rip() {
    work_ += kWorkOfARound;
    const std::uint32_t troubled = troubled_demand();
    destinations_.assign(1, layout_.demand(troubled).target);
    take_off(troubled);
    for (std::size_t left = layout_.tours().empty() ? 0 : 1 + random_.below(kMostRippedTours); left > 0;
         --left) {
      riders_ = layout_.tours()[rival_tour(layout_.demand(troubled))].riders;
      const double share = random_.below(2) == 0 ? 1 : random_.unit();
      for (const Layout::Rider& rider : riders_) {
        if (random_.unit() < share) take_off(rider.demand);
      }
    }
    for (std::size_t left = random_.below(2) * kMoreTroubled; left > 0; --left) {
      const std::uint32_t other = troubled_demand();
      if (layout_.rides(other).size() > 1) take_off(other);
      if (layout_.rides(other).empty()) destinations_.push_back(layout_.demand(other).target);
    }
    layout_.tidy();
  }

  void serve() {
    std::ranges::sort(destinations_);
    destinations_.erase(std::ranges::unique(destinations_).begin(), destinations_.end());
    const double tour = std::exp(random_.between(0, kMostLogRideWeight));
    const S2sWeights weights{.fibre = 1,
                             .tour = tour,
                             .new_tour = tour * random_.between(kLeastNewTourWeight, kMostNewTourWeight),
                             .lengthen_any = true,
                             .noise = kStepNoise,
                             .stop_chance = random_.below(2) == 0 ? kLongChainStopChance : 1};
    while (!destinations_.empty()) {
      RouterId& destination = destinations_[random_.below(destinations_.size())];
      if (!layout_.waiting_for(destination).empty() && s2s_.serve(destination, weights)) continue;
      destination = destinations_.back();
      destinations_.pop_back();
    }
  }

  Layout layout_;
  double mean_weight_;
  Random random_;
  S2s s2s_;
  std::size_t work_ = 0;
  std::vector<RouterId> destinations_;
  std::vector<Layout::Rider> riders_;
};

}  // namespace

GroomAnswer search_grooming(const GroomPlan& plan, const GroomGoal& goal) {
  const Layout empty(plan, !plan.rules.conversion);
  const std::size_t demands = empty.score().unrouted;
  GroomAnswer answer{empty};
  Random random = Random::stream(goal.search.seed, 0);
  const double budget = kWork * goal.search.effort * (goal.quick ? kQuickShare : 1);
  double starting_work = 0;
  constexpr double kPartOfAStart = 0.07;  // Of the bar.
  double started = 0;
  for (const S2sWeights& weights : kStartingWeights) {
    Layout layout = empty;
    S2s start(layout, random);
    // A quick search counts a start's plain work for as long as that decides whether it makes another.
    start.serve_all(weights, part_of(goal.search.progress, started, started + kPartOfAStart),
                    goal.quick ? static_cast<std::size_t>(std::min(budget - starting_work, 1e18)) + 1 : 0);
    started += kPartOfAStart;
    starting_work += static_cast<double>(start.work());
    if (beats(layout.score(), answer.layout.score())) answer.layout = layout;
    if (goal.search.deadline.passed() || (goal.quick && starting_work > budget)) break;
  }

  RipUp search(answer.layout, empty.score().unrouted_weight / static_cast<double>(demands), random);
  for (std::size_t round = 0; search.work() < budget && !is_perfect(answer.layout, demands); ++round) {
    if (round % kRoundsBetweenChecks == 0) {
      goal.search.report(started + (1 - started) * search.work() / budget);
      answer.certificate.stopped_early = goal.search.deadline.passed();
      if (answer.certificate.stopped_early) break;
    }
    search.round(kHot * std::pow(kCold / kHot, search.work() / budget));
    if (beats(search.layout().score(), answer.layout.score())) answer.layout = search.layout();
  }
  if (answer.layout.score().unrouted == 0) answer.certificate.bound = demands;
  return answer;
}

}  // namespace coppice
