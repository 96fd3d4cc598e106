#include "multicast/redundant/redundant_trees.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <list>
#include <queue>
#include <utility>

#include "multicast/redundant/blocks.hpp"

namespace coppice {
namespace {

/// Each block's routers but its root, in an order that takes insertions and compares in constant time. Only
/// one block has a given router as other than its root.
class Lines {
 public:
  Lines(std::size_t blocks, std::size_t routers) : lines_(blocks), places_(routers), keys_(routers) {}

  [[nodiscard]] bool holds(RouterId router) const { return keys_[router] != 0; }
  [[nodiscard]] bool is_before(RouterId a, RouterId b) const { return keys_[a] < keys_[b]; }

  void insert_first(std::uint32_t block, std::span<const RouterId> routers) {
    insert(lines_[block], lines_[block].begin(), routers);
  }
  void insert_before(std::uint32_t block, RouterId other, std::span<const RouterId> routers) {
    insert(lines_[block], places_[other], routers);
  }
  void insert_after(std::uint32_t block, RouterId other, std::span<const RouterId> routers) {
    insert(lines_[block], std::next(places_[other]), routers);
  }

 private:
  using Line = std::list<RouterId>;

  /// The newcomers share the gap between their neighbours' keys. If it is used up, all get new keys.
  void insert(Line& line, Line::iterator last, std::span<const RouterId> routers) {
    const auto first = line.insert(last, routers.begin(), routers.end());
    const std::uint64_t low = first == line.begin() ? 0 : keys_[*std::prev(first)];
    const std::uint64_t high = last == line.end() ? UINT64_MAX : keys_[*last];
    const std::uint64_t step = (high - low) / (routers.size() + 1);
    step > 0 ? number(first, last, low, step)
             : number(line.begin(), line.end(), 0, UINT64_MAX / (line.size() + 1));
  }
  void number(Line::iterator first, Line::iterator last, std::uint64_t key, std::uint64_t step) {
    for (; first != last; ++first) {
      places_[*first] = first;
      keys_[*first] = key += step;
    }
  }

  std::vector<Line> lines_;
  PerRouter<Line::iterator> places_;
  PerRouter<std::uint64_t> keys_;  ///< 0 until a router is placed.
};

/// Which of the two trees may take each link between routers that forward.
class Orientation {
 public:
  Orientation(const Routes& routes, RouterId source)
      : topology_(routes.topology()),
        blocks_(find_blocks(routes, source)),
        lines_(blocks_.all.size(), topology_.router_count()),
        closing_(topology_.link_count()),
        costs_(topology_.router_count(), kFar),
        into_(topology_.router_count()) {
    // Breadth first, so that a parent still comes before a child that costs no more.
    std::vector<PathTree::Step> nearest_first = routes.from(source)->steps;
    std::ranges::stable_sort(nearest_first, {}, &PathTree::Step::cost);
    for (const PathTree::Step& step : std::span(nearest_first).subspan(1)) {
      if (topology_.forwards(step.router) && !lines_.holds(step.router)) place(step.link);
    }
  }

  [[nodiscard]] PerLink<bool> closed_to(bool rising) const {
    PerLink<bool> closed(topology_.link_count(), true);
    for (const LinkId link : topology_.links()) {
      if (blocks_.of[link] == Blocks::kNone) continue;
      const Blocks::Block& block = blocks_.all[blocks_.of[link]];
      const RouterId from = topology_.tail(link);
      const RouterId to = topology_.head(link);
      if (to == block.root) continue;
      const bool rises = from == block.root ? !closing_[link] : lines_.is_before(from, to);
      closed[link] = !block.is_bridge && rises != rising;
    }
    return closed;
  }

 private:
  static constexpr Cost kFar = std::numeric_limits<Cost>::max();

  /// Places the ear that starts with this link, from a placed router to one that is not.
  void place(LinkId first) {
    const std::uint32_t block = blocks_.of[first];
    const auto [root, is_bridge] = blocks_.all[block];
    if (is_bridge) return;
    const RouterId parent = topology_.tail(first);
    const LinkId last = find_ear(first);
    const RouterId end = topology_.head(last);
    std::vector<RouterId> ear;
    for (LinkId link = last; link != first; link = into_[ear.back()]) ear.push_back(topology_.tail(link));
    if (parent != root && end != root && lines_.is_before(end, parent))
      return lines_.insert_before(block, parent, ear);
    std::ranges::reverse(ear);
    parent == root ? lines_.insert_first(block, ear) : lines_.insert_after(block, parent, ear);
    if (end == root) closing_[reverse(last)] = true;
  }

