#include "labels/routing/joint_routing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "demand/rates.hpp"
#include "labels/best.hpp"
#include "labels/piece_model.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using milp::Sense;
using Pair = std::pair<RouterId, RouterId>;

constexpr const char* kAdvice =
    "keep a few paths for each pair with --paths K, plan fewer demands, or use --routing pira --method best";
/// Listing stops at these, so that a model far too big to solve is refused quickly.
constexpr std::size_t kMostPathsOfAPair = 500;
constexpr std::size_t kMostPaths = 50'000;
/// A start only gives the solver a plan to beat, so its search gets the effort divided by this. Less gives a
/// better start, and leaves the solver less of a time limit.
constexpr double kStartEffortDivisor = 10;
/// Rates with no common measure are counted in this many parts of a link. More would show their rounding,
/// which depends on the unit. Fewer would lose more than the meter allows.
/// The fraction keeps round shares of a link from being a whole number of parts, which could fall either way.
constexpr double kPartsOfALink = 0x1p39 + 0.7321;

bool is_routable(const Topology& topology, const Demand& demand) {
  return demand.source != demand.target && shortest_paths(topology, demand.source).reaches(demand.target);
}

/// The better of CSPF's and PIRA's plans that keeps every limit, with its count.
std::pair<JointPlan, std::optional<double>> heuristic_start(const RoutingProblem& problem,
                                                            const LabelGoal& goal,
                                                            const JointOptions& options) {
  std::pair<JointPlan, std::optional<double>> best;
  for (const RoutingRule rule : {RoutingRule::kCspf, RoutingRule::kPira}) {
    JointPlan plan{route_demands(problem, rule), {}, {}, true};
    const bool all_carried = std::ranges::none_of(plan.routing.blocked, [&](const BlockedDemand& each) {
      return is_routable(problem.topology, each.demand);
    });
    const Words words(problem.topology, plan.routing.lsps, goal.rules, options.model != JointModel::kPlain);
    Spelling spelling(words);
    spelling.unshared = options.model < JointModel::kMerged;
    if (options.model == JointModel::kStacked) {
      LabelGoal quick{.rules = goal.rules, .search = goal.search};
      quick.search.effort /= kStartEffortDivisor;
      spelling = search_labels(words, quick).spelling;
    }
    const Entries entries(words, spelling);
    const bool fits = !options.label_bits || entries.largest_space() <= std::size_t{1} << *options.label_bits;
    if (!all_carried || !fits || static_cast<double>(entries.size()) >= best.second.value_or(INFINITY))
      continue;
    for (std::uint32_t word = 0; word < words.size(); ++word) {
      const auto ends = std::span(spelling.ends).subspan(words.offset(word), words.symbols(word).size());
      plan.ends[{words.links(word).begin(), words.links(word).end()}].assign(ends.begin(), ends.end());
    }
    best = {std::move(plan), entries.size()};
  }
  return best;
}

class JointSolver {
 public:
  JointSolver(const RoutingProblem& problem, const LabelGoal& goal, const JointOptions& options)
      : problem_(problem),
        topology_(problem.topology),
        goal_(goal),
        options_(options),
        model_("joint routing", kAdvice) {}

  JointPlan run() {
    list_candidates();
    const Words words(topology_, candidates_, goal_.rules, false);
    if (options_.model == JointModel::kStacked) PieceModel::check_size(words, model_);
    const Lexicon lexicon(words, false, Lexicon::Reduce::kKeepAllWords);
    PieceModel pieces(lexicon, model_, 1, options_.model == JointModel::kStacked);
    build_model(words, lexicon, pieces);
    if (goal_.on_model) goal_.on_model(model_);

    auto [plan, start] = heuristic_start(problem_, goal_, options_);
    const milp::Solution solution = milp::solve(model_, start, goal_.search);
    const bool believed = solution.found && keeps_capacities(solution);
    if (believed) plan = read_plan(solution, lexicon, pieces);
    plan.certificate = {std::max(solution.bound, 0.0), !solution.finished || solution.found != believed};
    return std::move(plan);
  }

 private:
  /// Demands of one pair and rate are interchangeable, so a variable counts how many take each path.
  struct Class {
    std::vector<std::size_t> demands;
    std::vector<std::pair<std::uint32_t, milp::Variable>> on_path;
  };

  void list_candidates() {
    for (std::size_t i = 0; i < problem_.demands.size(); ++i) {
      const Demand& demand = problem_.demands[i];
      const auto [paths, is_new] = paths_of_.try_emplace({demand.source, demand.target});
      if (is_new && demand.source != demand.target) {
        PathRanking ranking(topology_, demand.source, demand.target);
        for (const Path& path : ranking.first(options_.paths.value_or(kMostPathsOfAPair + 1))) {
          paths->second.push_back(narrow(candidates_.size()));
          candidates_.add();
          candidates_.add_route(path);
        }
        if ((!options_.paths && paths->second.size() > kMostPathsOfAPair) ||
            candidates_.size() > kMostPaths) {
          throw TooLarge(fmt::format("the joint routing model is too big to build: it has over {} paths for "
                                     "one pair, or {} in all",
                                     kMostPathsOfAPair, with_commas(kMostPaths)),
                         kAdvice);
        }
      }
      if (!paths->second.empty()) classes_[{paths->first, demand.rate}].demands.push_back(i);
    }
  }

