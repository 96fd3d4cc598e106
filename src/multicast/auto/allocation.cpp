// The least wire cost within each router's room for entries. A group may have a tree of its own; share a tree
// from a rendezvous point, which saves entries but sends its packets to others' receivers; or have none, and
// pay its fallback cost. If giving each group its cheapest choice fits, nothing is better, and there is no
// search.
//
// Otherwise simulated annealing starts from there. A move takes one group to no tree, to a tree of its own or
// to another group's; swaps two groups; merges their trees; or gives a tree another root. Partners are mostly
// drawn from the groups most like it, and roots from those that suit it, since few other moves would be kept.
// A tree is the union of its groups' sets of routers (tree_shapes.hpp), so a move is costed by counting bits
// in at most two trees.
//
// Room is not a wall, since with full routers nearly every move would hit it. A router is instead charged a
// price for each entry too many, which rises after each stage that it ends overfull, and otherwise sinks.
// Prices thus find the routers where entries are scarce, and the groups that gain least there give way.
// Towards the end prices only rise, to force a fit. The result is the cheapest plan that fitted at the end of
// a stage.
//
// The shared trees are those of Fernández's thesis, sec. 4.1, which places groups as they arrive on a given
// number of trees (aggregation.cpp). This search is coppice's own: it knows all groups, and limits entries
// and not trees. Its constants are settings, not derived values: each says what it trades.
#include "multicast/auto/allocation.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "multicast/auto/tree_shapes.hpp"

namespace coppice {
namespace {

/// The moves at an effort of 1, unless the work runs out first, which is counted in words of router sets
/// read. More of either buys a cheaper plan with time.
constexpr double kMovesForEachGroup = 16'000;
constexpr double kMostWork = 1e9;
/// With no sharing a group has only a few choices, so the moves are divided by this.
constexpr double kFewerMovesUnshared = 8;
/// Whatever the work, a stage has a move for every so many groups, or most of a large problem would never be
/// tried.
constexpr std::size_t kGroupsForAMove = 20;
/// Temperature and prices change between stages. More stages steer them more finely, with fewer moves in
/// each.
constexpr std::size_t kStages = 1000;
/// The most that may follow, if no plan has fitted yet.
constexpr std::size_t kExtraStages = 100;
/// The first and last temperatures, as shares of what a tree is worth to a typical group. Hotter regroups
/// more freely; colder at the end leaves fewer small gains untaken. A wider range leaves less time for each
/// part of it.
constexpr double kHot = 0.1;
constexpr double kCold = 0.004;
/// Keeps temperatures and prices above 0 when trees are worth nothing.
constexpr double kLeastWorth = 1e-9;
/// Prices start at a tree's worth over this, and never sink lower. A lower floor takes more stages to climb
/// from.
constexpr double kWorthOverLeastPrice = 100;
/// What a stage multiplies a price by, if its router is overfull or not. Further from 1 fits sooner, but
/// overshoots and evicts groups that could have stayed.
constexpr double kPriceRise = 1.06;
constexpr double kPriceFall = 0.96;
/// After this share of the stages a fit matters more than its cost: prices no longer fall, and they rise
/// faster, and faster again in the extra stages.
constexpr double kLateShare = 0.9;
constexpr double kLatePriceRise = 1.15;
constexpr double kExtraPriceRise = 1.5;
/// A group's likely partners are the most alike of the groups that follow it; comparing all pairs would take
/// quadratic time. Its likely roots are its cheapest. Shorter lists waste fewer moves, and miss more good
/// ones.
constexpr std::size_t kCompared = 1000;
constexpr std::size_t kNeighbours = 40;
constexpr std::size_t kGoodRoots = 6;
/// One partner or root in this many is drawn from all, so that the lists rule nothing out.
constexpr std::size_t kDrawsForAWildOne = 4;
/// A move is a number drawn below kMoveKinds, or below kNewRoot if no tree can be shared. Between kNewRoot
/// and kMerge it is a swap, and above kJoinAtNewRoot a plain join. Those two get most draws: they disturb
/// least, and so are likeliest to be kept.
constexpr std::size_t kToNoTree = 0;
constexpr std::size_t kToOwnTree = 1;
constexpr std::size_t kNewRoot = 2;
constexpr std::size_t kMerge = 7;
constexpr std::size_t kJoinAtNewRoot = 8;
constexpr std::size_t kMoveKinds = 16;
constexpr std::uint32_t kNoSlot = UINT32_MAX;

class Annealer {
 public:
  Annealer(const MulticastProblem& problem, const TreeOffer& offer)
      : problem_(problem),
        offer_(offer),
        shapes_(problem, offer),
        words_(shapes_.words()),
        random_(Random::stream(problem.search.seed, 0)),
        slot_of_(problem.groups.count, kNoSlot),
        limited_(words_),
        counted_(words_) {
    for (const RouterId router : problem.topology().routers()) {
      const std::uint64_t bit =
          problem.topology().forwards(router) ? std::uint64_t{1} << index(router) % 64 : 0;
      counted_[index(router) / 64] |= bit;
      if (offer.room[router] != INFINITY) limited_[index(router) / 64] |= bit;
      rooms_.push_back({offer.room[router]});
    }
    rooms_.push_back({offer.total_room});
    for (std::uint32_t group = 0; group < problem.groups.count; ++group) {
      if (shapes_.sends(group)) groups_.push_back(group);
    }
    for (Tree& draft : drafts_) draft.routers.resize(words_);
    slots_.assign(groups_.size() + 2, drafts_[0]);
    free_slots_.resize(slots_.size() - 1);
    std::iota(free_slots_.begin(), free_slots_.end(), kEmpty + 1);
  }

