// Paths that repeat no router, in order of cost (Yen's algorithm).
#pragma once
#include <set>
#include <tuple>
#include <vector>

#include "network/paths.hpp"

namespace coppice {

using Path = std::vector<LinkId>;

/// Finds each path only when it is first asked for.
class PathRanking {
 public:
  PathRanking(const Topology& topology, RouterId source, RouterId target);

  /// Finds up to `count` paths in all, and returns those found so far.
  const std::vector<Path>& first(std::size_t count);

 private:
  void offer(Path path, const PathTree& onward);
  void branch_from_last();

  const Topology& topology_;
  RouterId target_;
  std::vector<Path> found_;
  std::size_t branched_ = 0;
  std::set<std::tuple<Cost, std::size_t, Path>> waiting_;
};

}  // namespace coppice
