// The half of best.cpp that finds plans. With all other words fixed, the cheapest spelling of one word is
// found exactly (Speller), at prices by which a meaning that others use costs next to nothing, and a new one
// about the weight of its router. But an entry is saved only when its last user leaves, and a new meaning
// pays only when several words take it up, so one word at a time soon sticks. The moves therefore act on a
// meaning:
//
// - `shake` bans a meaning in use, or makes an unused one free, and spells all the words concerned again. It
//   keeps a result that is worse by d weighted entries with the chance exp(-d / temperature).
// - `rebuild` spells all words afresh, with a discount on the meanings that the relaxation favours, and then
//   again with the discount fading.
//
// For the busiest router, the peak alone would not change under most moves. The search lowers a weighted sum
// instead, and `press_on_peak` moves weight to the routers that stand in the way of a better plan. The best
// spelling is always judged by its true counts.
#include "labels/local_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace coppice {
namespace {

/// Dearer than any spelling that avoids the meaning, yet finite, since a word may have no such spelling.
constexpr float kProhibitive = 1e6F;
/// A move that would respell more words than this is too blunt to be worth its time.
constexpr std::size_t kMostMoved = 40;
/// A meaning in use costs this, divided among its users. The popular ones are thus preferred, so that the
/// others can die out. Nearer 1, a word would open a new meaning sooner than share a few rare ones.
constexpr float kPriceInUse = 0.1F;
/// A new meaning's price is scaled by a draw between these, so that ties fall differently in each rebuild.
/// Wider explores more, and overrides more of the relaxation's advice.
constexpr double kLeastJitter = 0.95;
constexpr double kMostJitter = 1.05;
/// The discount on a fully favoured meaning in each pass of a rebuild. The first follows the relaxation
/// almost blindly, and the later ones drop what too few words took up.
constexpr std::array kDiscounts{0.99, 0.7, 0.2, 0.2};
/// A router's weight changes by this share for each entry that it is over or under the target, counting no
/// more than the two below. More reacts sooner, but makes the peak hop between routers.
constexpr double kPressure = 0.02;
constexpr double kMostUnder = 1;
constexpr double kMostOver = 2;
/// Of the heaviest router's. With none, entries would pile up at a router until it was the peak.
constexpr double kLeastWeight = 0.01;
/// Rough costs in the Speller's steps. They make the budget follow the running time.
constexpr double kWorkOfAPrice = 4;
constexpr double kWorkOfAHolder = 2;
constexpr double kWorkOfAMove = 30;
constexpr double kEndsCopiedInAStep = 8;

}  // namespace

LocalSearch::LocalSearch(const Lexicon& lexicon, std::size_t depth, bool busiest_router, std::uint64_t seed,
                         std::vector<std::uint32_t> start)
    : weights(lexicon.words().topology().router_count(), 1),
      lexicon_(lexicon),
      depth_(depth),
      busiest_router_(busiest_router),
      random_(Random::stream(seed, 0)),
      speller_(lexicon),
      first_holder_(lexicon.meaning_count() + 2),
      holders_(lexicon.cells().size()),
      ends_(std::move(start)),
      uses_(lexicon.meaning_count()),
      fresh_(uses_.size()),
      prices_(uses_.size()),
      loads_(weights.size()) {
  for (const MeaningId meaning : lexicon.cells()) ++first_holder_[meaning + 2];
  std::partial_sum(first_holder_.begin(), first_holder_.end(), first_holder_.begin());
  for (std::uint32_t item = 0; item < lexicon.items().size(); ++item) {
    lexicon.check_time(item);
    std::size_t at = lexicon.items()[item].first_cell;
    for (std::uint32_t end = 1; end <= lexicon.items()[item].length; ++end) {
      for (std::uint32_t first = 0; first < end; ++first)
        holders_[first_holder_[lexicon.cells()[at++] + 1]++] = {item, first};
    }
    count(item, true);
  }
  draw_fresh_prices({}, 0);
  note_if_best();
}

void LocalSearch::set_price(MeaningId meaning) {
  const float usual =
      uses_[meaning] == 0 ? fresh_[meaning] : kPriceInUse / static_cast<float>(uses_[meaning]);
  prices_[meaning] = meaning == special_ ? special_price_ : usual;
}

void LocalSearch::draw_fresh_prices(std::span<const double> favour, double discount) {
  for (MeaningId meaning = 0; meaning < fresh_.size(); ++meaning) {
    const double price = (1 - (favour.empty() ? 0 : discount * std::min(favour[meaning], 1.0))) *
                         random_.between(kLeastJitter, kMostJitter);
    fresh_[meaning] = lexicon_.useful(meaning) ? static_cast<float>(price) : kProhibitive;
    set_price(meaning);
  }
  work_ += kWorkOfAPrice * static_cast<double>(fresh_.size());
}

void LocalSearch::count(std::uint32_t item, bool add) {
  const MeaningId* meanings = lexicon_.cells().data() + lexicon_.items()[item].first_cell;
  const auto ends = ends_of(item);
  for (std::size_t first = 0; first < ends.size(); ++first) {
    const MeaningId meaning = meanings[cell(first, ends[first])];
    if (add ? uses_[meaning]++ == 0 : --uses_[meaning] == 0) {
      const RouterId router = lexicon_.router(meaning);
      loads_[router] = add ? loads_[router] + 1 : loads_[router] - 1;
      total_ = add ? total_ + 1 : total_ - 1;
      change_ += add ? weights[router] : -weights[router];
    }
    set_price(meaning);
  }
  work_ += kWorkOfAPrice * static_cast<double>(ends.size());
}