  Allocation run(double work) {
    give_each_its_best();
    if (!fits()) anneal(work * problem_.search.effort);
    if (!best_.fits) record();
    best_.fits = best_.fits && !unserved_;
    return std::move(best_);
  }

 private:
  struct Tree {
    std::vector<std::uint32_t> groups;
    std::uint32_t shape = 0;
    double cost = 0;
    int entries = 0;
    std::vector<std::uint64_t> routers;
  };
  struct Room {
    double left;
    double price = 0;  ///< Of each entry too many.
  };

  [[nodiscard]] bool fits() const {
    return std::ranges::none_of(rooms_, [](const Room& room) { return room.left < 0; });
  }
  [[nodiscard]] std::uint32_t own_kinds() const { return shapes_.count() - shapes_.roots(); }

  /// With no thought for room. If that fits, nothing is better.
  void give_each_its_best() {
    double worth = 0;
    for (const std::uint32_t group : std::vector(groups_)) {
      std::pair<double, std::uint32_t> best{INFINITY, 0};
      for (std::uint32_t shape = shapes_.count(); shape-- > 0;) {
        if (shapes_.cost_alone(group, shape) < best.first) best = {shapes_.cost_alone(group, shape), shape};
      }
      const double fallback = offer_.fallback[group];
      if (best.first < fallback) {
        drafts_[0].groups = {group};
        drafts_[0].shape = best.second;
        build(drafts_[0]);
        take_room(tree(kEmpty), drafts_[0]);
        commit(kEmpty, drafts_[0]);
        worth += std::min(fallback - best.first, best.first);
      } else if (fallback != INFINITY) {
        cost_ += fallback;
      } else {
        unserved_ = true;
        std::erase(groups_, group);
      }
    }
    worth_ = std::max(worth / static_cast<double>(groups_.size() + 1), kLeastWorth);
  }

  /// Groups that are alike, and the roots that suit each, make likely moves.
  void find_likenesses() {
    good_roots_.resize(slot_of_.size());
    neighbours_.resize(slot_of_.size());
    parallel_for(groups_.size(), [&](std::size_t at) {
      const std::uint32_t group = groups_[at];
      std::vector<std::pair<double, std::uint32_t>> ranked;
      const auto keep_best = [&](std::size_t count, std::vector<std::uint32_t>& kept) {
        std::ranges::sort(ranked);
        for (std::size_t i = 0; i < std::min(count, ranked.size()); ++i) kept.push_back(ranked[i].second);
        ranked.clear();
      };
      for (std::uint32_t shape = 0; shape < shapes_.roots(); ++shape)
        ranked.emplace_back(shapes_.cost_alone(group, shape), shape);
      keep_best(kGoodRoots, good_roots_[group]);
      const std::uint32_t shape = good_roots_[group].front();
      for (std::size_t i = 1; i < std::min(kCompared, groups_.size()); ++i) {
        const std::uint32_t other = groups_[(at + i) % groups_.size()];
        int difference = 0;
        for (std::size_t word = 0; word < words_; ++word)
          difference +=
              std::popcount(shapes_.routers(group, shape)[word] ^ shapes_.routers(other, shape)[word]);
        ranked.emplace_back(difference, other);
      }
      keep_best(kNeighbours, neighbours_[group]);
    });
  }

