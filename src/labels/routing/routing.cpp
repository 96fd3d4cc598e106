// PIRA routes each demand so that tunnels will later save much: it draws routes onto the stretches that
// earlier ones use (Solano's thesis, sec. 3.5.1). Each such stretch of n links, n being 2 or more, is offered
// as a shortcut that weighs (n - 1) / (routes + 1) links: a tunnel's labels over it, divided among its
// riders. Dijkstra's algorithm then runs over the links and shortcuts that have room. Shortcuts can overlap,
// so any loop is cut from the result. Demands are taken in order and never moved.
#include "labels/routing/routing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "demand/rates.hpp"
#include "labels/routing/mira.hpp"
#include "labels/words.hpp"
#include "network/routes.hpp"

namespace coppice {
namespace {

/// Often enough for a progress bar, and too seldom to cost time.
constexpr std::size_t kDemandsBetweenReports = 64;

/// The same links, with the routers in name order, so that the usual rule for ties compares names.
Network by_name(const Topology& topology, const PathOrder& order) {
  Network network = topology.network();
  for (const RouterId router : topology.routers())
    network.routers[order.rank(router)] = topology.router(router);
  for (Link& link : network.links) {
    link.source = router_id(order.rank(link.source));
    link.target = router_id(order.rank(link.target));
  }
  return network;
}

/// Every stretch of the routes so far, as a tree from each router, with the number of distinct routes through
/// it.
class Stretches {
 public:
  Stretches(const Topology& topology, const PathOrder& order)
      : topology_(topology), order_(order), nodes_(topology.router_count()) {}

  void add(const Path& route) {
    if (!routes_.insert(route).second) return;
    for (std::size_t first = 0; first < route.size(); ++first) {
      std::size_t node = index(topology_.tail(route[first]));
      for (std::size_t i = first; i < route.size(); ++i) {
        const auto [child, is_new] = nodes_[node].onward.try_emplace(route[i], nodes_.size());
        node = child->second;
        if (is_new) nodes_.emplace_back();
        ++nodes_[node].routes;
      }
    }
  }

  /// Dijkstra's algorithm over links and stretches. Empty if there is no way.
  Path route(const Demand& demand, const PerLink<bool>& closed) {
    best_ = PerRouter<Walk>(topology_.router_count());
    best_[demand.source].weight = 0;
    queue_ = {{0, demand.source}};
    while (!queue_.empty() && queue_.begin()->second != demand.target) {
      const RouterId router = queue_.begin()->second;
      queue_.erase(queue_.begin());
      if (router != demand.source && !topology_.forwards(router)) continue;
      const Walk from = best_[router];
      Path walk = from.links;
      for (const LinkId link : topology_.ports(router)) {
        walk.push_back(link);
        if (!closed[link]) offer(from.weight + kLinkWeight, walk);
        walk.pop_back();
      }
      follow(index(router), 0, from.weight, walk, closed);
    }
    return without_loops(demand.source, best_[demand.target].links);
  }

 private:
  /// Weights are whole millionths of a link, so that ties are exact.
  static constexpr std::int64_t kLinkWeight = 1'000'000;
  struct Node {
    std::map<LinkId, std::size_t> onward;
    std::int64_t routes = 0;
  };
  struct Walk {
    std::int64_t weight = INT64_MAX;
    Path links;
  };

  void follow(std::size_t node, std::int64_t length, std::int64_t weight, Path& walk,
              const PerLink<bool>& closed) {
    if (length >= 2)
      offer(weight + std::max<std::int64_t>(1, kLinkWeight * (length - 1) / (nodes_[node].routes + 1)), walk);
    for (const auto& [link, child] : nodes_[node].onward) {
      if (closed[link]) continue;
      walk.push_back(link);
      follow(child, length + 1, weight, walk, closed);
      walk.pop_back();
    }
  }

  void offer(std::int64_t weight, const Path& walk) {
    const RouterId router = topology_.head(walk.back());
    Walk& best = best_[router];
    const std::pair offered(weight, walk.size());
    const std::pair held(best.weight, best.links.size());
    if (offered > held || (offered == held && !order_(walk, best.links))) return;
    queue_.erase({best.weight, router});
    queue_.emplace(weight, router);
    best = {weight, walk};
  }

  [[nodiscard]] Path without_loops(RouterId source, const Path& walk) const {
    Path path;
    for (const LinkId link : walk) {
      path.push_back(link);
      const auto first_visit =
          std::ranges::find(path, topology_.head(link), [&](LinkId each) { return topology_.head(each); });
      path.erase(topology_.head(link) == source ? path.begin() : first_visit + 1, path.end());
    }
    return path;
  }

