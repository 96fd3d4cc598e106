// TI-LFA (RFC 9855): a repair's path in the fewest SIDs. A node SID spells a stretch only if none of its
// splits takes a link that may be down, since the routers on the way have not yet heard of the failure.
#pragma once
#include <memory>
#include <vector>

#include "repair/path_search.hpp"

namespace coppice {

/// Distances before any failure.
class IntactPaths {
 public:
  explicit IntactPaths(const Routes& routes) : routes_(routes), searches_(routes.topology().router_count()) {}

  /// Whether every shortest path from one router to another, which it must reach, avoids the suspects.
  bool avoid(RouterId from, RouterId to, const Suspects& suspects);

 private:
  PathSearch& search_from(RouterId router);

  const Routes& routes_;
  PerRouter<std::unique_ptr<PathSearch>> searches_;
  std::size_t held_ = 0;
};

struct RepairSegment {
  RouterId from;
  RouterId to;
  LinkId link;  ///< Of an adjacency segment. A node segment has none.
};

/// Spells the shortest paths of one search.
class RepairSpelling {
 public:
  /// Returns the first link, which needs no label, and leaves the segments after it in `segments`. The search
  /// must have reached `target`. It and the suspects must be the same at each call.
  LinkId spell(const Topology& topology, const PathSearch& search, const Suspects& suspects,
               IntactPaths& intact, RouterId target, std::vector<RepairSegment>& segments);

 private:
  /// How the path to a router ends.
  struct Ending {
    std::uint32_t segments = UINT32_MAX;
    RouterId from = kNoRouter;  ///< Where the last segment starts, if there is one.
    LinkId link = kNoLink;      ///< Of that segment, or else the path's only link.
  };

  PerRouter<Ending> endings_;
  std::size_t spelt_ = 1;  ///< A position in the search's order.
};

}  // namespace coppice
