// The integer model that Fernández's thesis asks for in secs. 5.1 and 5.2, to measure how far a heuristic for
// aggregation is from the optimum.
//
// It is a set partition. A variable is one whole tree: a set of groups and a root, or one group on a tree of
// its own. Each group is on exactly one, and no router is on more than it has room for. A group pays for
// every link of its tree, which would be a product of two variables in a model that built trees from links;
// here it is a constant, and the relaxation is tight. The price is a variable for every set of groups.
//
// Costs are counted above what each group would pay with no limits. That excess only grows as groups join a
// tree, so a set that already costs as much as the plan in hand is left out with all that contain it. So is a
// tree if another for the same groups costs no more and needs no more room anywhere.
#include "multicast/shared_trees/exact_trees.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>

#include "milp/model.hpp"
#include "multicast/auto/tree_shapes.hpp"
#include "network/tree.hpp"

namespace coppice {
namespace {

constexpr double kSolverSeconds = 60;
/// The solver needs whole costs, and cannot tell neighbours apart far above this. Larger ones are rounded
/// down to a coarser step, which keeps the bound true but may leave a hair between it and the plan.
constexpr double kMostSteps = 1e8;
/// Covers weights that are rates rounded to 32 bits.
constexpr double kWeightError = 0x1p-30;

milp::Model blank_model() {
  return {"aggregation", "it has a variable for each set of groups: plan about a dozen, or leave out exact"};
}

class TreeModel {
 public:
  TreeModel(const MulticastProblem& problem, const TreeOffer& offer)
      : problem_(problem), offer_(offer), shapes_(problem, offer), words_(shapes_.words()) {
    counted_.resize(words_);
    limited_.resize(words_);
    for (const RouterId router : problem.topology().routers()) {
      if (problem.topology().forwards(router)) counted_[index(router) / 64] |= bit_of(router);
      if (offer.room[router] != INFINITY) limited_[index(router) / 64] |= bit_of(router);
    }
    Tree tree;
    problem.each_group([&](std::size_t position, const Group& group) {
      if (!shapes_.sends(narrow(position))) return;
      double least = INFINITY;
      for (std::uint32_t shape = 0; shape < shapes_.count(); ++shape)
        least = std::min(least, shapes_.cost_alone(narrow(position), shape));
      senders_.push_back({narrow(position), least});
      least_cost_ += least;
      const std::size_t links = tree.mark(*problem.routes->from(group.source), group.receivers);
      ideal_bits_ += group.rate * static_cast<double>(8 * problem.payload_bytes * links);
      whole_rates_ = whole_rates_ && group.rate == std::floor(group.rate);
    });
  }

  ExactAllocation solve(Allocation start, const SearchOptions& search) {
    if (least_cost_ == INFINITY) return {.allocation = std::move(start), .impossible = true};
    ceiling_ = start.fits ? std::max(start.cost - least_cost_, 0.0) : INFINITY;
    std::vector<Candidate> bare;
    bare.reserve(shapes_.count());
    for (std::uint32_t shape = 0; shape < shapes_.count(); ++shape)
      bare.push_back({.shape = shape, .routers = std::vector<std::uint64_t>(words_)});
    grow(bare, 0);

    const double step = cost_step();
    double bound = ceiling_;
    bool finished = true;
    if (!candidates_.empty()) {
      const milp::Solution solution = milp::solve(
          model(step), start.fits ? std::optional(std::ceil(ceiling_ / step)) : std::nullopt, search);
      bound = std::clamp(solution.bound * step, 0.0, ceiling_);
      finished = solution.finished;
      if (solution.found) {
        Allocation found = read(solution);
        if (!start.fits || found.cost < start.cost) start = std::move(found);
      }
    }
    start.stopped_early = !finished;
    ExactAllocation result{.allocation = std::move(start), .impossible = bound == INFINITY};
    if (result.allocation.fits && ideal_bits_ > 0)
      result.bound = (least_cost_ + bound) / ideal_bits_ * (whole_rates_ ? 1 : 1 - kWeightError);
    return result;
  }

 private:
  struct Sender {
    std::uint32_t group;
    double least;  ///< Its cost with no limits.
  };
  struct Candidate {
    std::uint32_t shape = 0;
    std::vector<std::uint64_t> routers{};
    std::uint32_t members = 0;  ///< A bit for each of `senders_`.
    double link_cost = 0;
    double other_cost = 0;  ///< Less what its groups would pay with no limits.
    double excess = 0;
    int entries = 0;
  };

  static std::uint64_t bit_of(RouterId router) { return std::uint64_t{1} << index(router) % 64; }

  [[nodiscard]] Candidate joined(Candidate tree, std::size_t sender) const {
    const auto [group, least] = senders_[sender];
    int size = 0;
    tree.entries = 0;
    for (std::size_t word = 0; word < words_; ++word) {
      tree.routers[word] |= shapes_.routers(group, tree.shape)[word];
      size += std::popcount(tree.routers[word]);
      tree.entries += std::popcount(tree.routers[word] & counted_[word]);
    }
    tree.members |= 1U << sender;
    tree.link_cost += shapes_.link_cost(group);
    tree.other_cost += shapes_.extra_cost(group, tree.shape) - least;
    tree.excess = std::max(size * tree.link_cost + tree.other_cost, 0.0);
    return tree;
  }

  [[nodiscard]] bool needs_no_more_room(const Candidate& tree, const Candidate& other) const {
    for (std::size_t word = 0; word < words_; ++word) {
      if ((tree.routers[word] & ~other.routers[word] & limited_[word] & counted_[word]) != 0) return false;
    }
    return offer_.total_room == INFINITY || tree.entries <= other.entries;
  }

