#include "labels/balance/loads.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "demand/rates.hpp"

namespace coppice {
namespace {

/// The product of two such powers, summed over any route, is still finite.
constexpr double kLargestExponent = 300;
/// Beyond this rise in its exponent, a term that was too small to hold may come to matter.
constexpr double kLongStep = 75;
/// A link of capacity 0 is taken to be this much narrower than any other.
constexpr double kShut = 1e6;

double growth(double exponent) {
  if (exponent < 0.05) return exponent * (1 + exponent * (0.5 + exponent / 6));
  return std::exp(std::min(exponent, kLargestExponent)) - 1;
}

/// To 30 bits, which hides how a unit rounded it.
double coarse(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, 30)), exponent - 30);
}

}  // namespace

Loads::Loads(const BalanceProblem& problem)
    : topology_(problem.topology),
      inverses_(topology_.link_count()),
      kinds_(topology_.link_count()),
      loads_(topology_.link_count()),
      terms_(topology_.link_count()),
      prices_(topology_.link_count()) {
  for (std::size_t lsp = 0; lsp < problem.lsps.size(); ++lsp) rates_.push_back(problem.lsps.rate(lsp));
  const RateWeights weigh(rates_);
  for (double& each : rates_) each = weigh(each);

  double narrowest = INFINITY;
  for (const LinkId link : topology_.links()) {
    if (problem.capacities[link] > 0) narrowest = std::min(narrowest, problem.capacities[link]);
  }
  for (const LinkId link : topology_.links()) {
    const double capacity = problem.capacities[link];
    inverses_[link] = std::isinf(capacity) ? 0 : capacity > 0 ? coarse(narrowest / capacity) : kShut;
  }
  if (problem.bound > 0) bound_ = problem.bound * narrowest * rates_.front() / problem.lsps.rate(0);

  distinct_.assign(inverses_.begin(), inverses_.end());
  std::ranges::sort(distinct_);
  distinct_.erase(std::ranges::unique(distinct_).begin(), distinct_.end());
  for (const LinkId link : topology_.links())
    kinds_[link] =
        static_cast<std::uint32_t>(std::ranges::lower_bound(distinct_, inverses_[link]) - distinct_.begin());
  growths_.resize(distinct_.size());
}

double Loads::peak() const {
  double most = 0;
  for (const LinkId link : IdRange<LinkId>{loads_.size()})
    most = std::max(most, loads_[link] * inverses_[link]);
  return most;
}

void Loads::renew_term(LinkId link) {
  const double exponent = slope_ * loads_[link] * inverses_[link] - sharpness_;
  terms_[link] =
      inverses_[link] > 0 ? std::exp(std::clamp(exponent, -kLargestExponent, kLargestExponent)) : 0;
}

void Loads::sharpen(double sharpness) {
  sharpness_ = sharpness;
  slope_ = sharpness / peak();
  for (const LinkId link : topology_.links()) renew_term(link);
}

void Loads::shift(Footprint footprint, double rate) {
  for (const auto& [link, share] : footprint) {
    add(link, rate * share);
    renew_term(link);
  }
}

LinkId Loads::draw_link(Random& random) const {
  double left = random.unit() * std::accumulate(terms_.begin(), terms_.end(), 0.0);
  for (const LinkId link : topology_.links()) {
    left -= terms_[link];
    if (left < 0) return link;
  }
  return topology_.links().back();
}

double Loads::increase(LinkId link, double step) const {
  if (step < kLongStep) return terms_[link] * growth(step);
  return std::exp(std::min(slope_ * loads_[link] * inverses_[link] - sharpness_ + step, kLargestExponent));
}

void Loads::price_for(double rate) {
  step_ = slope_ * rate;
  trifle_ = 1e-9 * std::min(1.0, step_);
  for (std::size_t kind = 0; kind < distinct_.size(); ++kind)
    growths_[kind] = growth(step_ * distinct_[kind]);
  for (const LinkId link : topology_.links()) {
    const double step = step_ * inverses_[link];
    prices_[link] =
        trifle_ + (step < kLongStep ? terms_[link] * growths_[kinds_[link]] : increase(link, step));
  }
}

double Loads::price(Footprint footprint, double limit) const {
  double sum = 0;
  for (const auto& [link, share] : footprint) {
    sum += share == 1 ? prices_[link] : trifle_ * share + increase(link, step_ * inverses_[link] * share);
    if (sum > limit) return INFINITY;
  }
  return sum;
}

}  // namespace coppice
