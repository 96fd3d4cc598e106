// The fewest labels for fixed routes, at any stack depth: spell every word with few distinct meanings
// (words.hpp), in all or at the busiest router.
//
// The search starts from the better of full merging and MPTF's tunnels, and goes in rounds of growing length,
// so that an easy case ends early with its proof. In each round the relaxation (relaxation.cpp) raises the
// lower bound, and now and then guides a fresh spelling of all words. Annealing (local_search.cpp) then
// polishes the best spelling so far. It all ends when that spelling meets the bound, or the work is done.
//
// The two halves make up for each other. Annealing changes a few words at a time, and so is slow to find
// meanings that pay only when many words adopt them together. The relaxation sees those, since it prices each
// meaning over all words that could use it, but it yields no plan of its own. Work is counted in steps and
// not in seconds, so a seed gives the same plan on a fast machine and a slow one.
//
// The problem is that of Solano's thesis, ch. 2, whose tunnels make a stack of two. The search and its bound
// are coppice's own. The constants here and in the two halves are settings, not derived values: each says
// what it trades.
#include "labels/best.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "labels/local_search.hpp"
#include "labels/registry.hpp"
#include "labels/relaxation.hpp"

namespace coppice {
namespace {

/// The budget at an effort of 1, in passes of the relaxation over all words or in steps. A small case gets
/// the most passes, and a larger one the usual work, unless that would be too few passes for the bound to
/// settle. None gets over the most work. Raising any of them buys a closer plan and bound with time.
constexpr double kMostPasses = 20'000;
constexpr double kUsualWork = 5e9;
constexpr double kLeastPasses = 2000;
constexpr double kMostWork = 3e10;
/// Each round's share of the budget. Each is four or five times the last, so the early ones cost a hard case
/// little.
constexpr std::array kRoundShares{0.01, 0.04, 0.15, 0.8};
/// How a round is divided. More of the first favours the bound and fresh spellings; more of the second,
/// polish.
constexpr double kRelaxingShare = 0.6;
constexpr double kAnnealingShare = 0.4;
/// In each round the relaxation's step falls from 1 to this. Lower settles the bound more finely, but leaves
/// fewer passes with a step large enough to move it far.
constexpr double kLastStep = 0.01;
/// A fresh spelling costs several passes, and passes close together would guide it alike.
constexpr std::size_t kPassesBetweenRebuilds = 20;
/// No fresh spelling is made in this first share of the relaxing, while large steps still swing the prices.
constexpr double kUnsettledShare = 0.2;
/// To a fresh spelling no router weighs less than this, or it would pile entries on those that the relaxation
/// ignores.
constexpr double kLeastRebuildWeight = 0.02;
/// Annealing cools evenly from one of these to 0. They are in weighted entries, and for the busiest router
/// most weights are below 1. Hotter escapes deeper traps, but undoes more of the spelling that it starts
/// from.
constexpr double kHotForTotal = 0.25;
constexpr double kHotForBusiest = 0.08;
/// Between looks at the clock, the temperature and the routers' weights. Fewer would spend more time looking.
constexpr int kMovesBetweenChecks = 500;
/// Of the progress bar.
constexpr double kStartingPart = 0.05;

class Search {
 public:
  Search(const Lexicon& lexicon, const LabelGoal& goal, const Spelling& start, std::size_t floor)
      : goal_(goal),
        relaxation_(lexicon, goal.max_depth, goal.busiest_router),
        local_(lexicon, goal.max_depth, goal.busiest_router, goal.search.seed, lexicon.ends_of(start)),
        floor_(floor) {
    // A pass visits each meaning twice, and spells each word and visits its cells.
    pass_work_ = 2 * static_cast<double>(lexicon.meaning_count());
    for (const Lexicon::Item& item : lexicon.items())
      pass_work_ += Speller::work(item.length, goal.max_depth) + item.length * item.length;
    budget_ = goal.search.effort * std::min({kMostPasses * pass_work_,
                                             std::max(kUsualWork, kLeastPasses * pass_work_), kMostWork});
  }

