// The cheapest tree from a source to its receivers, by hops or by metric. That is NP-hard, so this finds a
// good tree and a lower bound, and ends when they meet or the work is done.
//
// Wong's dual ascent gives the bound. Each start then joins the nearest receiver again and again (Takahashi
// and Matsuyama): the first at true costs, and later ones at prices that lean towards the links that the
// ascent used up, and from the third on are shaken. Three moves improve the tree until none does:
//
// - Key-path exchange takes out a path between two forks or receivers, and joins the parts again.
// - Key-vertex removal does so for a fork and all the paths that meet at it.
// - Vertex insertion spans the tree's routers and one more.
//
// A tree that meets the bound has only used-up links, so leaning on them aims the starts at where an optimum
// is likely to lie, and shaking keeps them from all ending in one local optimum.
//
// Links are directed, so one-way links and metrics need no special case. Beyond those sources, a limit on
// stretch is kept by giving a receiver whose path is too long its shortest path. The bound ignores that
// limit, so it still holds, but may be out of reach. The constants are settings, not derived values: each
// says what it trades.
#include "multicast/trees/steiner_solver.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <ranges>

namespace coppice {
namespace {

/// Costs within this share of each other are equal, so that rounding in a sum never passes for a gain or a
/// gap.
constexpr double kRoundingMargin = 1e-12;
/// Enough off a link's price to win a tie, and too little to matter otherwise.
constexpr double kTieBreak = 1e-9;
/// A cut is used if it exceeds the smallest one waiting by at most one part in this many. A stricter order
/// tends to a higher bound, but finds more cuts only to put them back.
constexpr std::size_t kCutSlackParts = 4;
/// A link's price is its cost, plus the lean times what the ascent left of it. The second start leans so hard
/// that it keeps to used-up links where it can.
constexpr double kHardLean = 10;
/// Later starts draw the lean's logarithm between these: from hardly any lean to nearly the hard one.
constexpr double kLeastLogLean = -3;
constexpr double kMostLogLean = 2;
/// They also scale each price by a share of up to this, either way. More gives starts that differ more, and
/// need more mending.
constexpr double kMostShake = 0.6;
/// One start in this many discounts the best tree's links, to search near it. The others search afresh.
constexpr std::size_t kStartsForANearOne = 3;
/// A router with fewer links to the tree cannot become a fork, and key-path exchange finds mere detours.
constexpr std::ptrdiff_t kLinksOfAFork = 3;
/// Rough costs in links tried. They make the budget follow the running time.
constexpr std::size_t kWorkOfAHeapPop = 4;
constexpr std::size_t kRoutersClearedInAStep = 2;

}  // namespace

SteinerSolver::SteinerSolver(const Routes& routes, const SteinerGoal& goal)
    : routes_(routes),
      topology_(routes.topology()),
      goal_(goal),
      usual_cost_(topology_.link_count(), INFINITY),
      is_receiver_(topology_.router_count()),
      into_(topology_.router_count()),
      distance_(topology_.router_count()),
      joined_(topology_.router_count()),
      inside_(topology_.router_count()) {
  for (const LinkId link : topology_.links()) {
    if (routes.is_open(link)) usual_cost_[link] = goal.by_metric ? topology_.metric(link) : 1;
  }
}

void SteinerSolver::prepare(const Group& group, const PerLink<double>& costs) {
  root_ = group.source;
  shortest_ = routes_.from(root_);
  std::ranges::fill(is_receiver_, 0);
  receivers_.clear();
  for (const RouterId receiver : group.receivers) {
    if (!shortest_->reaches(receiver)) continue;
    receivers_.push_back(receiver);
    is_receiver_[receiver] = 1;
  }
  cost_ = costs;
  for (const LinkId link : topology_.links()) {
    const RouterId tail = topology_.tail(link);
    const RouterId head = topology_.head(link);
    if ((!topology_.forwards(tail) && tail != root_) ||
        (!topology_.forwards(head) && is_receiver_[head] == 0) || head == root_ ||
        usual_cost_[link] == INFINITY)
      cost_[link] = INFINITY;
  }
  work_ = 0;
}

/// Each receiver's cut is the links into the routers that reach it by used-up links. Any tree crosses every
/// such cut, so lowering a cut's links by their least cost raises the bound by as much. Small cuts go first.
double SteinerSolver::dual_ascent() {
  reduced_ = cost_;
  using Item = std::pair<std::size_t, RouterId>;
  std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
  PerRouter<std::uint8_t> active = is_receiver_;
  active[root_] = 1;
  for (const RouterId receiver : receivers_) queue.emplace(0, receiver);
  std::ranges::fill(inside_, 0);
  std::vector<RouterId> behind;
  std::vector<LinkId> cut;
  double bound = 0;
  while (!queue.empty()) {
    const RouterId receiver = queue.top().second;
    queue.pop();
    behind.assign(1, receiver);
    inside_[receiver] = 1;
    cut.clear();
    for (std::size_t i = 0; i < behind.size() && active[receiver] != 0; ++i) {
      for (const LinkId link : topology_.links_into(behind[i])) {
        const RouterId tail = topology_.tail(link);
        if (inside_[tail] != 0 || reduced_[link] == INFINITY) continue;
        if (reduced_[link] > 0) {
          cut.push_back(link);
          continue;
        }
        if (active[tail] != 0) active[receiver] = 0;
        inside_[tail] = 1;
        behind.push_back(tail);
      }
    }
    std::erase_if(cut, [&](LinkId link) { return inside_[topology_.tail(link)] != 0; });
    for (const RouterId router : behind) inside_[router] = 0;
    if (active[receiver] == 0) continue;
    if (queue.empty() || cut.size() <= queue.top().first + queue.top().first / kCutSlackParts) {
      const double least = reduced_[std::ranges::min(cut, {}, [&](LinkId link) { return reduced_[link]; })];
      for (const LinkId link : cut) reduced_[link] -= least;
      bound += least;
    }
    queue.emplace(cut.size(), receiver);
  }
  return bound;
}

void SteinerSolver::grow(bool spanning) {
  std::ranges::fill(distance_, INFINITY);
  std::ranges::fill(joined_, 0);
  work_ += topology_.router_count() / kRoutersClearedInAStep;
  const auto offer = [&](RouterId router, double distance) {
    distance_[router] = distance;
    heap_.emplace_back(distance, router);
    std::ranges::push_heap(heap_, std::greater<>());
  };
  heap_.clear();
  joined_[root_] = 1;
  offer(root_, 0);
  for (std::size_t left = receivers_.size(); left > 0;) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const auto [distance, router] = heap_.back();
    heap_.pop_back();
    if (distance > distance_[router]) continue;
    if (joined_[router] == 0 && (spanning || is_receiver_[router] != 0)) {
      left -= is_receiver_[router];
      distance_[router] = 0;
      for (RouterId at = router; joined_[at] == 0; at = topology_.tail(into_[at])) {
        joined_[at] = 1;
        if (distance_[at] > 0) offer(at, 0);
      }
    }
    work_ += kWorkOfAHeapPop + topology_.ports(router).size();
    for (const LinkId link : topology_.ports(router)) {
      const RouterId next = topology_.head(link);
      if (distance_[router] + price_[link] >= distance_[next] || (spanning && inside_[next] == 0)) continue;
      into_[next] = link;
      offer(next, distance_[router] + price_[link]);
    }
  }
}

