// Groups arrive one at a time, and each must be put on one of a fixed number of shared trees, for good. A
// packet goes down its whole tree, so the aim is to put like groups together.
//
// The first groups each found a tree, rooted at the core router with the fewest hops to their members. A
// later group joins one, which grows to reach its members. The methods differ in which:
//
// - NIA takes the trees in turn.
// - IA takes the one that wastes least: the groups on it, times the links in which it differs from the
//   newcomer's own tree from the same root. That stands for the traffic that would go where it is not wanted.
// - IA+R also elects a tree's root again, from all its members, after every ceil(log2(groups / trees)) joins,
//   since the founder's root suits a grown tree less and less.
// - HTA also keeps small groups, which lose most on a large tree, on small trees of their own, beyond the
//   fixed number. One joins another's only if the waste is at most its number of members.
//
// A tree is made of shortest paths from its root, so it is known by its set of routers, and two are compared
// by counting bits. One whose size alone shows that it cannot win is skipped.
//
// The source is Fernández's thesis, sec. 4.1.1, which found the period of IA+R by experiment. Its eq. 4.1 has
// the ratio of trees to groups upside down. It also assumes a connected network: here a group that no
// existing tree can carry founds one more, and a group that no rendezvous point can serve gets a tree from
// its own source.
#include "multicast/shared_trees/aggregation.hpp"
#include "support/ones.hpp"

#include <algorithm>

#include <cmath>

#include "support/limits.hpp"

namespace coppice {
namespace {

/// One tree for every five groups. Higher saves entries, and wastes more bandwidth.
constexpr double kDefaultRatio = 80;
/// In links. Higher keeps more groups off the large trees, at the cost of more small ones.
constexpr int kDefaultThreshold = 20;

/// A set of routers. Trees from one root differ in their links exactly as they differ in their routers.
class RouterSet {
 public:
  RouterSet() = default;
  explicit RouterSet(std::size_t routers) : words_(words_for(routers)) {}

  /// Returns whether the router is new.
  bool insert(RouterId router) {
    std::uint64_t& word = words_[index(router) / 64];
    const bool is_new = (word & bit_mask(index(router))) == 0;
    word |= bit_mask(index(router));
    size_ += is_new ? 1 : 0;
    return is_new;
  }
  /// Adds the paths from the root, which must be in the set, to those of `routers` that it reaches.
  void add_paths(const PathTree& paths, std::span<const RouterId> routers) {
    for (const RouterId router : routers) {
      if (!paths.reaches(router)) continue;
      const PathTree::Step* step = &paths.at(router);
      while (insert(step->router)) step = &paths.steps[step->parent];
    }
  }
  void reset(RouterId root) {
    std::ranges::fill(words_, 0);
    size_ = 0;
    insert(root);
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t difference(const RouterSet& other) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      count += count_ones(words_[i] ^ other.words_[i]);
    }
    return count;
  }

 private:
  std::vector<std::uint64_t> words_;
  std::size_t size_ = 0;
};

class Aggregator {
 public:
  Aggregator(const MulticastProblem& problem, Aggregation method, std::size_t trees, std::size_t threshold)
      : problem_(problem),
        routes_(*problem.routes),
        routers_(problem.topology().router_count()),
        method_(method),
        tree_count_(trees),
        threshold_(threshold),
        options_(routers_) {
    const Topology& topology = problem.topology();
    const auto is_core = [](const Router& router) {
      return router.role == Role::kCore && !router.overloaded;
    };
    const bool has_core = std::ranges::any_of(topology.network().routers, is_core);
    for (const RouterId router : topology.routers()) {
      const bool core = has_core ? is_core(topology.router(router)) : topology.forwards(router);
      if (core || problem.delivers_locally(router)) candidates_.push_back(router);
    }
    while (trees << period_ < problem.groups.count) ++period_;
  }

  Sharing run() && {
    problem_.each_group([&](std::size_t position, const Group& group) {
      position_ = position;
      if (position % 16 == 0)
        problem_.search.report(static_cast<double>(position) / static_cast<double>(problem_.groups.count));
      from_source_ = routes_.from(group.source);
      reachable_receivers(group, *from_source_, members_);
      members_.push_back(group.source);
      sharing_.tree_of.push_back(members_.size() == 1 ? Sharing::kNoTree : place());
    });
    return std::move(sharing_);
  }

 private:
  struct Growing {
    RouterSet routers;
    RouterSet members;
    std::size_t groups = 0;
  };
  /// The current group's own tree from one root.
  struct Option {
    std::size_t position = SIZE_MAX;
    bool possible = false;
    RouterSet routers;
  };
  struct Match {
    std::uint32_t tree = Sharing::kNoTree;
    std::size_t waste = SIZE_MAX;
  };

  std::uint32_t place() {
    if (method_ == Aggregation::kSmallTreesApart && members_.size() <= threshold_ + 1) {
      const RouterId root = own_root();
      if (root != kNoRouter && option(root).routers.size() - 1 <= threshold_) {
        const Match match = least_waste(small_);
        return match.waste <= members_.size() ? join(match.tree) : found(root, small_);
      }
    }
    if (ordinary_.size() >= tree_count_) {
      const std::uint32_t tree =
          method_ == Aggregation::kRoundRobin ? next_in_turn() : least_waste(ordinary_).tree;
      if (tree != Sharing::kNoTree) {
        join(tree);
        const bool reconfigures =
            method_ == Aggregation::kReconfiguring || method_ == Aggregation::kSmallTreesApart;
        if (reconfigures && (growing_[tree].groups - 1) % period_ == 0) reconfigure(tree);
        return tree;
      }
    }
    const RouterId root = own_root();
    return root == kNoRouter ? found(members_.back(), unshared_) : found(root, ordinary_);
  }