  void build_model(const Words& words, const Lexicon& lexicon, PieceModel& pieces) {
    std::map<std::size_t, milp::Sum> in_space;
    const auto charge = [&](std::uint32_t path, milp::Variable variable) {
      for (const SymbolId symbol : words.symbols(path))
        in_space[words.label_space_of(symbol)].push_back({variable});
    };
    const auto labels_on = [&](std::uint32_t path) {
      return static_cast<double>(words.symbols(path).size());
    };
    const bool plain = options_.model == JointModel::kPlain;
    std::vector<milp::Variable> used;
    for (std::uint32_t path = 0; path < words.size() && !plain; ++path) {
      used.push_back(model_.binary("path", options_.model == JointModel::kAggregated ? labels_on(path) : 0));
      options_.model == JointModel::kAggregated ? charge(path, used.back())
                                                : pieces.add_item(lexicon.items()[path], used.back());
    }
    PerLink<milp::Sum> loads(topology_.link_count());
    for (auto& [key, group] : classes_) {
      const auto count = static_cast<double>(group.demands.size());
      milp::Sum all_routed;
      for (const std::uint32_t path : paths_of_[key.first]) {
        const milp::Variable taking = model_.integer("demands", count, plain ? labels_on(path) : 0);
        group.on_path.emplace_back(path, taking);
        all_routed.push_back({taking});
        for (const LinkId link : words.links(path)) loads[link].push_back({taking, key.second});
        plain ? charge(path, taking) : model_.require({{taking}, {used[path], -count}}, Sense::kAtMost, 0);
      }
      model_.require(all_routed, Sense::kEqual, count);
    }
    std::vector<double> rates;
    for (const auto& each : classes_) rates.push_back(each.first.second);
    const RateWeights weigh(std::move(rates));
    for (const LinkId link : topology_.links()) {
      if (std::isfinite(problem_.capacities[link]))
        limit_load(std::move(loads[link]), problem_.capacities[link], weigh);
    }
    if (!options_.label_bits) return;
    std::vector<milp::Sum> spaces =
        pieces.sums([&](SymbolId symbol) { return words.label_space_of(symbol); });
    for (const auto& space : in_space) spaces.push_back(space.second);
    for (const milp::Sum& space : spaces)
      model_.require(space, Sense::kAtMost, std::exp2(static_cast<double>(*options_.label_bits)));
  }

  /// The solver sees whole numbers, which are the same in every unit. Any rounding is in a routing's favour,
  /// so its bounds hold for the rates as given.
  void limit_load(milp::Sum load, double capacity, const RateWeights& weigh) {
    const double room = capacity * (1 + kRateMargin);
    const double measures = weigh.measure() ? std::floor(room / weigh.measure().value_or(1)) : INFINITY;
    const bool exact = measures <= kPartsOfALink;
    for (milp::Term& term : load) {
      const double rate = term.coefficient;
      term.coefficient = exact         ? weigh(rate)
                         : rate > room ? std::ceil(kPartsOfALink)
                         : rate > 0    ? std::floor(rate / room * kPartsOfALink)
                                       : 0;
    }
    model_.require_within(std::move(load), exact ? measures : std::floor(kPartsOfALink));
  }

  /// In the user's own numbers.
  [[nodiscard]] bool keeps_capacities(const milp::Solution& solution) const {
    PerLink<double> loads(topology_.link_count());
    for (const auto& [key, group] : classes_) {
      for (const auto& [path, taking] : group.on_path) {
        for (const LinkId link : candidates_.route(path))
          loads[link] += key.second * static_cast<double>(solution.count(taking));
      }
    }
    bool kept = true;
    for (const LinkId link : topology_.links())
      kept = kept && !is_overloaded(problem_.capacities[link], loads[link]);
    return kept;
  }

  JointPlan read_plan(const milp::Solution& solution, const Lexicon& lexicon, PieceModel& pieces) {
    std::vector<std::optional<std::uint32_t>> path_of(problem_.demands.size());
    for (const auto& [key, group] : classes_) {
      auto demand = group.demands.begin();
      for (const auto& [path, taking] : group.on_path) {
        for (std::size_t n = solution.count(taking); n > 0; --n) path_of[*demand++] = path;
      }
    }
    JointPlan plan{{}, {}, {}, true};
    for (std::size_t i = 0; i < path_of.size(); ++i) {
      const Demand& demand = problem_.demands[i];
      if (!path_of[i]) {
        plan.routing.blocked.push_back({problem_.name(i), demand, kNoPathReason});
        continue;
      }
      const auto route = candidates_.route(*path_of[i]);
      plan.routing.lsps.add(problem_.name(i), demand.rate);
      plan.routing.lsps.add_route(route);
      std::vector<std::uint32_t>& ends = plan.ends[{route.begin(), route.end()}];
      ends.resize(lexicon.items()[*path_of[i]].length);
      pieces.read(solution, lexicon.items()[*path_of[i]], ends);
    }
    return plan;
  }

  const RoutingProblem& problem_;
  const Topology& topology_;
  const LabelGoal& goal_;
  JointOptions options_;
  milp::Model model_;
  Lsps candidates_;
  std::map<Pair, std::vector<std::uint32_t>> paths_of_;
  std::map<std::pair<Pair, double>, Class> classes_;
};

}  // namespace

Spelling JointPlan::spelling(const Words& words) const {
  Spelling result(words);
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    std::ranges::copy(ends.at({words.links(word).begin(), words.links(word).end()}),
                      &result.ends[words.offset(word)]);
  }
  return result;
}

JointPlan route_jointly(const RoutingProblem& problem, const LabelGoal& goal, const JointOptions& options) {
  return JointSolver(problem, goal, options).run();
}

}  // namespace coppice