  void anneal(double effort) {
    if (shapes_.roots() > 0) find_likenesses();
    const double moves = effort * kMovesForEachGroup * static_cast<double>(groups_.size()) /
                         (shapes_.roots() > 0 ? 1 : kFewerMovesUnshared);
    for (Room& room : rooms_) room.price = worth_ / kWorthOverLeastPrice;
    for (std::size_t stage = 0; stage < kStages || (!best_.fits && stage < kStages + kExtraStages); ++stage) {
      const double done = std::min(static_cast<double>(stage) / kStages, 1.0);
      temperature_ = worth_ * kHot * std::pow(kCold / kHot, done);
      work_ = 0;
      for (std::size_t move = 0;
           static_cast<double>(move) < moves / kStages + 1 &&
           (work_ < effort * kMostWork / kStages || move < groups_.size() / kGroupsForAMove);
           ++move)
        try_move();
      best_.stopped_early = best_.stopped_early || problem_.search.deadline.passed();
      if (best_.stopped_early) stage = std::max(stage, kStages);
      const bool late = done > kLateShare;
      const double rise = stage >= kStages ? kExtraPriceRise : late ? kLatePriceRise : kPriceRise;
      for (Room& room : rooms_)
        room.price = room.left < 0
                         ? room.price * rise
                         : std::max(room.price * (late ? 1 : kPriceFall), worth_ / kWorthOverLeastPrice);
      if (fits() && (!best_.fits || cost_ < best_.cost)) record();
      problem_.search.report(done);
    }
  }

  template <class T>
  const T& any_of(const std::vector<T>& items) {
    return items[random_.below(items.size())];
  }
  std::uint32_t any_root(std::uint32_t group) {
    return random_.below(kDrawsForAWildOne) == 0 ? narrow(random_.below(shapes_.roots()))
                                                 : any_of(good_roots_[group]);
  }
  std::uint32_t any_shape_alone(std::uint32_t group) {
    return own_kinds() > 0 ? shapes_.roots() + narrow(random_.below(own_kinds())) : any_root(group);
  }

  /// A move changes at most two trees: the one that a group leaves, and the one that it joins.
  void try_move() {
    const std::uint32_t group = any_of(groups_);
    const std::uint32_t from = slot_of_[group] != kNoSlot ? slot_of_[group] : kEmpty;
    auto& [left, joined] = drafts_;
    left.groups = tree(from).groups;
    left.shape = tree(from).shape;
    std::erase(left.groups, group);
    joined.groups.assign(1, group);
    std::uint32_t to = kEmpty;
    double change = from == kEmpty ? -offer_.fallback[group] : 0;
    std::uint32_t dropped = kNoSlot;

    const std::size_t kind = shapes_.roots() > 0 && !neighbours_[group].empty() ? random_.below(kMoveKinds)
                                                                                : random_.below(kNewRoot);
    if (kind == kToNoTree) {
      joined.groups.clear();
      dropped = group;
    } else if (kind == kToOwnTree) {
      joined.shape = any_shape_alone(group);
    } else if (kind == kNewRoot) {
      joined.groups.insert(joined.groups.end(), left.groups.begin(), left.groups.end());
      left.groups.clear();
      joined.shape = any_root(group);
    } else {
      const std::uint32_t other =
          random_.below(kDrawsForAWildOne) == 0 ? any_of(groups_) : any_of(neighbours_[group]);
      if (other == group || (from != kEmpty && slot_of_[other] == from)) return;
      to = slot_of_[other] != kNoSlot ? slot_of_[other] : kEmpty;
      joined.groups.insert(joined.groups.end(), tree(to).groups.begin(), tree(to).groups.end());
      joined.shape = tree(to).shape;
      if (to == kEmpty) {
        joined.groups.push_back(other);
        change -= offer_.fallback[other];
      } else if (kind < kMerge) {  // The two change places.
        std::erase(joined.groups, other);
        from == kEmpty ? void(dropped = other) : left.groups.push_back(other);
      } else if (kind == kMerge) {
        joined.groups.insert(joined.groups.end(), left.groups.begin(), left.groups.end());
        left.groups.clear();
      }
      if (to == kEmpty || joined.shape >= shapes_.roots() || kind == kJoinAtNewRoot)
        joined.shape = any_root(random_.below(2) == 0 ? group : other);
      if (joined.groups.size() == 1) joined.shape = any_shape_alone(group);
    }
    if (left.groups.size() == 1 && own_kinds() > 0) left.shape = any_shape_alone(left.groups.front());
    if (dropped != kNoSlot) change += offer_.fallback[dropped];
    if (change == INFINITY || !build(joined) || !build(left)) return;

    const double costs = change + left.cost + joined.cost - tree(from).cost - tree(to).cost;
    if (!(costs + charge(from, to) <= random_.exponential(temperature_))) return;
    cost_ += change;
    take_room(tree(from), left);
    take_room(tree(to), joined);
    if (dropped != kNoSlot) slot_of_[dropped] = kNoSlot;
    commit(from, left);
    commit(to, joined);
  }

