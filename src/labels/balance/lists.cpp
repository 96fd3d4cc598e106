// One segment list for each LSP. A move takes a few segments out of the list, and bridges the gap in the
// cheapest way that the stack has room for: directly, or by way of one router or one link.
#include <algorithm>
#include <cmath>
#include <utility>

#include "labels/balance/descent.hpp"

namespace coppice {
namespace {

/// On a larger network a move tries only this many routers, and those next to the gap's far end.
constexpr std::size_t kMostMidpoints = 128;
constexpr std::size_t kMostSharesKept = std::size_t{1} << 25;

/// The footprints of node segments, kept once they are worked out.
class NodeFootprints {
 public:
  explicit NodeFootprints(const Sids& sids)
      : sids_(sids), places_(sids.topology().router_count()), arriving_(sids.topology().router_count()) {}

  /// Valid until the next call. Empty if there is no path.
  Footprint between(RouterId from, RouterId to) {
    if (shares_.size() > kMostSharesKept) {
      shares_.clear();
      std::ranges::fill(places_, PerRouter<Place>());
    }
    if (places_[from].empty()) places_[from] = PerRouter<Place>(places_.size());
    Place& place = places_[from][to];
    if (place.first == kUnknown) {
      place.first = narrow(shares_.size());
      spread(from, sids_.towards(to));
      place.count = narrow(shares_.size()) - place.first;
    }
    return Footprint(shares_).subspan(place.first, place.count);
  }

 private:
  static constexpr std::uint32_t kUnknown = UINT32_MAX;
  struct Place {
    std::uint32_t first = kUnknown;
    std::uint32_t count = 0;
  };

  void spread(RouterId from, const EqualPaths& paths) {
    const auto nearer = [&](RouterId a, RouterId b) {
      return std::pair(paths.distance(a), a) < std::pair(paths.distance(b), b);
    };
    arriving_[from] = 1;
    for (waiting_.assign(1, from); !waiting_.empty();) {
      std::ranges::pop_heap(waiting_, nearer);
      const RouterId router = waiting_.back();
      waiting_.pop_back();
      const double whole = std::exchange(arriving_[router], 0);
      for (const LinkId link : paths.next(router)) {
        const double share = whole / static_cast<double>(paths.next(router).size());
        shares_.push_back({link, static_cast<float>(share)});
        const RouterId next = sids_.topology().head(link);
        if (arriving_[next] == 0) {
          waiting_.push_back(next);
          std::ranges::push_heap(waiting_, nearer);
        }
        arriving_[next] += share;
      }
    }
  }

  const Sids& sids_;
  PerRouter<PerRouter<Place>> places_;
  std::vector<LinkShare> shares_;
  PerRouter<double> arriving_;
  std::vector<RouterId> waiting_;
};

class ListMover {
 public:
  ListMover(const BalanceProblem& problem, const Sids& sids, std::size_t max_depth, const Loads& loads)
      : topology_(problem.topology),
        lsps_(problem.lsps),
        max_depth_(max_depth),
        loads_(loads),
        nodes_(sids),
        sums_(topology_.link_count()),
        onward_(topology_.router_count()),
        priced_in_(topology_.router_count()) {
    for (const RouterId router : topology_.routers()) {
      if (topology_.forwards(router)) midpoints_.push_back(router);
    }
  }

  void footprint(std::size_t lsp, const SegmentList& list, std::vector<LinkShare>& shares) {
    shares.clear();
    const auto add = [&](LinkId link, float share) {
      if (sums_[link] == 0) shares.push_back({link, 0});
      sums_[link] += share;
    };
    RouterId at = source(lsp);
    for (const Segment& segment : list) {
      if (segment.link != kNoLink) {
        add(segment.link, 1);
      } else {
        for (const auto& [link, share] : nodes_.between(at, segment.end)) add(link, share);
      }
      at = segment.end;
    }
    for (LinkShare& part : shares) part.share = std::exchange(sums_[part.link], 0);
  }

