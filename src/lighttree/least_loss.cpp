// The binary tree whose worst receiver loses least light. Light loses some at each router that it passes,
// more where it is split, and some in the fibre. So a long chain and a bushy tree are both poor, and the best
// lies between. A router may be visited more than once, but no directed link is used twice.
//
// A round cuts off one or two subtrees, and prunes what then leads to no receiver. It joins the lost
// receivers again in random order, each by the least lossy unused links, from the visit with an output to
// spare where that hurts least: the harm is the worse of its own loss and that of the receivers below the new
// split. Annealing keeps the round or undoes it, and the best tree seen is returned.
//
// Cutting a whole subtree lets its splits be placed anew in one step, where a change of one link at a time
// would have to pass through worse trees. A round often leaves the worst receiver as it was, so the annealed
// cost adds some of the mean loss: slack won elsewhere is what later lets the worst one move.
//
// The node and the starting tree are from Fernández's thesis (Algorithm 3.1, in binary_tree.cpp), which makes
// a tree binary by distance, without regard to what splits lose. The search is coppice's own, and exact.cpp
// can prove or better its result. Its constants are settings, not derived values: each says what it trades.
#include <algorithm>
#include <cmath>

#include "lighttree/trees.hpp"

namespace coppice {
namespace {

/// Of the mean loss, against 1 for the worst. Less leaves the search blind among trees with the same worst
/// loss; more leads it to trees that are good only on average.
constexpr double kMeanWeight = 0.5;
/// The temperature, which falls evenly to 0. It is of the order of one more router on a path. Higher strays
/// further from the start, and leaves fewer rounds to settle.
constexpr double kStartingToleranceDb = 1;
/// Losses this close are equal: the same terms, added in another order.
constexpr double kRoundingDb = 1e-9;
constexpr std::uint32_t kNoVisit = UINT32_MAX;

class LeastLoss {
 public:
  LeastLoss(const Topology& topology, const Optics& optics, const Group& group, const Visits& start)
      : topology_(topology),
        continue_db_(optics.node.through_db(1, true)),
        split_extra_db_(optics.node.through_db(2, true) - continue_db_),
        tapped_db_(optics.node.receiver_db(0)),
        hop_db_(topology.link_count()),
        used_(topology.link_count()),
        listener_(topology.router_count()),
        onward_(topology.router_count()),
        visits_(start) {
    for (const LinkId link : topology.links())
      hop_db_[link] = continue_db_ + optics.fibre_db(topology.properties(link).length_km.value_or(0));
    receivers_ = group.receivers;
    rate();
    std::erase_if(receivers_, [&](RouterId receiver) { return listener_[receiver] == kNoVisit; });
  }

  RatedTree run(std::size_t rounds, Random& random) {
    if (receivers_.empty()) return {visits_, 0};
    Score current = score();
    Score least = current;
    Visits kept = visits_;
    Visits best = visits_;
    for (std::size_t round = 0; round < rounds; ++round) {
      visits_ = kept;
      cut(random);
      if (!rejoin(random)) continue;
      const Score found = score();
      const double tolerance =
          kStartingToleranceDb * (1 - static_cast<double>(round) / static_cast<double>(rounds));
      if (found.blend() > current.blend() + random.exponential(tolerance)) continue;
      current = found;
      kept = visits_;
      if (found.beats(least)) {
        least = found;
        best = visits_;
      }
    }
    return {depth_first(best), least.worst_db};
  }

 private:
  struct Score {
    double worst_db = 0;
    double mean_db = 0;
    [[nodiscard]] double blend() const { return worst_db + kMeanWeight * mean_db; }
    [[nodiscard]] bool beats(const Score& other) const {
      return std::abs(worst_db - other.worst_db) > kRoundingDb ? worst_db < other.worst_db
                                                               : mean_db < other.mean_db;
    }
  };
  struct Rating {
    int outputs = 0;
    double input_db = 0;
    double worst_below_db = -1;  ///< At the input of a listening visit; negative if there is none.
    bool listens = false;
  };
  struct Onward {
    double loss_db;
    LinkId link;
  };

  void rate() {
    ratings_.assign(visits_.size(), {});
    std::ranges::fill(listener_, kNoVisit);
    for (std::size_t at = 1; at < visits_.size(); ++at) ++ratings_[visits_[at].parent].outputs;
    for (std::uint32_t at = 1; at < visits_.size(); ++at) {
      const Rating& above = ratings_[visits_[at].parent];
      ratings_[at].input_db =
          above.input_db + hop_db_[visits_[at].link] + (above.outputs > 1 ? split_extra_db_ : 0);
      std::uint32_t& listener = listener_[visits_[at].router];
      if (listener == kNoVisit || ratings_[at].input_db < ratings_[listener].input_db) listener = at;
    }
    for (const RouterId receiver : receivers_) {
      if (listener_[receiver] != kNoVisit) ratings_[listener_[receiver]].listens = true;
    }
    for (std::size_t at = visits_.size() - 1; at > 0; --at) {
      double& above = ratings_[visits_[at].parent].worst_below_db;
      above =
          std::max({above, ratings_[at].worst_below_db, ratings_[at].listens ? ratings_[at].input_db : -1});
    }
  }

