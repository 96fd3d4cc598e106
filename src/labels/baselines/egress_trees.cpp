// The traffic to one egress is taken as a single flow, which forgets whose it was on each link. A tree is
// grown over the links that have flow left, the fullest first, and takes all that it can: the thesis's
// TreeFlow. That empties a link or serves everyone, so an egress has at most a tree for each link. Flow that
// only went round in a circle is left over, and dropped.
//
// The bound of routers + links trees for all egresses together is not guaranteed. The thesis prints
// TreeFlow alone, for one given tree, and no step that limits the number of trees.
#include "labels/baselines/egress_trees.hpp"

#include <algorithm>
#include <queue>
#include <unordered_set>

#include "network/simple_paths.hpp"

namespace coppice {
namespace {

/// Less than this share of an egress's traffic is an error of rounding.
constexpr double kRounding = 1e-12;

struct Piece {
  std::size_t lsp;
  double rate;
  Path route;
};

class Peeler {
 public:
  Peeler(const Topology& topology, const Lsps& lsps, RouterId egress, const std::vector<std::size_t>& members)
      : topology_(topology), egress_(egress), flow_(topology.link_count()) {
    for (const std::size_t lsp : members) {
      waiting_.push_back({lsp, lsps.rate(lsp), {lsps.route(lsp).begin(), lsps.route(lsp).end()}});
      for (const LinkId link : lsps.route(lsp)) flow_[link] += lsps.rate(lsp);
      noise_ += kRounding * lsps.rate(lsp);
    }
  }

  void peel(std::vector<Piece>& pieces) {
    while (!waiting_.empty()) {
      const PerRouter<LinkId> tree = fullest_tree();
      for (Piece& rest : waiting_) {
        Piece piece = take(tree, rest);
        rest.rate -= piece.rate;
        if (piece.rate > 0) pieces.push_back(std::move(piece));
      }
      std::erase_if(waiting_, [](const Piece& rest) { return rest.rate == 0; });
    }
  }

 private:
  /// Each router's way out, or kNoLink.
  [[nodiscard]] PerRouter<LinkId> fullest_tree() const {
    PerRouter<LinkId> tree(topology_.router_count(), kNoLink);
    std::priority_queue<std::pair<double, LinkId>> offers;
    const auto reach = [&](RouterId router) {
      for (const LinkId link : topology_.links_into(router)) {
        if (flow_[link] > noise_) offers.emplace(flow_[link], link);
      }
    };
    reach(egress_);
    while (!offers.empty()) {
      const LinkId link = offers.top().second;
      offers.pop();
      if (tree[topology_.tail(link)] != kNoLink) continue;
      tree[topology_.tail(link)] = link;
      reach(topology_.tail(link));
    }
    return tree;
  }

  /// As much of an LSP as the tree still has flow for.
  Piece take(const PerRouter<LinkId>& tree, const Piece& rest) {
    const RouterId ingress = topology_.tail(rest.route.front());
    if (tree[ingress] == kNoLink) return rest;  // Its rate is lost in the rounding of the others'.
    Piece piece{rest.lsp, rest.rate, {}};
    for (RouterId at = ingress; at != egress_; at = topology_.head(tree[at])) {
      piece.route.push_back(tree[at]);
      piece.rate = std::min(piece.rate, flow_[tree[at]]);
    }
    if (piece.rate <= noise_) return {rest.lsp, rest.rate <= noise_ ? rest.rate : 0, rest.route};
    if (rest.rate - piece.rate <= noise_) piece.rate = rest.rate;
    for (const LinkId link : piece.route) flow_[link] -= piece.rate;
    return piece;
  }

  const Topology& topology_;
  RouterId egress_;
  PerLink<double> flow_;
  double noise_ = 0;
  std::vector<Piece> waiting_;  ///< What is left of each LSP, with its old route.
};

}  // namespace

Lsps reroute_into_trees(const Topology& topology, const Lsps& lsps) {
  PerRouter<std::vector<std::size_t>> by_egress(topology.router_count());
  std::unordered_set<std::string> names;
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    names.insert(lsps.name(topology, lsp));
    if (lsps.route_count(lsp) == 1 && lsps.rate(lsp) > 0)
      by_egress[topology.head(lsps.route(lsp).back())].push_back(lsp);
  }
  std::vector<Piece> pieces;
  for (const RouterId egress : topology.routers()) {
    if (!by_egress[egress].empty()) Peeler(topology, lsps, egress, by_egress[egress]).peel(pieces);
  }
  std::ranges::stable_sort(pieces, {}, &Piece::lsp);

  Lsps rerouted;
  rerouted.rates_given = lsps.rates_given;
  auto piece = pieces.begin();
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    if (piece == pieces.end() || piece->lsp != lsp) rerouted.add_copy(lsps, lsp);
    for (std::size_t part = 1; piece != pieces.end() && piece->lsp == lsp; ++piece, ++part) {
      std::string name = lsps.name(topology, lsp);
      while (part > 1 && !names.insert(name).second) name += '#' + std::to_string(part);
      rerouted.add(std::move(name), piece->rate);
      rerouted.add_route(piece->route);
    }
  }
  return rerouted;
}

}  // namespace coppice