  void propose(std::size_t lsp, double price, Random& random, SegmentList& list) {
    const std::size_t first = random.below(2) == 0 ? 0 : random.below(list.size());
    const std::size_t last = list.size() - (random.below(2) == 0 ? 0 : random.below(list.size() - first));
    const RouterId to = list[last - 1].end;
    changed_.assign(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(first));
    if (first == 0 && random.below(2) == 0) {
      const auto ports = topology_.ports(source(lsp));
      const LinkId link = ports[random.below(ports.size())];
      if (topology_.head(link) != to && !topology_.forwards(topology_.head(link))) return;
      if (loads_.prices()[link] >= price) return;
      changed_.push_back({topology_.head(link), link});
    }
    const std::size_t unlabelled = !changed_.empty() && changed_.front().link != kNoLink ? 1 : 0;
    const std::size_t kept = changed_.size() - unlabelled + list.size() - last;
    const RouterId from = changed_.empty() ? source(lsp) : changed_.back().end;
    if (kept > max_depth_ || (from != to && !bridge(from, to, max_depth_ - kept, price, random))) return;
    changed_.insert(changed_.end(), list.begin() + static_cast<std::ptrdiff_t>(last), list.end());
    list = changed_;
  }

 private:
  [[nodiscard]] RouterId source(std::size_t lsp) const { return topology_.tail(lsps_.route(lsp).front()); }

  double node_price(RouterId from, RouterId to, double limit) {
    if (from == to) return 0;
    const Footprint shares = nodes_.between(from, to);
    return shares.empty() ? INFINITY : loads_.price(shares, limit);
  }

  /// Adds to `changed_` the cheapest way in at most `room` segments, if one costs less than `least`.
  bool bridge(RouterId from, RouterId to, std::size_t room, double least, Random& random) {
    if (room == 0) return false;
    ++bridges_;
    const auto onward = [&](RouterId router) {
      if (std::exchange(priced_in_[router], bridges_) != bridges_)
        onward_[router] = node_price(router, to, least);
      return onward_[router];
    };
    RouterId best = kNoRouter;
    LinkId best_link = kNoLink;
    const auto offer = [&](RouterId middle, LinkId link, double price) {
      if (price >= least) return;
      least = price;
      best = middle;
      best_link = link;
    };
    const auto try_router = [&](RouterId middle) {
      const std::size_t before = middle == from ? 0 : 1;
      if (middle == to || before >= room) return;
      const double so_far = node_price(from, middle, least);
      if (so_far >= least) return;
      offer(middle, kNoLink, so_far + onward(middle));
      for (const LinkId link : topology_.ports(middle)) {
        const RouterId next = topology_.head(link);
        if (next != to && (before + 2 > room || next == from || !topology_.forwards(next))) continue;
        if (const double price = so_far + loads_.prices()[link]; price < least)
          offer(middle, link, price + onward(next));
      }
    };
    try_router(from);
    if (room > 1) {
      const std::size_t tried = std::min(midpoints_.size(), kMostMidpoints);
      if (tried < midpoints_.size()) {
        random.choose(midpoints_, tried);
        for (const LinkId link : topology_.links_into(to)) {
          if (topology_.forwards(topology_.tail(link))) try_router(topology_.tail(link));
        }
      }
      for (const RouterId middle : std::span(midpoints_).first(tried)) try_router(middle);
    }
    if (best == kNoRouter) return false;
    if (best != from) changed_.push_back({best});
    if (best_link != kNoLink) changed_.push_back({topology_.head(best_link), best_link});
    if (best_link == kNoLink || topology_.head(best_link) != to) changed_.push_back({to});
    return true;
  }

  const Topology& topology_;
  const Lsps& lsps_;
  std::size_t max_depth_;
  const Loads& loads_;
  NodeFootprints nodes_;
  std::vector<RouterId> midpoints_;
  PerLink<float> sums_;
  SegmentList changed_;
  PerRouter<double> onward_;          ///< The price of a node segment to the gap's end,
  PerRouter<std::size_t> priced_in_;  ///< as of this bridge.
  std::size_t bridges_ = 0;
};

}  // namespace

std::vector<SegmentList> balance_lists(const BalanceProblem& problem, const Sids& sids, std::size_t max_depth,
                                       const SearchOptions& search) {
  const Topology& topology = problem.topology;
  std::vector<SegmentList> home;
  for (std::size_t lsp = 0; lsp < problem.lsps.size(); ++lsp)
    home.push_back({{topology.head(problem.lsps.route(lsp).back())}});
  Loads loads(problem);
  ListMover lists(problem, sids, max_depth, loads);
  const Mover mover{std::bind_front(&ListMover::footprint, &lists),
                    std::bind_front(&ListMover::propose, &lists),
                    topology.link_count() + 4 * std::min(topology.router_count(), kMostMidpoints) *
                                                problem.lsps.hops() / std::max<std::size_t>(home.size(), 1)};
  return descend(topology, home, mover, search, loads);
}

}  // namespace coppice