void LocalSearch::spell(std::uint32_t item) {
  const Lexicon::Item& word = lexicon_.items()[item];
  const MeaningId* meanings = lexicon_.cells().data() + word.first_cell;
  word_prices_.resize(cell_count(word.length));
  for (std::size_t at = 0; at < word_prices_.size(); ++at) word_prices_[at] = prices_[meanings[at]];
  if (busiest_router_) {
    word_weights_.clear();
    for (const LinkId link : lexicon_.words().links(word.word))
      word_weights_.push_back(weights[lexicon_.words().topology().head(link)]);
    for (std::size_t end = 1, at = 0; end <= word.length; ++end) {
      for (std::size_t first = 0; first < end; ++first) word_prices_[at++] *= word_weights_[first];
    }
  }
  speller_.spell(word_prices_, depth_, ends_of(item));
  count(item, true);
  work_ += Speller::work(word.length, depth_);
}

void LocalSearch::note_if_best() {
  if (!busiest_router_ && total_ >= best_score_.first) return;
  const std::size_t peak = std::ranges::max(loads_);
  const Score score = busiest_router_ ? Score(peak, total_) : Score(total_, peak);
  if (score >= best_score_) return;
  best_score_ = score;
  best_ends_ = ends_;
  work_ += static_cast<double>(ends_.size()) / kEndsCopiedInAStep;
}

void LocalSearch::return_to_best() {
  for (std::uint32_t item = 0; item < lexicon_.items().size(); ++item) count(item, false);
  ends_ = best_ends_;
  for (std::uint32_t item = 0; item < lexicon_.items().size(); ++item) count(item, true);
}

void LocalSearch::rebuild(std::span<const double> favour) {
  chosen_.resize(lexicon_.items().size());
  std::iota(chosen_.begin(), chosen_.end(), 0);
  for (const std::uint32_t item : chosen_) count(item, false);
  for (std::size_t pass = 0; pass < kDiscounts.size(); ++pass) {
    draw_fresh_prices(favour, kDiscounts[pass]);
    random_.shuffle(chosen_);
    for (const std::uint32_t item : chosen_) {
      lexicon_.check_time(item);
      if (pass > 0) count(item, false);
      spell(item);
    }
    note_if_best();
  }
}

void LocalSearch::choose_items(MeaningId meaning, std::size_t length) {
  const auto holders = std::span(holders_).subspan(first_holder_[meaning],
                                                   first_holder_[meaning + 1] - first_holder_[meaning]);
  chosen_.clear();
  if (uses_[meaning] == 0 && holders.size() > kMostMoved) return;
  for (const Holder holder : holders) {
    if (uses_[meaning] == 0 || ends_of(holder.item)[holder.first] == holder.first + length)
      chosen_.push_back(holder.item);
  }
  work_ += kWorkOfAHolder * static_cast<double>(holders.size());
  random_.shuffle(chosen_);
}

void LocalSearch::shake(double temperature) {
  work_ += kWorkOfAMove;
  const std::uint32_t item = narrow(random_.below(lexicon_.items().size()));
  const Lexicon::Item& word = lexicon_.items()[item];
  if (word.length == 0) return;
  const std::size_t first = random_.below(word.length);
  const std::size_t end =
      random_.below(2) == 0 ? ends_of(item)[first] : first + 1 + random_.below(word.length - first);
  const MeaningId meaning = lexicon_.cells()[word.first_cell + cell(first, end)];
  // A meaning is drawn once for each of its users, so this evens out the chances.
  if (!lexicon_.useful(meaning) || uses_[meaning] > kMostMoved ||
      (uses_[meaning] > 0 && random_.below(uses_[meaning]) > 0))
    return;
  choose_items(meaning, end - first);
  if (chosen_.empty()) return;

  special_ = meaning;
  special_price_ = uses_[meaning] > 0 ? kProhibitive : 0;
  set_price(meaning);
  change_ = 0;
  saved_.clear();
  for (const std::uint32_t each : chosen_) {
    std::ranges::copy(ends_of(each), std::back_inserter(saved_));
    count(each, false);
  }
  for (const std::uint32_t each : chosen_) spell(each);
  special_ = Meanings::kEmpty;
  set_price(meaning);
  if (change_ <= random_.exponential(temperature)) {
    note_if_best();
    return;
  }
  const std::uint32_t* old = saved_.data();
  for (const std::uint32_t each : chosen_) {
    count(each, false);
    for (std::uint32_t& value : ends_of(each)) value = *old++;
    count(each, true);
  }
}

void LocalSearch::press_on_peak() {
  const auto target = static_cast<double>(best_score_.first) - 1;
  for (const RouterId router : IdRange<RouterId>{loads_.size()}) {
    const double excess = std::clamp(static_cast<double>(loads_[router]) - target, -kMostUnder, kMostOver);
    weights[router] *= 1 + kPressure * excess;
  }
  const double heaviest = std::ranges::max(weights);
  for (double& weight : weights) weight = std::max(weight / heaviest, kLeastWeight);
}

}  // namespace coppice