  /// `trees` all carry one set of groups. Adds the candidates for each set that adds senders from `next` on.
  void grow(const std::vector<Candidate>& trees, std::size_t next) {
    for (std::size_t sender = next; sender < senders_.size(); ++sender) {
      std::vector<Candidate> larger;
      for (const Candidate& tree : trees) {
        if (tree.members != 0 && tree.shape >= shapes_.roots()) continue;
        Candidate grown = joined(tree, sender);
        if (grown.excess < ceiling_) larger.push_back(std::move(grown));
      }
      if (larger.empty()) continue;
      std::ranges::sort(larger, {}, [](const Candidate& tree) {
        return std::tuple(tree.excess, tree.entries, tree.shape);
      });
      const std::size_t first = candidates_.size();
      for (const Candidate& tree : larger) {
        const auto beats = [&](const Candidate& kept) { return needs_no_more_room(kept, tree); };
        if (std::ranges::any_of(std::span(candidates_).subspan(first), beats)) continue;
        candidates_.push_back(tree);
        coefficients_ += std::popcount(tree.members) + tree.entries;
        blank_.expect_size(coefficients_);
      }
      grow(larger, sender + 1);
    }
  }

  /// With whole rates, each cost is so many payloads and labels.
  [[nodiscard]] double cost_step() const {
    double most = ceiling_ == INFINITY ? 0 : ceiling_;
    for (const Candidate& tree : candidates_) most = std::max(most, tree.excess);
    const auto exact = static_cast<double>(std::gcd(8 * problem_.payload_bytes, std::size_t{kLabelBits}));
    return most == 0 || (whole_rates_ && most <= exact * kMostSteps) ? exact : most / kMostSteps;
  }

  /// Its variables are the candidates, in order.
  [[nodiscard]] milp::Model model(double step) const {
    milp::Model built = blank_;
    std::vector<milp::Sum> carrying(senders_.size());
    PerRouter<milp::Sum> passing(problem_.topology().router_count());
    milp::Sum entries;
    for (const Candidate& tree : candidates_) {
      const milp::Variable used = built.binary("tree", std::floor(tree.excess / step));
      for (std::size_t sender = 0; sender < senders_.size(); ++sender) {
        if ((tree.members >> sender & 1U) != 0) carrying[sender].push_back({used});
      }
      for (const RouterId router : problem_.topology().routers()) {
        const std::size_t word = index(router) / 64;
        if ((tree.routers[word] & limited_[word] & counted_[word] & bit_of(router)) != 0)
          passing[router].push_back({used});
      }
      entries.push_back({used, static_cast<double>(tree.entries)});
    }
    for (milp::Sum& sum : carrying) built.require(std::move(sum), milp::Sense::kEqual, 1);
    for (const RouterId router : problem_.topology().routers()) {
      if (!passing[router].empty())
        built.require(std::move(passing[router]), milp::Sense::kAtMost, offer_.room[router]);
    }
    if (offer_.total_room != INFINITY)
      built.require(std::move(entries), milp::Sense::kAtMost, offer_.total_room);
    return built;
  }

  [[nodiscard]] Allocation read(const milp::Solution& solution) const {
    const std::size_t groups = problem_.groups.count;
    Allocation found{std::vector(groups, Allocation::kNone),
                     {{}, std::vector(groups, Sharing::kNoTree)},
                     least_cost_,
                     true};
    for (std::size_t at = 0; at < candidates_.size(); ++at) {
      if (solution.count(static_cast<milp::Variable>(at)) == 0) continue;
      const Candidate& tree = candidates_[at];
      const bool shared = tree.shape < shapes_.roots();
      found.cost += tree.excess;
      for (std::size_t sender = 0; sender < senders_.size(); ++sender) {
        if ((tree.members >> sender & 1U) == 0) continue;
        if (shared) {
          found.sharing.tree_of[senders_[sender].group] = narrow(found.sharing.trees.size());
        } else {
          found.own[senders_[sender].group] = static_cast<std::uint8_t>(tree.shape - shapes_.roots());
        }
      }
      if (shared) found.sharing.trees.push_back({shapes_.root(tree.shape)});
    }
    return found;
  }

  const MulticastProblem& problem_;
  const TreeOffer& offer_;
  TreeShapes shapes_;
  std::size_t words_;
  milp::Model blank_ = blank_model();
  std::vector<std::uint64_t> counted_;  ///< The routers that hold entries.
  std::vector<std::uint64_t> limited_;
  std::vector<Sender> senders_;
  double least_cost_ = 0;
  double ideal_bits_ = 0;
  bool whole_rates_ = true;
  double ceiling_ = INFINITY;  ///< The excess of the plan in hand.
  std::vector<Candidate> candidates_;
  double coefficients_ = 0;
};

}  // namespace

void expect_few_groups(const MulticastProblem& problem) {
  std::ptrdiff_t roots = 0;
  for (const RouterId router : problem.topology().routers())
    roots += problem.topology().forwards(router) ? 1 : 0;
  // No more than 22 groups pass, so a set of them fits a word.
  const double sets = std::exp2(static_cast<double>(std::min<std::size_t>(problem.groups.count, 50)));
  blank_model().expect_size(sets * static_cast<double>(roots + 1));
}

ExactAllocation allocate_exactly(const MulticastProblem& problem, TreeOffer offer, Allocation start) {
  expect_few_groups(problem);
  offer.every_root = true;
  SearchOptions search = problem.search;
  if (!search.deadline.seconds_left()) search.deadline = Deadline(kSolverSeconds);
  return TreeModel(problem, offer).solve(std::move(start), search);
}

}  // namespace coppice
