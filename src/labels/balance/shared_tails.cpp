#include "labels/balance/shared_tails.hpp"

#include <algorithm>

namespace coppice {
namespace {

using Route = std::vector<LinkId>;
constexpr std::size_t kMostPasses = 6;

/// The tails of the routes to one egress.
class Tails {
 public:
  Tails(const BalanceProblem& problem, Loads& loads)
      : problem_(problem),
        topology_(problem.topology),
        loads_(loads),
        peak_(loads.peak()),
        at_(topology_.router_count()),
        came_by_(topology_.router_count(), kNoLink) {}

  /// Returns the labels saved.
  std::size_t share(RouterId egress, const std::vector<std::size_t>& lsps, std::vector<Route>& routes) {
    for (const Tail& tail : tails_) at_[tail.router].clear();
    tails_.assign(1, {egress, kNoLink, 0, 0, 1});
    at_[egress].assign(1, 0);
    used_ = 0;
    for (const std::size_t lsp : lsps) count(routes[lsp], 1);
    const std::size_t at_first = used_;
    for (const std::size_t lsp : lsps) {
      const std::size_t before = used_;
      place(lsp, routes[lsp], -1);
      if (used_ < before && find_route(topology_.tail(routes[lsp].front()), loads_.rate(lsp), before - used_))
        routes[lsp] = found_;
      place(lsp, routes[lsp], 1);
    }
    return at_first - used_;
  }

 private:
  static constexpr std::size_t kNone = SIZE_MAX;
  struct Tail {
    RouterId router;
    LinkId link;
    std::size_t rest;
    std::size_t links;
    int users;
  };

  void count(const Route& route, int change) {
    std::size_t rest = 0;
    for (std::size_t hop = route.size(); --hop > 0;) {
      const LinkId link = route[hop];
      std::vector<std::size_t>& here = at_[topology_.tail(link)];
      auto found = std::ranges::find_if(
          here, [&](std::size_t id) { return tails_[id].link == link && tails_[id].rest == rest; });
      if (found == here.end()) {
        found = here.insert(found, tails_.size());
        tails_.push_back({topology_.tail(link), link, rest, tails_[rest].links + 1, 0});
      }
      Tail& tail = tails_[rest = *found];
      used_ -= tail.users > 0 ? 1U : 0U;
      tail.users += change;
      used_ += tail.users > 0 ? 1U : 0U;
    }
  }

  void place(std::size_t lsp, const Route& route, int change) {
    count(route, change);
    for (const LinkId link : route) loads_.add(link, change * loads_.rate(lsp));
  }

  /// The shortest tail in use at a router that has room for a rate.
  [[nodiscard]] std::size_t open_tail(RouterId router, double rate) const {
    std::size_t best = kNone;
    for (const std::size_t id : at_[router]) {
      if (tails_[id].users == 0 || (best != kNone && tails_[id].links >= tails_[best].links)) continue;
      std::size_t at = id;
      while (at != 0 && loads_.has_room(tails_[at].link, rate, peak_)) at = tails_[at].rest;
      if (at == 0) best = id;
    }
    return best;
  }

  /// Breadth first to the nearest open tail, if that takes fewer new labels than `limit`. The route repeats
  /// no router: one that the tail came back to would have had an open tail itself.
  bool find_route(RouterId source, double rate, std::size_t limit) {
    std::size_t best = open_tail(source, rate);
    reached_.assign(1, source);
    for (std::size_t first = 0, labels = 0; best == kNone && labels < limit; ++labels) {
      for (const std::size_t last = reached_.size(); first < last; ++first) {
        if (first > 0 && !topology_.forwards(reached_[first])) continue;
        for (const LinkId link : topology_.ports(reached_[first])) {
          const RouterId next = topology_.head(link);
          if (next == source || came_by_[next] != kNoLink || problem_.capacities[link] <= 0 ||
              !loads_.has_room(link, rate, peak_))
            continue;
          came_by_[next] = link;
          reached_.push_back(next);
          const std::size_t tail = open_tail(next, rate);
          if (tail != kNone && (best == kNone || tails_[tail].links < tails_[best].links)) best = tail;
        }
      }
    }
    if (best != kNone) {
      found_.clear();
      for (RouterId at = tails_[best].router; at != source; at = topology_.tail(found_.back()))
        found_.push_back(came_by_[at]);
      std::ranges::reverse(found_);
      for (std::size_t at = best; at != 0; at = tails_[at].rest) found_.push_back(tails_[at].link);
    }
    for (const RouterId router : reached_) came_by_[router] = kNoLink;
    return best != kNone;
  }

  const BalanceProblem& problem_;
  const Topology& topology_;
  Loads& loads_;
  double peak_;
  std::vector<Tail> tails_;  ///< The first is the egress's own.
  PerRouter<std::vector<std::size_t>> at_;
  std::size_t used_ = 0;
  PerRouter<LinkId> came_by_;
  std::vector<RouterId> reached_;
  Route found_;
};

}  // namespace

void share_tails(const BalanceProblem& problem, Loads& loads, std::vector<Route>& routes) {
  const Topology& topology = problem.topology;
  PerRouter<std::vector<std::size_t>> ending_at(topology.router_count());
  for (std::size_t lsp = 0; lsp < routes.size(); ++lsp)
    ending_at[topology.head(routes[lsp].back())].push_back(lsp);
  Tails tails(problem, loads);
  for (std::size_t pass = 0, saved = 1; pass < kMostPasses && saved > 0; ++pass) {
    saved = 0;
    for (const RouterId egress : topology.routers()) saved += tails.share(egress, ending_at[egress], routes);
  }
}

}  // namespace coppice