SteinerTree SteinerSolver::harvest() {
  SteinerTree tree;
  do {
    tree = {};
    std::ranges::fill(joined_, 0);
    joined_[root_] = 1;
    for (const RouterId receiver : receivers_) {
      const auto known = static_cast<std::ptrdiff_t>(tree.links.size());
      for (RouterId at = receiver; joined_[at] == 0; at = topology_.tail(into_[at])) {
        joined_[at] = 1;
        tree.links.push_back(into_[at]);
        tree.cost += cost_[into_[at]];
      }
      std::reverse(tree.links.begin() + known, tree.links.end());
    }
  } while (goal_.stretch && mend_stretch(tree.links));
  return tree;
}

/// Gives the first receiver whose path is too long its shortest path. False if there is none.
bool SteinerSolver::mend_stretch(const std::vector<LinkId>& links) {
  PerRouter<std::pair<double, std::uint32_t>> way(topology_.router_count());
  work_ += links.size();
  for (const LinkId link : links) {
    const RouterId router = topology_.head(link);
    const auto [cost, hops] = way[topology_.tail(link)];
    way[router] = {cost + static_cast<double>(topology_.cost(link)), hops + 1};
    if (is_receiver_[router] == 0 ||
        keeps_stretch(shortest_->at(router).stretch(way[router].first, hops + 1), goal_.stretch))
      continue;
    for (const PathTree::Step* step = &shortest_->at(router); step->hops > 0;
         step = &shortest_->steps[step->parent])
      into_[step->router] = step->link;
    return true;
  }
  return false;
}

