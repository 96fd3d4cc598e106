// The search goes in rounds of growing length, so that an easy case ends early with its proof. In each round
// the relaxation raises the bound and now and then guides a fresh spelling; then annealing polishes the best
// one.
#include "labels/best.hpp"

#include <algorithm>
#include <cmath>

#include "labels/local_search.hpp"
#include "labels/registry.hpp"
#include "labels/relaxation.hpp"

namespace coppice {
namespace {

class Search {
 public:
  Search(const Lexicon& lexicon, const LabelGoal& goal, const Spelling& start, std::size_t floor)
      : goal_(goal),
        relaxation_(lexicon, goal.max_depth, goal.busiest_router),
        local_(lexicon, goal.max_depth, goal.busiest_router, goal.search.seed, lexicon.ends_of(start)),
        floor_(floor) {
    pass_work_ = 2 * static_cast<double>(lexicon.meaning_count());
    for (const Lexicon::Item& item : lexicon.items())
      pass_work_ += Speller::work(item.length, goal.max_depth) + item.length * item.length;
    // Many passes over a small case, and fewer over a large one.
    budget_ = goal.search.effort * std::min({20'000 * pass_work_, std::max(5e9, 2000 * pass_work_), 3e10});
  }

  void run() {
    for (const double share : {0.01, 0.04, 0.15, 0.8}) {
      relax(0.6 * share * budget_);
      anneal(0.4 * share * budget_);
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& ends() const { return local_.best_ends(); }
  [[nodiscard]] Certificate certificate() const { return {bound(), stopped_early_}; }

 private:
  [[nodiscard]] std::size_t bound() const { return std::max(floor_, relaxation_.bound()); }
  [[nodiscard]] double work_done() const { return local_.work_done() + relaxed_work_; }

  bool should_go_on() {
    goal_.search.report(work_done() / budget_);
    if (local_.best_score().first <= bound()) return false;
    stopped_early_ = goal_.search.deadline.passed();
    return !stopped_early_;
  }

  void relax(double work) {
    constexpr std::size_t kRoundsBetweenRebuilds = 20;
    const double start = work_done();
    for (std::size_t round = 1; work_done() < start + work && should_go_on(); ++round) {
      const double done = (work_done() - start) / work;
      relaxation_.improve(std::pow(0.01, done));
      relaxed_work_ += pass_work_;
      if (round % kRoundsBetweenRebuilds != 0 || done < 0.2) continue;
      local_.weights = relaxation_.weights();
      for (double& weight : local_.weights) weight = std::max(weight, 0.02);
      local_.rebuild(relaxation_.favour());
    }
  }

  void anneal(double work) {
    constexpr int kMovesBetweenChecks = 500;
    const double start = work_done();
    local_.return_to_best();
    while (work_done() < start + work && should_go_on()) {
      const double temperature = (goal_.busiest_router ? 0.08 : 0.25) * (1 - (work_done() - start) / work);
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
  if (goal.max_depth == 1)
    return {std::move(start), {count}};  // With no stack, every suffix needs its own label.

  // Each distinct symbol needs an entry.
  PerRouter<std::size_t> symbols(words.topology().router_count());
  for (SymbolId symbol = 0; symbol < words.symbol_count(); ++symbol) ++symbols[words.symbol(symbol).router];
  const std::size_t floor = goal.busiest_router ? std::ranges::max(symbols) : words.symbol_count();
  if (count == floor) return {std::move(start), {floor}};

  const Lexicon lexicon(words, goal.thesis_count);
  if (auto greedy = settle(build_tunnels(words, TunnelRule::kMostProfitable)); greedy.first < count)
    start = std::move(greedy.second);
  Search search(lexicon, goal, start, floor);
  search.run();
  return {lexicon.spelling_of(search.ends()), search.certificate()};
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
