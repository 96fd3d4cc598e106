// Rip up and re-route. A round takes some demands off their tours, and serves them again by S2S with random
// weights. Tours hold real wavelengths throughout. Annealing decides which rounds to keep.
#include <algorithm>
#include <array>
#include <cmath>

#include "grooming/methods.hpp"
#include "grooming/s2s.hpp"

namespace coppice {
namespace {

constexpr double kWork = 1.5e8;
constexpr double kHot = 2.5;  ///< In virtual hops.
constexpr double kCold = 0.3;
/// In virtual hops: leaving out a demand of the mean rate, and holding a transmitter or a wavelength-link.
constexpr double kUnroutedPrice = 6;
constexpr double kResourcePrice = 0.1;
constexpr std::array<S2sWeights, 4> kThesisWeights{{{1, 1000}, {1, 3}, {1, 1}, {1000, 1}}};

bool beats(const Layout::Score& a, const Layout::Score& b) {
  if (std::abs(a.unrouted_rate - b.unrouted_rate) > 1e-9 * b.unrouted_rate)
    return a.unrouted_rate < b.unrouted_rate;
  return a.hops < b.hops;
}

/// Every demand is carried in one hop.
bool is_perfect(const Layout& layout, std::size_t demands) {
  return layout.score().unrouted == 0 && layout.score().hops == demands;
}

class RipUp {
 public:
  RipUp(Layout start, double mean_rate, Random random)
      : layout_(std::move(start)), mean_rate_(mean_rate), random_(random), s2s_(layout_, random_) {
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
    return static_cast<double>(score.hops) + kUnroutedPrice * score.unrouted_rate / mean_rate_ +
           kResourcePrice * static_cast<double>(score.transmitters + score.wavelength_links);
  }

  void take_off(std::uint32_t demand) {
    if (layout_.rides(demand).empty()) return;
    layout_.unroute(demand);
    destinations_.push_back(layout_.demand(demand).target);
    work_ += 10;
  }

  /// A demand that is left out or takes several hops, if a few draws find one.
  std::uint32_t troubled_demand() {
    std::uint32_t id = 0;
    for (int draw = 0; draw < 30; ++draw) {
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
    for (int draw = 0; draw < 30; ++draw) {
      tour = narrow(random_.below(layout_.tours().size()));
      const std::vector<RouterId>& add_nodes = layout_.tours()[tour].add_nodes;
      if (kind == 1 ? std::ranges::count(add_nodes, demand.source) > 0 : !add_nodes.empty()) break;
    }
    return tour;
  }

  void rip() {
    work_ += 100;
    const std::uint32_t troubled = troubled_demand();
    destinations_.assign(1, layout_.demand(troubled).target);
    take_off(troubled);
    for (std::size_t left = layout_.tours().empty() ? 0 : 1 + random_.below(4); left > 0; --left) {
      riders_ = layout_.tours()[rival_tour(layout_.demand(troubled))].riders;
      const double share = random_.below(2) == 0 ? 1 : random_.unit();
      for (const Layout::Rider& rider : riders_) {
        if (random_.unit() < share) take_off(rider.demand);
      }
    }
    for (std::size_t left = random_.below(2) * 8; left > 0; --left) {
      const std::uint32_t other = troubled_demand();
      if (layout_.rides(other).size() > 1) take_off(other);
      if (layout_.rides(other).empty()) destinations_.push_back(layout_.demand(other).target);
    }
    layout_.tidy();
  }

  void serve() {
    std::ranges::sort(destinations_);
    destinations_.erase(std::ranges::unique(destinations_).begin(), destinations_.end());
    const double tour = std::exp(random_.between(0, 3));
    const S2sWeights weights{.fibre = 1,
                             .tour = tour,
                             .new_tour = tour * random_.between(0.3, 1.5),
                             .lengthen_any = true,
                             .noise = 0.4,
                             .stop_chance = random_.below(2) == 0 ? 0.1 : 1};
    while (!destinations_.empty()) {
      RouterId& destination = destinations_[random_.below(destinations_.size())];
      if (!layout_.waiting_for(destination).empty() && s2s_.serve(destination, weights)) continue;
      destination = destinations_.back();
      destinations_.pop_back();
    }
  }

  Layout layout_;
  double mean_rate_;
  Random random_;
  S2s s2s_;
  std::size_t work_ = 0;
  std::vector<RouterId> destinations_;
  std::vector<Layout::Rider> riders_;
};

}  // namespace

GroomAnswer groom_best(const GroomPlan& plan, const Settings& /*settings*/, const GroomGoal& goal) {
  const Layout empty(plan, !plan.rules.conversion);
  const std::size_t demands = empty.score().unrouted;
  GroomAnswer answer{empty};
  Random random = Random::stream(goal.search.seed, 0);
  for (const S2sWeights& weights : kThesisWeights) {
    Layout layout = empty;
    S2s(layout, random).serve_all(weights);
    if (beats(layout.score(), answer.layout.score())) answer.layout = layout;
    if (goal.search.deadline.passed()) break;
  }

  RipUp search(answer.layout, empty.score().unrouted_rate / static_cast<double>(demands), random);
  const double budget = kWork * goal.search.effort;
  for (std::size_t round = 0; search.work() < budget && !is_perfect(answer.layout, demands); ++round) {
    if (round % 64 == 0) {
      goal.search.report(search.work() / budget);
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
