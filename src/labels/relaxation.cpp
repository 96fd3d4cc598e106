// The half of best.cpp that proves. Words depend on each other only in that a meaning is paid for once,
// however many use it. So split each meaning's cost into shares, one for each place where a word holds it. A
// plan pays for a meaning at least what its users' shares add up to, and therefore costs at least the sum of
// each word's cheapest spelling at its own shares. That holds for any shares, so every pass gives a true
// bound, and the constants below that steer the shares decide only how high it gets.
//
// A pass spells each word alone. Each share then grows in proportion to how much it has lately been used, and
// a meaning's shares are scaled to add up to 1 again. Cost thus moves from the words that avoid a meaning to
// those that want it, which raises the bound. This is a Lagrangian relaxation; at depth 2 its limit is that
// of the linear program (piece_model.hpp).
//
// For the busiest router, a meaning costs its router's weight. A weighted mean of the routers' entries is at
// most their peak, so the sum over the total weight is a bound. Weight moves to the most loaded routers.
#include "labels/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace coppice {
namespace {

/// Keeps out the meanings that are not `useful`. Every word can be spelt without them.
constexpr double kProhibitive = 1e9;
/// A share never falls so low that it could not grow back.
constexpr double kLeastShare = 1e-7;
/// Usage is a moving mean, in which the latest pass weighs as much as the step, but between these. Less is
/// steadier, and slower to follow the prices.
constexpr double kLeastSmoothing = 0.05;
constexpr double kMostSmoothing = 0.5;
/// Usage below this is cleared, before it decays into subnormal numbers, which are slow.
constexpr float kNegligibleUsage = 1e-6F;
/// The routers' weights move at this share of the step, so that the shares can keep up with them.
constexpr double kWeightPace = 0.3;
/// Of the heaviest router's. Lower wastes less of the bound on idle routers, but they take longer to grow
/// back.
constexpr double kLeastWeight = 1e-4;
/// Covers rounding in the sums, which could otherwise lift a whole bound to the next number.
constexpr double kRoundingMargin = 1e-9;

}  // namespace

Relaxation::Relaxation(const Lexicon& lexicon, std::size_t depth, bool busiest_router)
    : lexicon_(lexicon),
      depth_(depth),
      busiest_router_(busiest_router),
      speller_(lexicon),
      shares_(lexicon.cells().size(), 1),
      usage_(shares_.size()),
      scales_(lexicon.meaning_count()),
      favour_(scales_.size()),
      weights_(lexicon.words().topology().router_count(), 1) {
  for (const MeaningId meaning : lexicon.cells()) ++scales_[meaning];
  for (double& scale : scales_) scale = scale > 0 ? 1 / scale : 0;
}

std::size_t Relaxation::bound() const {
  return static_cast<std::size_t>(std::ceil(best_ * (1 - kRoundingMargin)));
}

void Relaxation::improve(double step) {
  const auto smoothing = static_cast<float>(std::clamp(step, kLeastSmoothing, kMostSmoothing));
  std::vector<double> sums(scales_.size());
  std::vector<double> surcharges(scales_.size());
  for (MeaningId meaning = 0; meaning < surcharges.size(); ++meaning)
    surcharges[meaning] = lexicon_.useful(meaning) ? 0 : kProhibitive;
  std::ranges::fill(favour_, 0);
  std::vector<double> prices;
  std::vector<double> weights;
  std::vector<std::uint32_t> ends;
  double total = 0;
  for (const Lexicon::Item& item : lexicon_.items()) {
    lexicon_.check_time(static_cast<std::size_t>(&item - lexicon_.items().data()));
    const MeaningId* meanings = lexicon_.cells().data() + item.first_cell;
    double* shares = shares_.data() + item.first_cell;
    float* usage = usage_.data() + item.first_cell;
    prices.resize(cell_count(item.length));
    ends.resize(item.length);
    weights.clear();
    for (const LinkId link : lexicon_.words().links(item.word))
      weights.push_back(weights_[lexicon_.words().topology().head(link)]);
    for (std::size_t end = 1, at = 0; end <= item.length; ++end) {
      for (std::size_t first = 0; first < end; ++first, ++at) {
        shares[at] *= scales_[meanings[at]];
        prices[at] = shares[at] * weights[first] + surcharges[meanings[at]];
        usage[at] = usage[at] < kNegligibleUsage ? 0 : usage[at] * (1 - smoothing);
      }
    }
    total += speller_.spell(prices, depth_, ends);
    for (std::size_t first = 0; first < item.length; ++first) usage[cell(first, ends[first])] += smoothing;
    for (std::size_t at = 0; at < prices.size(); ++at) {
      const double used = shares[at] * usage[at];
      favour_[meanings[at]] += used;
      shares[at] = std::max(shares[at] + step * used, kLeastShare);
      sums[meanings[at]] += shares[at];
    }
  }
  for (std::size_t meaning = 0; meaning < sums.size(); ++meaning)
    scales_[meaning] = sums[meaning] > 0 ? 1 / sums[meaning] : 0;
  if (!busiest_router_) {
    best_ = std::max(best_, total);
    return;
  }
  best_ = std::max(best_, total / std::accumulate(weights_.begin(), weights_.end(), 0.0));
  PerRouter<double> loads(weights_.size());
  for (MeaningId meaning = 0; meaning < favour_.size(); ++meaning)
    loads[lexicon_.router(meaning)] += favour_[meaning];
  reweigh(loads, step);
}

void Relaxation::reweigh(const PerRouter<double>& loads, double step) {
  const double peak = std::max(std::ranges::max(loads), 1.0);
  for (const RouterId router : IdRange<RouterId>{loads.size()})
    weights_[router] *= 1 + kWeightPace * step * loads[router] / peak;
  const double heaviest = std::ranges::max(weights_);
  for (double& weight : weights_) weight = std::max(weight / heaviest, kLeastWeight);
}

}  // namespace coppice