bool SteinerSolver::is_done(const SteinerTree& tree) const {
  return work_ > budget_ || tree.cost <= bound_ * (1 + kRoundingMargin);
}

bool SteinerSolver::improves(SteinerTree& tree) {
  SteinerTree found = harvest();
  if (found.cost >= tree.cost * (1 - kRoundingMargin)) return false;
  tree = std::move(found);
  return true;
}

void SteinerSolver::mark_inside(const SteinerTree& tree) {
  std::ranges::fill(inside_, 0);
  inside_[root_] = 1;
  for (const LinkId link : tree.links) inside_[topology_.head(link)] = 1;
}

/// The cheapest way to span the tree's routers and one more, whose links win ties.
bool SteinerSolver::respan(SteinerTree& tree, RouterId extra) {
  mark_inside(tree);
  inside_[extra] = 1;
  price_ = cost_;
  for (const LinkId link : topology_.ports(extra)) price_[link] *= 1 - kTieBreak;
  for (const LinkId link : topology_.links_into(extra)) price_[link] *= 1 - kTieBreak;
  grow(true);
  return improves(tree);
}

bool SteinerSolver::insert_vertices(SteinerTree& tree) {
  bool improved = false;
  mark_inside(tree);
  for (const RouterId router : topology_.routers()) {
    if (is_done(tree)) break;
    const auto touches = [&](LinkId link) {
      return inside_[topology_.head(link)] != 0 && (cost_[link] != INFINITY || topology_.head(link) == root_);
    };
    if (inside_[router] != 0 || std::ranges::count_if(topology_.ports(router), touches) < kLinksOfAFork)
      continue;
    improved = respan(tree, router) || improved;
    mark_inside(tree);
  }
  return improved;
}

/// A key vertex is a receiver or a fork, and a key path joins two. This takes out the key path above each key
/// vertex, with those below it too if it is only a fork, and grows the tree again with the rest free of
/// charge.
bool SteinerSolver::exchange_key_paths(SteinerTree& tree) {
  bool improved = false;
  PerRouter<std::uint32_t> children;
  PerRouter<RouterId> key_above(topology_.router_count());
  PerRouter<RouterId> key_below(topology_.router_count());
  const auto is_key = [&](RouterId router) {
    return router == root_ || is_receiver_[router] != 0 || children[router] > 1;
  };
  const auto survey = [&] {
    children = PerRouter<std::uint32_t>(topology_.router_count());
    for (const LinkId link : tree.links) ++children[topology_.tail(link)];
    for (const LinkId link : tree.links) {
      const RouterId tail = topology_.tail(link);
      key_above[topology_.head(link)] = is_key(tail) ? tail : key_above[tail];
    }
    for (const LinkId link : std::views::reverse(tree.links)) {
      const RouterId head = topology_.head(link);
      if (is_key(head)) key_below[head] = head;
      key_below[topology_.tail(link)] = key_below[head];
    }
  };
  survey();
  for (std::size_t move = 0; move < 2 * tree.links.size() && !is_done(tree); ++move) {
    const LinkId last = tree.links[move / 2];
    const RouterId key = topology_.head(last);
    const bool whole_fork = move % 2 == 1;
    if (!is_key(key) || (whole_fork && is_receiver_[key] != 0)) continue;
    const auto cheaper = [&](LinkId link) { return cost_[link] < cost_[last]; };
    if (children[key] == 0 && is_key(topology_.tail(last)) &&
        std::ranges::none_of(topology_.links_into(key), cheaper))
      continue;
    price_ = cost_;
    for (const LinkId link : tree.links) {
      const RouterId head = topology_.head(link);
      if (key_below[head] == key || (whole_fork && key_above[head] == key)) continue;
      price_[link] = 0;
      if (cost_[reverse(link)] != INFINITY) price_[reverse(link)] = 0;
    }
    grow(false);
    if (!improves(tree)) continue;
    improved = true;
    survey();
  }
  return improved;
}