  const Topology& topology_;
  const PathOrder& order_;
  std::vector<Node> nodes_;  ///< The first are the routers.
  std::set<Path> routes_;
  PerRouter<Walk> best_;
  std::set<std::pair<std::int64_t, RouterId>> queue_;
};

/// Keeps only the paths to a tree's leaves, since every other path is the start of one of those.
class KeptPaths {
 public:
  /// Adds the path to a router to the latest LSP.
  void add_route(const PathTree& tree, RouterId target, Lsps& lsps) {
    if (tree.root() != root_) start(tree);
    const std::uint32_t rank = tree.rank[target];
    if (places_[rank] == kUnreached) {
      tree.path_to(tree.steps[leaves_[rank]].router, path_);
      const std::uint32_t place = lsps.keep(path_);
      for (std::uint32_t at = leaves_[rank]; places_[at] == kUnreached; at = tree.steps[at].parent)
        places_[at] = place;
    }
    lsps.add_route(places_[rank], tree.steps[rank].hops);
  }

 private:
  void start(const PathTree& tree) {
    root_ = tree.root();
    places_.assign(tree.steps.size(), kUnreached);
    places_.front() = 0;
    leaves_.assign(tree.steps.size(), 0);
    for (auto rank = narrow(tree.steps.size()); rank-- > 1;) {
      if (leaves_[rank] == 0) leaves_[rank] = rank;
      std::uint32_t& above = leaves_[tree.steps[rank].parent];
      above = std::max(above, leaves_[rank]);
    }
  }

  RouterId root_ = kNoRouter;
  // By rank.
  std::vector<std::uint32_t> leaves_;  ///< The deepest below it.
  std::vector<std::uint32_t> places_;
  Path path_;
};

/// Whether every demand takes its shortest path, and those of one source come together and cover much of its
/// tree.
bool shares_paths(const RoutingProblem& problem, RoutingRule rule) {
  if (rule != RoutingRule::kCspf || std::ranges::any_of(problem.topology.links(), [&](LinkId link) {
        return std::isfinite(problem.capacities[link]);
      }))
    return false;
  std::size_t runs = 0;
  for (std::size_t i = 0; i < problem.demands.size(); ++i)
    runs += i == 0 || problem.demands[i].source != problem.demands[i - 1].source ? 1U : 0U;
  return 2 * problem.demands.size() >= runs * problem.topology.router_count();
}

}  // namespace

Routing route_demands(const RoutingProblem& problem, RoutingRule rule, const Progress& progress) {
  const Topology& topology = problem.topology;
  const PathOrder order(topology);
  const Routes named(by_name(topology, order));
  Stretches stretches(topology, order);
  std::optional<Mira> mira;
  if (rule == RoutingRule::kMira) mira.emplace(problem);
  PerLink<double> loads(topology.link_count());
  PerLink<bool> closed(topology.link_count());
  std::shared_ptr<const PathTree> unlimited;
  Routing routing;
  Path route;
  std::optional<KeptPaths> kept;
  if (shares_paths(problem, rule)) kept.emplace();
  for (std::size_t i = 0; i < problem.demands.size(); ++i) {
    if (progress && (mira || i % kDemandsBetweenReports == 0))
      progress(static_cast<double>(i) / static_cast<double>(problem.demands.size()));
    const Demand& demand = problem.demands[i];
    const RouterId source = router_id(order.rank(demand.source));
    const RouterId target = router_id(order.rank(demand.target));
    if (unlimited == nullptr || unlimited->root() != source) unlimited = named.from(source);
    if (source == target || !unlimited->reaches(target)) {
      routing.blocked.push_back(
          {problem.name(i), demand, source == target ? "it starts where it ends" : kNoPathReason});
      continue;
    }
    if (kept) {
      routing.lsps.add(problem.name(i), demand.rate);
      kept->add_route(*unlimited, target, routing.lsps);
      continue;
    }
    const auto is_full = [&](LinkId link) {
      return !has_room(problem.capacities[link], loads[link] + demand.rate);
    };
    unlimited->path_to(target, route);
    if (rule != RoutingRule::kCspf || std::ranges::any_of(route, is_full)) {
      for (const LinkId link : topology.links()) closed[link] = is_full(link);
      if (mira) mira->close_interfering(demand, closed);
      route.clear();
      if (rule == RoutingRule::kPira) {
        route = stretches.route(demand, closed);
      } else if (const PathTree detours = shortest_paths(named.topology(), source, closed);
                 detours.reaches(target)) {
        detours.path_to(target, route);
      }
    }
    if (route.empty()) {
      routing.blocked.push_back({problem.name(i), demand, "no path has enough capacity left"});
      continue;
    }
    for (const LinkId link : route) loads[link] += demand.rate;
    if (rule == RoutingRule::kPira) stretches.add(route);
    if (mira) mira->reserve(route, demand.rate);
    routing.lsps.add(problem.name(i), demand.rate);
    routing.lsps.add_route(route);
  }
  return routing;
}

}  // namespace coppice
