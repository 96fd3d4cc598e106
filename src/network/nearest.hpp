// Searches that stop as soon as they have an answer, and keep their memory from one call to the next. They
// suit planners that make thousands of short ones.
#pragma once
#include <span>
#include <tuple>
#include <vector>

#include "network/simple_paths.hpp"

namespace coppice {

class NearestSearch {
 public:
  explicit NearestSearch(const Topology& topology)
      : topology_(topology), labels_(topology.router_count()), wanted_(topology.router_count()) {}

  /// The path that `shortest_paths` would give over the links that are not closed. False if there is none.
  bool path(RouterId from, RouterId to, const PerLink<bool>& closed, Path& links);

  /// Takahashi and Matsuyama's Steiner tree: join the nearest receiver to the tree, again and again. Each
  /// link comes after the one into its tail. Receivers that no path reaches are left out.
  std::vector<LinkId> join_nearest(RouterId root, std::span<const RouterId> receivers);

 private:
  using Distance = std::pair<Cost, std::uint32_t>;  ///< With hops.
  struct Label {
    Distance distance{INT64_MAX, 0};
    LinkId link = kNoLink;
  };

  void start(RouterId router);
  void offer(RouterId router, Distance distance, LinkId link);
  /// kNoRouter when none is left.
  RouterId next();
  [[nodiscard]] Distance beyond(RouterId router, LinkId link) const {
    return {labels_[router].distance.first + topology_.cost(link), labels_[router].distance.second + 1};
  }

  const Topology& topology_;
  PerRouter<Label> labels_;
  PerRouter<bool> wanted_;
  std::vector<RouterId> touched_;
  std::vector<std::pair<Distance, RouterId>> heap_;
};

}  // namespace coppice