  /// Returns the last link of the shortest way on to a placed router; `into_` has the others. There is one,
  /// since the block is 2-connected.
  LinkId find_ear(LinkId first) {
    const std::uint32_t block = blocks_.of[first];
    const RouterId root = blocks_.all[block].root;
    const RouterId avoided = topology_.tail(first) == root ? kNoRouter : topology_.tail(first);
    using Item = std::pair<Cost, RouterId>;
    std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
    std::vector<RouterId> touched;
    const auto reach = [&](LinkId link, Cost cost) {
      const RouterId router = topology_.head(link);
      if (cost >= costs_[router]) return;
      costs_[router] = cost;
      into_[router] = link;
      touched.push_back(router);
      queue.emplace(cost, router);
    };
    reach(first, 0);
    while (queue.top().second != root && !lines_.holds(queue.top().second)) {
      const auto [cost, router] = queue.top();
      queue.pop();
      if (cost > costs_[router]) continue;
      for (const LinkId link : topology_.ports(router)) {
        if (blocks_.of[link] == block && link != reverse(first) && topology_.head(link) != avoided)
          reach(link, cost + topology_.cost(link));
      }
    }
    for (const RouterId router : touched) costs_[router] = kFar;
    return into_[queue.top().second];
  }

  const Topology& topology_;
  Blocks blocks_;
  Lines lines_;
  PerLink<bool> closing_;  ///< Leaves a root's far end.
  PerRouter<Cost> costs_;
  PerRouter<LinkId> into_;
};

/// Gives each router that does not forward its last link on both trees.
class Uplinks {
 public:
  Uplinks(const Routes& routes, const std::array<PathTree, 2>& trees)
      : routes_(routes),
        topology_(routes.topology()),
        trees_(trees),
        rising_into_(topology_.router_count(), kNoLink) {}

  /// The pair whose routes share least, and then are shortest. kNoLink twice if the router is out of reach.
  std::array<LinkId, 2> choose(RouterId router) {
    usable_.clear();
    for (const LinkId link : topology_.links_into(router)) {
      if (routes_.is_open(link) && trees_[0].reaches(topology_.tail(link))) usable_.push_back(link);
    }
    if (usable_.size() == 1) return {usable_[0], usable_[0]};
    std::array best{kNoLink, kNoLink};
    std::pair<std::size_t, Cost> least{SIZE_MAX, 0};
    for (const LinkId rising : usable_) {
      each_link(0, rising, [&](LinkId link) { rising_into_[topology_.head(link)] = link; });
      for (const LinkId falling : usable_) {
        std::pair<std::size_t, Cost> score{0, cost(0, rising) + cost(1, falling)};
        each_link(1, falling, [&](LinkId link) {
          const LinkId other = rising_into_[topology_.head(link)];
          score.first += (other != kNoLink ? 1U : 0U) + (other == link ? 1U : 0U);
        });
        if (score < least) std::tie(least, best) = std::pair(score, std::array{rising, falling});
      }
      each_link(0, rising, [&](LinkId link) { rising_into_[topology_.head(link)] = kNoLink; });
    }
    return best;
  }

 private:
  [[nodiscard]] Cost cost(std::size_t tree, LinkId last) const {
    return trees_[tree].at(topology_.tail(last)).cost + topology_.cost(last);
  }
  template <class Visit>
  void each_link(std::size_t tree, LinkId last, Visit visit) const {
    for (LinkId link = last; link != kNoLink; link = trees_[tree].at(topology_.tail(link)).link) visit(link);
  }

  const Routes& routes_;
  const Topology& topology_;
  const std::array<PathTree, 2>& trees_;
  PerRouter<LinkId> rising_into_;  ///< Along the rising route that is being tried.
  std::vector<LinkId> usable_;
};

}  // namespace

std::array<PathTree, 2> redundant_trees(const Routes& routes, RouterId source) {
  const Topology& topology = routes.topology();
  const Orientation orientation(routes, source);
  const std::array cores{shortest_paths(topology, source, orientation.closed_to(true)),
                         shortest_paths(topology, source, orientation.closed_to(false))};
  std::array<std::vector<LinkId>, 2> links;
  Uplinks uplinks(routes, cores);
  for (const RouterId router : topology.routers()) {
    if (router == source) continue;
    const std::array into = cores[0].reaches(router)
                                ? std::array{cores[0].at(router).link, cores[1].at(router).link}
                                : uplinks.choose(router);
    if (into[0] == kNoLink) continue;
    links[0].push_back(into[0]);
    links[1].push_back(into[1]);
  }
  return {paths_along(topology, source, links[0]), paths_along(topology, source, links[1])};
}

}  // namespace coppice
