// A lower bound on utilisation. Give each link a weight, the weights summing to 1, and price it at its weight
// over its capacity. The fullest link is at least the weighted mean, which is what the traffic pays, and no
// demand pays less than on its cheapest path. Any weights prove a bound, so the solver's rounding cannot
// make it false.
//
// Good weights are first sought by raising those of the links that the cheapest paths fill. The best come
// from the duals of an LP that mixes each source's trees, and gains a tree whenever the weights favour one.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <utility>

#include "labels/balance/balance.hpp"
#include "labels/balance/cheapest_paths.hpp"
#include "milp/linear.hpp"

namespace coppice {
namespace {

using Weights = PerLink<double>;
using Tree = std::vector<milp::LinearProgram::Entry>;  // A link, and the utilisation that it gets.

/// Rounds of each stage at an effort of 1. A large network gets fewer, so that its work is bounded.
constexpr double kWeighingRounds = 200;
constexpr double kWeighingWork = 6e7;
constexpr double kSolvingRounds = 30;
constexpr double kSolvingWork = 2e6;
/// The trees of this many last rounds of weighing start the LP.
constexpr std::size_t kRoundsKept = 8;
/// Duals swing from round to round, so they are also tried as this share of a mix with the best weights.
constexpr double kCautiousShare = 0.2;

class FlowBound {
 public:
  FlowBound(const BalanceProblem& problem, const SearchOptions& search)
      : problem_(problem),
        topology_(problem.topology),
        search_(search),
        cheapest_(topology_),
        prices_(topology_.link_count()),
        below_(topology_.router_count()) {
    PerRouter<std::vector<std::size_t>> starting_at(topology_.router_count());
    for (std::size_t lsp = 0; lsp < problem.lsps.size(); ++lsp)
      starting_at[topology_.tail(problem.lsps.route(lsp).front())].push_back(lsp);
    for (const RouterId router : topology_.routers()) {
      if (starting_at[router].empty()) continue;
      sources_.push_back({router});
      for (const std::size_t lsp : starting_at[router])
        sources_.back().demands.emplace_back(topology_.head(problem.lsps.route(lsp).back()),
                                             problem.lsps.rate(lsp));
    }
    for (const LinkId link : topology_.links()) {
      if (problem.capacities[link] > 0 && std::isfinite(problem.capacities[link])) limited_.push_back(link);
    }
  }

  double find() {
    Weights even(topology_.link_count());
    for (const LinkId link : limited_) even[link] = 1;
    if (!limited_.empty()) prove(even);
    if (bound_ == 0) return 0;
    reweigh(even);
    if (const std::size_t count = rounds(kSolvingRounds, kSolvingWork); count > 0) generate_columns(count);
    return bound_;
  }

 private:
  struct Source {
    RouterId router;
    std::vector<std::pair<RouterId, double>> demands{};
    Tree tree{};  ///< The latest.
  };

  void set_prices(const Weights& weights) {
    // A trifle keeps trees short where links weigh nothing. It is part of the weights, so the proof holds.
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    const double trifle = 1e-11 / static_cast<double>(limited_.size());
    for (const LinkId link : topology_.links()) prices_[link] = problem_.capacities[link] > 0 ? 0 : INFINITY;
    for (const LinkId link : limited_)
      prices_[link] = (weights[link] / total + trifle) / (1 + 1e-11) / problem_.capacities[link];
  }

  /// Finds a source's cheapest tree, and returns what its traffic pays.
  double route(Source& source) {
    cheapest_.search(source.router, prices_);
    double paid = 0;
    for (const auto& [target, rate] : source.demands) {
      below_[target] += rate;
      paid += rate * cheapest_.price(target);
    }
    source.tree.clear();
    for (const RouterId router : std::views::reverse(cheapest_.order())) {
      const double load = std::exchange(below_[router], 0);
      const LinkId link = cheapest_.link_into(router);
      if (load == 0 || link == kNoLink) continue;
      below_[topology_.tail(link)] += load;
      source.tree.push_back({index(link), load / problem_.capacities[link]});
    }
    return paid;
  }