  void run() {
    try {
      for (const double share : kRoundShares) {
        relax(kRelaxingShare * share * budget_);
        if (stopped_early_) return;
        anneal(kAnnealingShare * share * budget_);
      }
    } catch (const OutOfTime&) {
      stopped_early_ = true;  // The best spelling and the bound change only between passes.
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& ends() const { return local_.best_ends(); }
  [[nodiscard]] Certificate certificate() const { return {bound(), stopped_early_}; }

 private:
  [[nodiscard]] std::size_t bound() const { return std::max(floor_, relaxation_.bound()); }
  [[nodiscard]] double work_done() const { return local_.work_done() + relaxed_work_; }

  bool should_go_on() {
    goal_.search.report(kStartingPart + (1 - kStartingPart) * work_done() / budget_);
    if (local_.best_score().first <= bound()) return false;
    stopped_early_ = goal_.search.deadline.passed();
    return !stopped_early_;
  }

  void relax(double work) {
    const double start = work_done();
    for (std::size_t pass = 1; work_done() < start + work && should_go_on(); ++pass) {
      const double done = (work_done() - start) / work;
      relaxation_.improve(std::pow(kLastStep, done));
      relaxed_work_ += pass_work_;
      if (pass % kPassesBetweenRebuilds != 0 || done < kUnsettledShare) continue;
      local_.weights = relaxation_.weights();
      for (double& weight : local_.weights) weight = std::max(weight, kLeastRebuildWeight);
      local_.rebuild(relaxation_.favour());
    }
  }

  void anneal(double work) {
    const double start = work_done();
    local_.return_to_best();
    while (work_done() < start + work && should_go_on()) {
      const double temperature =
          (goal_.busiest_router ? kHotForBusiest : kHotForTotal) * (1 - (work_done() - start) / work);
      for (int move = 0; move < kMovesBetweenChecks; ++move) local_.shake(temperature);
      if (goal_.busiest_router) local_.press_on_peak();
    }
  }

  const LabelGoal& goal_;
  Relaxation relaxation_;
  LocalSearch local_;
  std::size_t floor_;
  double pass_work_ = 0;
  double budget_ = 0;
  double relaxed_work_ = 0;
  bool stopped_early_ = false;
};

}  // namespace

LabelAnswer search_labels(const Words& words, const LabelGoal& goal) {
  const auto settle = [&](Spelling spelling) {
    if (goal.thesis_count) spelling.own_bottom_labels(words);
    const Entries entries(words, std::move(spelling));
    return std::pair(goal.busiest_router ? std::ranges::max(entries.per_router()) : entries.size(),
                     entries.followed());
  };
  auto [count, start] = settle(Spelling(words));
  if (goal.max_depth == 1 || words.rules().max_tunnel == 1)
    return {std::move(start), {count}};  // With no stack, every suffix needs its own label.

  // Each distinct symbol needs an entry.
  PerRouter<std::size_t> symbols(words.topology().router_count());
  for (SymbolId symbol = 0; symbol < words.symbol_count(); ++symbol) ++symbols[words.symbol(symbol).router];
  const std::size_t floor = goal.busiest_router ? std::ranges::max(symbols) : words.symbol_count();
  if (count == floor) return {std::move(start), {floor}};

  if (goal.search.deadline.passed()) return {std::move(start), {floor, true}};

  // A case that is too large is refused soonest by the lexicon. But a short time is best spent on tunnels.
  const Deadline& deadline = goal.search.deadline;
  std::optional<Lexicon> lexicon;
  if (!deadline.seconds_left()) lexicon.emplace(words, goal.thesis_count);
  const Progress starting = part_of(goal.search.progress, 0, kStartingPart);
  if (auto greedy = settle(build_tunnels(words, TunnelRule::kMostProfitable, deadline, starting));
      greedy.first < count)
    start = std::move(greedy.second);
  try {
    if (deadline.passed()) throw OutOfTime();
    if (!lexicon) lexicon.emplace(words, goal.thesis_count, Lexicon::Reduce::kDropSuffixWords, deadline);
    Search search(*lexicon, goal, start, floor);
    search.run();
    return {lexicon->spelling_of(search.ends()), search.certificate()};
  } catch (const OutOfTime&) {
    return {std::move(start), {floor, true}};
  }
}

LabelMethod best_labels_method() {
  return {
      "best",
      "coppice's search, to any --max-depth, with a lower bound",
      {},
      LabelMethod::Kind::kSearch,
      [](const Words& words, const LabelGoal& goal, const Settings&) { return search_labels(words, goal); },
      /*compared=*/false,
      /*uses_solver=*/false,
      /*follows_objective=*/true};
}

}  // namespace coppice