void SteinerSolver::descend(SteinerTree& tree) {
  if (!is_done(tree)) respan(tree, root_);
  while (!is_done(tree) && (exchange_key_paths(tree) || insert_vertices(tree))) {
  }
}

/// Takes the shortest paths among the tree's own routers, if that costs no more. By hops it never does.
void SteinerSolver::flatten(SteinerTree& tree) {
  mark_inside(tree);
  PerLink<bool> closed(topology_.link_count());
  for (const LinkId link : topology_.links())
    closed[link] = cost_[link] == INFINITY || inside_[topology_.head(link)] == 0;
  for (const PathTree::Step& step : shortest_paths(topology_, root_, closed).steps)
    into_[step.router] = step.link;
  SteinerTree flat = harvest();
  if (flat.cost <= tree.cost) tree = std::move(flat);
}

SteinerTree SteinerSolver::solve(const Group& group, std::size_t work, Random random) {
  prepare(group, usual_cost_);
  return search(work, random, INFINITY);
}

SteinerTree SteinerSolver::solve_at(const Group& group, const PerLink<double>& prices, std::size_t work,
                                    Random random, double useless) {
  prepare(group, prices);
  return search(work, random, useless);
}

std::vector<LinkId> SteinerSolver::grow_at(const Group& group, const PerLink<double>& prices) {
  prepare(group, prices);
  price_ = cost_;
  grow(false);
  return harvest().links;
}

double SteinerSolver::bound(const Group& group) {
  prepare(group, usual_cost_);
  return dual_ascent();
}

SteinerTree SteinerSolver::search(std::size_t work, Random random, double useless) {
  budget_ = work;
  for (const PathTree::Step& step : shortest_->steps) into_[step.router] = step.link;
  SteinerTree best = harvest();
  const double shortest_paths_cost = best.cost;
  bound_ = dual_ascent();
  for (std::size_t start = 0; start == 0 ? std::min(best.cost, useless) > bound_ : !is_done(best); ++start) {
    const double lean = start == 0   ? 0
                        : start == 1 ? kHardLean
                                     : std::exp(random.between(kLeastLogLean, kMostLogLean));
    const double shake = start < 2 ? 0 : random.between(0, kMostShake);
    price_ = cost_;
    for (const LinkId link : topology_.links()) {
      if (cost_[link] != INFINITY)
        price_[link] = (cost_[link] + lean * reduced_[link]) * (1 + shake * random.between(-1, 1));
    }
    if (start % kStartsForANearOne == kStartsForANearOne - 1) {
      for (const LinkId link : best.links) price_[link] *= random.unit();
    }
    work_ += topology_.link_count();
    grow(false);
    SteinerTree tree = harvest();
    descend(tree);
    if (tree.cost < best.cost * (1 - kRoundingMargin)) best = std::move(tree);
  }
  if (best.cost < shortest_paths_cost) flatten(best);
  best.bound = bound_ >= best.cost * (1 - kRoundingMargin) ? best.cost : bound_;
  return best;
}

}  // namespace coppice