  void prove(const Weights& weights) {
    set_prices(weights);
    double paid = 0;
    for (Source& source : sources_) paid += route(source);
    if (paid <= bound_) return;
    bound_ = paid;
    best_ = weights;
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : best_) weight /= total;
  }

  [[nodiscard]] std::size_t rounds(double most, double work) const {
    const auto work_of_one = static_cast<double>(sources_.size() * topology_.link_count());
    return static_cast<std::size_t>(search_.effort * std::min(most, work / work_of_one));
  }

  void reweigh(Weights weights) {
    const std::size_t count = rounds(kWeighingRounds, kWeighingWork);
    Weights mean(topology_.link_count());
    for (std::size_t round = 0; round < count && !search_.deadline.passed(); ++round) {
      search_.report(0.5 * static_cast<double>(round) / static_cast<double>(count));
      const double along = static_cast<double>(round) / static_cast<double>(count);
      const double step = std::pow(0.1, along) / bound_;
      set_prices(weights);
      for (Source& source : sources_) {
        route(source);
        for (const auto& [link, utilisation] : source.tree) {
          const double factor = std::exp(std::min(step * utilisation, 1.0));
          weights[link_id(link)] *= factor;
          prices_[link_id(link)] *= factor;
        }
      }
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (const LinkId link : limited_) {
        weights[link] = std::max(weights[link] / total, 1e-9);
        mean[link] = 0.8 * mean[link] + weights[link];
      }
      if (round % 5 == 4) prove(mean);
      if (round + kRoundsKept < count) continue;
      for (std::size_t i = 0; i < sources_.size(); ++i) first_trees_.emplace_back(i, sources_[i].tree);
    }
  }

  void generate_columns(std::size_t count) {
    using milp::LinearProgram;
    LinearProgram program;
    const double unit = bound_;
    const std::size_t links = topology_.link_count();
    Tree column;
    for (std::size_t link = 0; link < links; ++link)
      column.push_back({program.add_row(-LinearProgram::kNoLimit, 0), -1});
    program.add_column(1, column);
    for (std::size_t i = 0; i < sources_.size(); ++i) program.add_row(1, 1);
    const auto add_tree = [&](std::size_t source, const Tree& tree) {
      column = tree;
      for (auto& entry : column) entry.coefficient /= unit;
      column.push_back({links + source, 1});
      program.add_column(0, column);
    };
    for (const auto& [source, tree] : first_trees_) add_tree(source, tree);
    prove(Weights(best_));
    for (std::size_t i = 0; i < sources_.size(); ++i) add_tree(i, sources_[i].tree);

    Weights duals(links);
    Weights mixed(links);
    for (std::size_t round = 0; round < count && program.solve(search_.deadline); ++round) {
      search_.report(0.5 + 0.5 * static_cast<double>(round) / static_cast<double>(count));
      for (const LinkId link : limited_) duals[link] = std::max(0.0, -program.dual(index(link)));
      if (std::ranges::max(duals) <= 0) return;
      for (const double share : {kCautiousShare, 1.0}) {
        for (const LinkId link : limited_) mixed[link] = share * duals[link] + (1 - share) * best_[link];
        prove(mixed);
        for (std::size_t i = 0; i < sources_.size(); ++i) {
          double pays = 0;
          for (const auto& [link, utilisation] : sources_[i].tree)
            pays += duals[link_id(link)] * utilisation / unit;
          if (pays < program.dual(links + i) - 1e-9) add_tree(i, sources_[i].tree);
        }
      }
      if (program.objective() * unit <= bound_ * (1 + 1e-7)) return;
    }
  }

  const BalanceProblem& problem_;
  const Topology& topology_;
  const SearchOptions& search_;
  CheapestPaths cheapest_;
  std::vector<Source> sources_;
  std::vector<LinkId> limited_;
  PerLink<double> prices_;
  PerRouter<double> below_;
  double bound_ = 0;
  Weights best_;  ///< They prove `bound_`.
  std::vector<std::pair<std::size_t, Tree>> first_trees_;
};

}  // namespace

double utilisation_bound(const BalanceProblem& problem, const SearchOptions& search) {
  return FlowBound(problem, search).find();
}

}  // namespace coppice