  /// False if the shape cannot serve one of its groups.
  bool build(Tree& draft) {
    std::ranges::fill(draft.routers, 0);
    double link_cost = 0;
    draft.cost = 0;
    for (const std::uint32_t group : draft.groups) {
      const std::uint64_t* routers = shapes_.routers(group, draft.shape);
      for (std::size_t word = 0; word < words_; ++word) draft.routers[word] |= routers[word];
      link_cost += shapes_.link_cost(group);
      draft.cost += shapes_.extra_cost(group, draft.shape);
    }
    work_ += static_cast<double>((draft.groups.size() + 2) * words_);
    int size = 0;
    draft.entries = 0;
    for (std::size_t word = 0; word < words_; ++word) {
      size += std::popcount(draft.routers[word]);
      if (offer_.total_room != INFINITY) draft.entries += std::popcount(draft.routers[word] & counted_[word]);
    }
    draft.cost += size * link_cost;
    return draft.cost != INFINITY;
  }

  /// What the drafts would add to the prices paid for entries too many.
  [[nodiscard]] double charge(std::uint32_t from, std::uint32_t to) const {
    const auto price = [](const Room& room, int more) {
      return room.price * (std::max(more - room.left, 0.0) - std::max(-room.left, 0.0));
    };
    double sum =
        price(rooms_.back(), drafts_[0].entries + drafts_[1].entries - tree(from).entries - tree(to).entries);
    for (std::size_t word = 0; word < words_; ++word) {
      const std::array<std::uint64_t, 4> sets{drafts_[0].routers[word], drafts_[1].routers[word],
                                              tree(from).routers[word], tree(to).routers[word]};
      const std::uint64_t differ =
          (sets[0] ^ sets[1] ^ sets[2] ^ sets[3]) | ((sets[0] & sets[1]) ^ (sets[2] & sets[3]));
      for (std::uint64_t bits = differ & limited_[word]; bits != 0; bits &= bits - 1) {
        const int at = std::countr_zero(bits);
        const auto has = [&](std::size_t set) { return static_cast<int>(sets[set] >> at & 1); };
        sum += price(rooms_[64 * word + static_cast<std::size_t>(at)], has(0) + has(1) - has(2) - has(3));
      }
    }
    return sum;
  }

  void take_room(const Tree& old, const Tree& draft) {
    rooms_.back().left -= draft.entries - old.entries;
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::uint64_t bits = (old.routers[word] ^ draft.routers[word]) & limited_[word]; bits != 0;
           bits &= bits - 1) {
        const int at = std::countr_zero(bits);
        rooms_[64 * word + static_cast<std::size_t>(at)].left += (old.routers[word] >> at & 1) != 0 ? 1 : -1;
      }
    }
  }

  void commit(std::uint32_t slot, const Tree& draft) {
    if (slot == kEmpty) {
      if (draft.groups.empty()) return;
      slot = free_slots_.back();
      free_slots_.pop_back();
    }
    cost_ += draft.cost - slots_[slot].cost;
    slots_[slot] = draft;
    for (const std::uint32_t group : draft.groups) slot_of_[group] = slot;
    if (draft.groups.empty()) free_slots_.push_back(slot);
  }

  void record() {
    best_ = {std::vector(slot_of_.size(), Allocation::kNone),
             {{}, std::vector(slot_of_.size(), Sharing::kNoTree)},
             cost_,
             fits(),
             best_.stopped_early};
    for (const Tree& slot : slots_) {
      if (slot.groups.empty()) continue;
      if (slot.shape >= shapes_.roots()) {
        best_.own[slot.groups.front()] = static_cast<std::uint8_t>(slot.shape - shapes_.roots());
        continue;
      }
      for (const std::uint32_t group : slot.groups)
        best_.sharing.tree_of[group] = narrow(best_.sharing.trees.size());
      best_.sharing.trees.push_back({shapes_.root(slot.shape)});
    }
  }

  /// Slot 0 stays empty, and stands for no tree.
  static constexpr std::uint32_t kEmpty = 0;
  [[nodiscard]] const Tree& tree(std::uint32_t slot) const { return slots_[slot]; }

  const MulticastProblem& problem_;
  const TreeOffer& offer_;
  TreeShapes shapes_;
  std::size_t words_;
  Random random_;
  std::vector<std::uint32_t> groups_;  ///< Those that send, and can be served somehow.
  bool unserved_ = false;
  std::vector<std::vector<std::uint32_t>> good_roots_;
  std::vector<std::vector<std::uint32_t>> neighbours_;

  std::vector<Tree> slots_;
  std::vector<std::uint32_t> free_slots_;
  std::vector<std::uint32_t> slot_of_;
  std::vector<Room> rooms_;  ///< Of each router, and last of all together.
  std::vector<std::uint64_t> limited_;
  std::vector<std::uint64_t> counted_;
  double cost_ = 0;

  std::array<Tree, 2> drafts_;
  double worth_ = 0;
  double temperature_ = 0;
  double work_ = 0;
  Allocation best_;
};

}  // namespace

Allocation allocate_trees(const MulticastProblem& problem, const TreeOffer& offer, double work) {
  return Annealer(problem, offer).run(work);
}

}  // namespace coppice
