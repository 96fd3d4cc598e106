// Starts from the shortest-path tree, and relieves each visit that has more than two children: by hanging a
// child elsewhere, or else by sending the light to a neighbour and back.
#include <algorithm>
#include <ranges>
#include <tuple>

#include "lighttree/trees.hpp"
#include "network/tree.hpp"

namespace coppice {
namespace {

class Binarizer {
 public:
  Binarizer(const Topology& topology, const Visits& visits)
      : topology_(topology), used_(topology.link_count()), visits_of_(topology.router_count()) {
    for (const Visit& visit : visits) add(visit, false);
  }

  std::optional<Visits> run() {
    while (const auto crowded = nearest_crowded()) {
      if (!move_child(*crowded) && !make_round_trip(*crowded)) return std::nullopt;
    }
    Visits visits;
    for (const Node& node : nodes_) visits.push_back(node.visit);
    return depth_first(visits);
  }

 private:
  struct Node {
    Visit visit;
    bool is_return;
    std::vector<std::uint32_t> children{};
    Cost distance = 0;
    Cost farthest = 0;  ///< Of its subtree.
  };

  std::uint32_t add(const Visit& visit, bool is_return) {
    const std::uint32_t at = narrow(nodes_.size());
    nodes_.push_back({visit, is_return});
    visits_of_[visit.router].push_back(at);
    if (at > 0) {
      nodes_[visit.parent].children.push_back(at);
      used_[visit.link] = true;
    }
    return at;
  }

  void hang(std::uint32_t child, std::uint32_t parent, LinkId link) {
    Visit& visit = nodes_[child].visit;
    std::erase(nodes_[visit.parent].children, child);
    used_[visit.link] = false;
    visit = {visit.router, link, parent};
    nodes_[parent].children.push_back(child);
    used_[link] = true;
  }

  /// Also brings the distances up to date.
  std::optional<std::uint32_t> nearest_crowded() {
    std::optional<std::uint32_t> nearest;
    order_ = {0};
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::uint32_t at = order_[i];
      Node& node = nodes_[at];
      if (at > 0) node.distance = nodes_[node.visit.parent].distance + topology_.cost(node.visit.link);
      node.farthest = node.distance;
      order_.insert(order_.end(), node.children.begin(), node.children.end());
      if (node.children.size() > 2 && (!nearest || rank(at) < rank(*nearest))) nearest = at;
    }
    for (const std::uint32_t at : std::views::reverse(order_)) {
      Cost& above = nodes_[nodes_[at].visit.parent].farthest;
      above = std::max(above, nodes_[at].farthest);
    }
    return nearest;
  }

  [[nodiscard]] RouterId router(std::uint32_t at) const { return nodes_[at].visit.router; }
  [[nodiscard]] std::pair<Cost, RouterId> rank(std::uint32_t at) const {
    return {nodes_[at].distance, router(at)};
  }

  [[nodiscard]] bool is_below(std::uint32_t at, std::uint32_t top) const {
    while (at != top && at != 0) at = nodes_[at].visit.parent;
    return at == top;
  }

  bool move_child(std::uint32_t crowded) {
    using Move = std::tuple<std::size_t, Cost, RouterId, RouterId, std::uint32_t, std::uint32_t, LinkId>;
    std::optional<Move> best;
    for (const std::uint32_t child : nodes_[crowded].children) {
      if (nodes_[child].is_return) continue;
      for (const LinkId link : topology_.links_into(router(child))) {
        if (used_[link]) continue;
        for (const std::uint32_t host : visits_of_[topology_.tail(link)]) {
          if (host > 0 && !topology_.forwards(router(host))) continue;
          const Move move{nodes_[host].children.size(),
                          nodes_[host].distance + topology_.cost(link),
                          router(child),
                          router(host),
                          child,
                          host,
                          link};
          if (nodes_[host].children.size() < 2 && (!best || move < *best) && !is_below(host, child))
            best = move;
        }
      }
    }
    if (best) hang(std::get<4>(*best), std::get<5>(*best), std::get<6>(*best));
    return best.has_value();
  }

  bool make_round_trip(std::uint32_t crowded) {
    using Trip = std::tuple<bool, std::pair<Cost, RouterId>, Cost, LinkId, std::uint32_t>;
    std::optional<Trip> best;
    std::vector<std::uint32_t> others = nodes_[crowded].children;
    for (const std::uint32_t child : others) {
      if (!topology_.forwards(router(child)) || !topology_.forwards(router(crowded))) continue;
      for (const LinkId link : topology_.links_between(router(child), router(crowded))) {
        const Trip trip{nodes_[child].children.size() >= 2, rank(child), topology_.cost(link), link, child};
        if (!used_[link] && (!best || trip < *best)) best = trip;
      }
    }
    if (!best) return false;
    const std::uint32_t turn = std::get<4>(*best);
    std::erase(others, turn);
    others.erase(std::ranges::min_element(
        others, {}, [&](std::uint32_t at) { return std::pair(-nodes_[at].farthest, router(at)); }));
    const std::uint32_t again = add({router(crowded), std::get<3>(*best), turn}, true);
    for (const std::uint32_t child : others) hang(child, again, nodes_[child].visit.link);
    return true;
  }

  const Topology& topology_;
  std::vector<Node> nodes_;
  PerLink<bool> used_;
  PerRouter<std::vector<std::uint32_t>> visits_of_;
  std::vector<std::uint32_t> order_;
};

}  // namespace

Visits shortest_path_tree(const Routes& routes, const Group& group) {
  Tree tree;
  tree.prune(*routes.from(group.source), group.receivers);
  Visits visits;
  for (const Tree::Node& node : tree.nodes()) visits.push_back({node.router, node.link, node.parent});
  return depth_first(visits);
}

std::optional<Visits> binary_tree(const Routes& routes, const Group& group) {
  return Binarizer(routes.topology(), shortest_path_tree(routes, group)).run();
}

}  // namespace coppice
