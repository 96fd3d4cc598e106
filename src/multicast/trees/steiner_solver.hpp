// Near-minimum Steiner trees, with a lower bound.
#pragma once
#include <optional>
#include <vector>

#include "demand/group.hpp"
#include "network/routes.hpp"
#include "support/random.hpp"

namespace coppice {

struct SteinerGoal {
  bool by_metric = false;           ///< Or else by hops.
  std::optional<double> stretch{};  ///< No receiver's path may be longer than this times its shortest.
  /// Tells a forest that `auto` routed from one with the same goal. The solver ignores it.
  bool routed = false;
  auto operator<=>(const SteinerGoal&) const = default;
};

struct SteinerTree {
  std::vector<LinkId> links;  ///< Each after the one into its tail.
  double cost = 0;
  double bound = 0;
};

/// Reusable, by one thread.
class SteinerSolver {
 public:
  SteinerSolver(const Routes& routes, const SteinerGoal& goal);

  /// Never worse than the shortest-path tree, which it keeps unless that is beaten. `work` counts links
  /// tried.
  SteinerTree solve(const Group& group, std::size_t work, Random random);
  /// The same at these prices, none of them negative or infinite. It gives up on a tree once the bound shows
  /// that none costs less than `useless`.
  SteinerTree solve_at(const Group& group, const PerLink<double>& prices, std::size_t work, Random random,
                       double useless);
  /// Only joins the nearest receiver again and again, which is much quicker.
  std::vector<LinkId> grow_at(const Group& group, const PerLink<double>& prices);
  /// No tree costs less.
  double bound(const Group& group);

 private:
  void prepare(const Group& group, const PerLink<double>& costs);
  SteinerTree search(std::size_t work, Random random, double useless);
  double dual_ascent();

  /// Fills `into_` with a tree to the receivers, or to every router that is `inside_` and through no other.
  void grow(bool spanning);
  /// Prunes `into_` to the receivers, mends any path that is too long, and returns the tree.
  SteinerTree harvest();
  bool mend_stretch(const std::vector<LinkId>& links);
  /// Whether the tree in `into_` is cheaper, and so has replaced `tree`.
  bool improves(SteinerTree& tree);

  void descend(SteinerTree& tree);
  bool respan(SteinerTree& tree, RouterId extra);
  bool exchange_key_paths(SteinerTree& tree);
  bool insert_vertices(SteinerTree& tree);
  void flatten(SteinerTree& tree);
  void mark_inside(const SteinerTree& tree);
  [[nodiscard]] bool is_done(const SteinerTree& tree) const;

  const Routes& routes_;
  const Topology& topology_;
  SteinerGoal goal_;
  PerLink<double> usual_cost_;

  RouterId root_{};
  std::shared_ptr<const PathTree> shortest_;
  std::vector<RouterId> receivers_;
  PerRouter<std::uint8_t> is_receiver_;
  PerLink<double> cost_;  ///< Infinite on a link that this group cannot use.
  PerLink<double> reduced_;
  double bound_ = 0;
  std::size_t work_ = 0;
  std::size_t budget_ = 0;

  PerLink<double> price_;
  PerRouter<LinkId> into_;
  PerRouter<double> distance_;
  PerRouter<std::uint8_t> joined_;
  PerRouter<std::uint8_t> inside_;
  std::vector<std::pair<double, RouterId>> heap_;
};

}  // namespace coppice