  [[nodiscard]] Score score() const {
    Score total;
    for (const RouterId receiver : receivers_) {
      const double loss = ratings_[listener_[receiver]].input_db + tapped_db_;
      total.worst_db = std::max(total.worst_db, loss);
      total.mean_db += loss / static_cast<double>(receivers_.size());
    }
    return total;
  }

  /// Removes these visits and all below them, and rates what is left.
  template <class Doomed>
  void remove(Doomed doomed) {
    positions_.assign(visits_.size(), 0);
    std::uint32_t count = 1;
    for (std::size_t at = 1; at < visits_.size(); ++at) {
      const std::uint32_t parent = positions_[visits_[at].parent];
      positions_[at] = parent == kNoVisit || doomed(at) ? kNoVisit : count;
      if (positions_[at] != kNoVisit) visits_[count++] = {visits_[at].router, visits_[at].link, parent};
    }
    visits_.resize(count);
    rate();
  }

  void prune() {
    remove([&](std::size_t at) { return !ratings_[at].listens && ratings_[at].worst_below_db < 0; });
  }

  void cut(Random& random) {
    const std::size_t first = 1 + random.below(visits_.size() - 1);
    const std::size_t second = random.below(2) == 0 ? first : 1 + random.below(visits_.size() - 1);
    remove([&](std::size_t at) { return at == first || at == second; });
    prune();
  }

  bool rejoin(Random& random) {
    std::ranges::fill(used_, 0);
    for (std::size_t at = 1; at < visits_.size(); ++at) used_[visits_[at].link] = 1;
    random.shuffle(receivers_);
    for (const RouterId receiver : receivers_) {
      if (listener_[receiver] == kNoVisit && !join(receiver)) return false;
    }
    prune();
    return true;
  }

  /// Label correcting: with equal hops it is a plain breadth-first search.
  void search_towards(RouterId receiver) {
    std::ranges::fill(onward_, Onward{INFINITY, kNoLink});
    onward_[receiver].loss_db = 0;
    queue_.assign(1, receiver);
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      const double loss = onward_[queue_[i]].loss_db;
      for (const LinkId link : topology_.links_into(queue_[i])) {
        Onward& before = onward_[topology_.tail(link)];
        if (used_[link] != 0 || loss + hop_db_[link] >= before.loss_db) continue;
        before = {loss + hop_db_[link], link};
        if (topology_.forwards(topology_.tail(link))) queue_.push_back(topology_.tail(link));
      }
    }
  }

  bool join(RouterId receiver) {
    search_towards(receiver);
    std::uint32_t host = kNoVisit;
    std::pair<double, double> least{INFINITY, 0};
    for (std::uint32_t at = 0; at < visits_.size(); ++at) {
      const Rating& rating = ratings_[at];
      if (rating.outputs > 1 || (at > 0 && !topology_.forwards(visits_[at].router))) continue;
      const double extra_db = rating.outputs == 1 ? split_extra_db_ : 0;
      const double own_db = rating.input_db + extra_db + onward_[visits_[at].router].loss_db;
      const std::pair harm{std::max(own_db, rating.worst_below_db + extra_db), own_db};
      if (harm >= least) continue;
      least = harm;
      host = at;
    }
    if (host == kNoVisit) return false;
    for (; visits_[host].router != receiver; host = narrow(visits_.size() - 1)) {
      const LinkId link = onward_[visits_[host].router].link;
      used_[link] = 1;
      visits_.push_back({topology_.head(link), link, host});
    }
    rate();
    return true;
  }

  const Topology& topology_;
  double continue_db_;
  double split_extra_db_;
  double tapped_db_;
  PerLink<double> hop_db_;
  PerLink<std::uint8_t> used_;
  PerRouter<std::uint32_t> listener_;
  PerRouter<Onward> onward_;
  Visits visits_;
  std::vector<RouterId> receivers_;
  std::vector<Rating> ratings_;
  std::vector<std::uint32_t> positions_;
  std::vector<RouterId> queue_;
};

}  // namespace

RatedTree least_loss_tree(const Topology& topology, const Optics& optics, const Group& group,
                          const Visits& start, std::size_t rounds, Random random) {
  return LeastLoss(topology, optics, group, start).run(rounds, random);
}

}  // namespace coppice