  const Option& option(RouterId root) {
    Option& option = options_[root];
    if (option.position == position_) return option;
    if (option.position == SIZE_MAX) option.routers = RouterSet(routers_);
    option.position = position_;
    option.possible = can_carry(routes_, root, *from_source_, std::span(members_).first(members_.size() - 1));
    option.routers.reset(root);
    if (option.possible) option.routers.add_paths(*routes_.from(root), members_);
    return option;
  }

  /// The candidate with the fewest hops to `members` in all, among those that `allowed` accepts.
  template <class Allowed>
  RouterId elect(std::span<const RouterId> members, Allowed allowed) {
    totals_.assign(candidates_.size(), 0);
    for (const RouterId member : members) {
      const auto hops = routes_.hops_to(member);
      for (std::size_t i = 0; i < candidates_.size(); ++i) totals_[i] += (*hops)[candidates_[i]];
    }
    std::size_t best = SIZE_MAX;
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      if ((best == SIZE_MAX || totals_[i] < totals_[best]) && allowed(candidates_[i])) best = i;
    }
    return best == SIZE_MAX ? kNoRouter : candidates_[best];
  }

  RouterId own_root() {
    const RouterId root =
        elect(members_, [&](RouterId candidate) { return from_source_->reaches(candidate); });
    return root != kNoRouter && option(root).possible ? root : kNoRouter;
  }

  std::uint32_t next_in_turn() {
    for (std::size_t i = 0; i < ordinary_.size(); ++i) {
      const std::uint32_t tree = ordinary_[(position_ + i) % ordinary_.size()];
      if (option(sharing_.trees[tree].root).possible) return tree;
    }
    return Sharing::kNoTree;
  }

  /// Eq. 4.2: the groups on a tree, times the links in which it differs from the newcomer's own.
  Match least_waste(const std::vector<std::uint32_t>& trees) {
    Match best;
    for (const std::uint32_t tree : trees) {
      const Option& own = option(sharing_.trees[tree].root);
      const Growing& shared = growing_[tree];
      const auto [fewer, more] = std::minmax({own.routers.size(), shared.routers.size()});
      if (!own.possible || shared.groups * (more - fewer) >= best.waste) continue;
      const std::size_t waste = shared.groups * own.routers.difference(shared.routers);
      if (waste < best.waste) best = {tree, waste};
    }
    return best;
  }

  std::uint32_t found(RouterId root, std::vector<std::uint32_t>& family) {
    family.push_back(narrow(growing_.size()));
    sharing_.trees.push_back({root});
    growing_.push_back({RouterSet(routers_), RouterSet(routers_)});
    growing_.back().routers.reset(root);
    return join(family.back());
  }

  std::uint32_t join(std::uint32_t tree) {
    Growing& shared = growing_[tree];
    ++shared.groups;
    shared.routers.add_paths(*routes_.from(sharing_.trees[tree].root), members_);
    for (const RouterId member : members_) {
      if (shared.members.insert(member)) sharing_.trees[tree].members.push_back(member);
    }
    return tree;
  }

  void reconfigure(std::uint32_t tree) {
    SharedTree& shared = sharing_.trees[tree];
    // A root that reaches the old one, and is reached by it, can carry all that the old one did.
    const auto from_old = routes_.from(shared.root);
    const auto to_old = routes_.hops_to(shared.root);
    shared.root = elect(shared.members, [&](RouterId candidate) {
      return from_old->reaches(candidate) && (*to_old)[candidate] != Routes::kNoPath;
    });
    growing_[tree].routers.reset(shared.root);
    growing_[tree].routers.add_paths(*routes_.from(shared.root), shared.members);
  }

  const MulticastProblem& problem_;
  const Routes& routes_;
  std::size_t routers_;
  Aggregation method_;
  std::size_t tree_count_;
  std::size_t threshold_;
  std::size_t period_ = 1;  ///< IA+R elects a tree's root again after this many joins.
  std::vector<RouterId> candidates_;

  Sharing sharing_;
  std::vector<Growing> growing_;
  std::vector<std::uint32_t> ordinary_;
  std::vector<std::uint32_t> small_;
  std::vector<std::uint32_t> unshared_;

  std::size_t position_ = 0;
  std::shared_ptr<const PathTree> from_source_;
  std::vector<RouterId> members_;  ///< Reachable receivers, then the source.
  PerRouter<Option> options_;
  std::vector<std::size_t> totals_;
};

}  // namespace

ParameterList aggregation_parameters(Aggregation method) {
  ParameterList parameters{
      Parameter::real("ar", "aggregation ratio: the percentage of trees saved", 0, 100)
          .by_default(kDefaultRatio),
      Parameter::integer("trees", "the number of shared trees, in place of ar", 1, limits::kFlows)};
  if (method == Aggregation::kSmallTreesApart) {
    parameters.push_back(Parameter::integer("threshold",
                                            "a group whose tree has at most this many links is small", 0,
                                            limits::kLinks)
                             .by_default(kDefaultThreshold));
  }
  return parameters;
}

Sharing aggregate(const MulticastProblem& problem, Aggregation method, const Settings& settings) {
  settings.at_most_one_of({"ar", "trees"});
  const double by_ratio = static_cast<double>(problem.groups.count) * (100 - settings.real("ar")) / 100;
  const std::size_t trees = settings.optional_count("trees").value_or(
      std::max<std::size_t>(1, static_cast<std::size_t>(std::round(by_ratio))));
  const std::size_t threshold = method == Aggregation::kSmallTreesApart ? settings.count("threshold") : 0;
  return Aggregator(problem, method, trees, threshold).run();
}

}  // namespace coppice
