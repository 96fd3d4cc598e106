// The thesis leaves open where parents go and what they cost. Here they are a full mesh of the best connected
// routers, routed by CSPF, but for neighbours, which a link joins already. An adjacency costs what its links
// do and counts as one hop, so it wins a tie with them. Parents are never resized.
#include "labels/baselines/adjacencies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "demand/rates.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::vector<Demand> parent_demands(const Topology& topology, const ParentMesh& mesh) {
  std::vector<RouterId> core;
  PerRouter<std::size_t> neighbours(topology.router_count());
  for (const RouterId router : topology.routers()) {
    if (topology.forwards(router)) core.push_back(router);
    for (const LinkId link : topology.ports(router)) {
      if (topology.links_between(router, topology.head(link)).front() == link) ++neighbours[router];
    }
  }
  if (mesh.core > core.size()) {
    throw InputError(fmt::format("hlsp's core of {} is too many: the network has only {}", mesh.core,
                                 counted(core.size(), "forwarding router")));
  }
  std::ranges::sort(core, [&](RouterId a, RouterId b) {
    return neighbours[a] != neighbours[b] ? neighbours[a] > neighbours[b]
                                          : topology.name(a) < topology.name(b);
  });
  core.resize(mesh.core);
  std::vector<Demand> demands;
  for (const RouterId head : core) {
    for (const RouterId tail : core) {
      if (head != tail && topology.link_between(head, tail) == kNoLink)
        demands.push_back({head, tail, mesh.bandwidth});
    }
  }
  return demands;
}

/// What routers advertise: each physical link, less what parents reserve, and each parent.
class Advertised {
 public:
  static constexpr std::size_t kPhysical = SIZE_MAX;
  struct Arc {
    Path links;
    Cost cost;
    double capacity;
    double load;
    std::size_t parent;
  };

  Advertised(const RoutingProblem& problem, const Lsps& parents)
      : topology_(problem.topology), order_(topology_), arcs_(topology_.router_count()) {
    PerLink<double> reserved(topology_.link_count());
    for (std::size_t parent = 0; parent < parents.size(); ++parent) {
      Arc arc{{}, 0, parents.rate(parent), 0, parent};
      for (const LinkId link : parents.route(parent)) {
        arc.links.push_back(link);
        arc.cost += topology_.cost(link);
        reserved[link] += arc.capacity;
      }
      const RouterId start = topology_.tail(arc.links.front());
      arcs_[start].push_back(std::move(arc));
    }
    for (const LinkId link : topology_.links()) {
      arcs_[topology_.tail(link)].push_back(
          {{link}, topology_.cost(link), problem.capacities[link], reserved[link], kPhysical});
    }
  }

  /// Dijkstra's algorithm over the arcs with room. Empty if it finds no way.
  std::vector<Arc*> shortest(const Demand& demand) {
    PerRouter<Way> best(topology_.router_count());
    best[demand.source].length = {0, 0};
    std::set<std::pair<Length, RouterId>> queue{{{0, 0}, demand.source}};
    while (!queue.empty()) {
      const RouterId router = queue.extract(queue.begin()).value().second;
      if (router == demand.target) break;
      if (router != demand.source && !topology_.forwards(router)) continue;
      for (Arc& arc : arcs_[router]) {
        const RouterId next = topology_.head(arc.links.back());
        const Length length{best[router].length.first + arc.cost, best[router].length.second + 1};
        if (length > best[next].length || !has_room(arc.capacity, arc.load + demand.rate)) continue;
        if (returns(best[router].links, arc)) continue;
        Way way = best[router];
        way.length = length;
        way.arcs.push_back(&arc);
        way.links.insert(way.links.end(), arc.links.begin(), arc.links.end());
        if (length == best[next].length && !order_(way.links, best[next].links)) continue;
        queue.erase({best[next].length, next});
        queue.emplace(length, next);
        best[next] = std::move(way);
      }
    }
    return best[demand.target].arcs;
  }

 private:
  using Length = std::pair<Cost, std::size_t>;  ///< The metric, then the arcs.
  struct Way {
    Length length{INT64_MAX, 0};
    std::vector<Arc*> arcs{};
    Path links{};
  };

  /// A parent hides the routers that it passes, but an LSP may not visit one twice.
  [[nodiscard]] bool returns(const Path& so_far, const Arc& arc) const {
    const auto head = [&](LinkId link) { return topology_.head(link); };
    const auto tail = [&](LinkId link) { return topology_.tail(link); };
    return std::ranges::find_first_of(arc.links, so_far, {}, head, tail) != arc.links.end();
  }

  const Topology& topology_;
  PathOrder order_;
  PerRouter<std::vector<Arc>> arcs_;
};

const char* why_blocked(const Topology& topology, const Demand& demand) {
  if (demand.source == demand.target) return "it starts where it ends";
  return shortest_paths(topology, demand.source).reaches(demand.target)
             ? "no path has room, in parents or beside them"
             : kNoPathReason;
}

}  // namespace

Spelling Hierarchy::spelling(const Words& words) const {
  Spelling nested(words);
  nested.own_bottom_labels(words);
  for (std::size_t child = 0; child < rides.size(); ++child) {
    for (const auto& [parent, first] : rides[child])
      nested.ride(words, words.starts(child).front(), first, first + parents.route(parent).size() - 1);
  }
  return nested;
}

Hierarchy route_over_parents(const RoutingProblem& problem, const ParentMesh& mesh,
                             const Progress& progress) {
  const Topology& topology = problem.topology;
  const std::vector<Demand> pairs = parent_demands(topology, mesh);
  const Lsps routed = route_demands({topology, pairs, problem.capacities, false}, RoutingRule::kCspf).lsps;
  Hierarchy made;
  for (std::size_t parent = 0; parent < routed.size(); ++parent) {
    if (routed.route(parent).size() <= mesh.max_links) made.parents.add_copy(routed, parent);
  }
  made.parents_left_out = pairs.size() - made.parents.size();

  Advertised advertised(problem, made.parents);
  for (std::size_t i = 0; i < problem.demands.size(); ++i) {
    if (progress) progress(static_cast<double>(i) / static_cast<double>(problem.demands.size()));
    const Demand& demand = problem.demands[i];
    Path route;
    std::vector<Hierarchy::Ride> rides;
    for (Advertised::Arc* arc : advertised.shortest(demand)) {
      arc->load += demand.rate;
      if (arc->parent != Advertised::kPhysical) rides.push_back({arc->parent, route.size()});
      route.insert(route.end(), arc->links.begin(), arc->links.end());
    }
    if (route.empty()) {
      made.children.blocked.push_back({problem.name(i), demand, why_blocked(topology, demand)});
      continue;
    }
    made.children.lsps.add(problem.name(i), demand.rate);
    made.children.lsps.add_route(route);
    made.rides.push_back(std::move(rides));
  }
  return made;
}

std::optional<ParentMesh> parent_mesh(const Chosen<LabelMethod>& method) {
  const Settings& settings = method.settings;
  if (!settings.declares("core")) return std::nullopt;
  settings.at_most_one_of({"access", "core"});
  if (settings.given("core") != settings.given("bandwidth"))
    throw InputError("hlsp takes core and bandwidth together", "write hlsp:core=6,bandwidth=48, for example");
  if (!settings.given("core")) return std::nullopt;
  return ParentMesh{settings.count("core"), settings.real("bandwidth")};
}

}  // namespace coppice
