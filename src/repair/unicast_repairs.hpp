// Ways round a failure, from the router that meets it to a *merge point*. A plan that has SIDs gets TI-LFA.
// Any other gets facility bypass (RFC 4090, sec. 3.2): one tunnel label, which is popped one hop early.
//
// A router knows only that its link is down, so a repair avoids all that may have failed with it: the links
// that share a risk with it and, under node protection, the next router. Where it cannot, it crosses such
// links by entries with no backup. So no repair sets off another before its merge point, and none loops.
#pragma once
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "plan/plan.hpp"
#include "repair/repair_entries.hpp"
#include "repair/ti_lfa.hpp"

namespace coppice {

class UnicastRepairs {
 public:
  /// The plan must have `parameters.protect` and the platform label space, and must outlive this.
  explicit UnicastRepairs(const Plan& plan);

  /// Turns to the loss of all these links, which leave one router. It is quickest router by router.
  ///
  /// Returns the number of *levels* of care. Level 0 avoids all that may have failed. The others give up the
  /// risks, or the next router, or both, in that order. There is none if no one failure takes all the links.
  std::size_t lose(std::span<const LinkId> ports);
  /// `merge` is another router than the one that repairs.
  bool reaches(RouterId merge, std::size_t level) { return detour(level).search.reaches(merge); }
  /// Along a shortest path of that level, which must reach it. The packet arrives with these labels used up.
  Way way_to(RouterId merge, std::size_t level);

  /// The entries that the ways need. Add them to the tables after the last call of `way_to`.
  RepairEntries& entries() { return entries_; }

 private:
  struct Detour {
    PathSearch search;
    RepairSpelling spelling{};
  };
  struct Loss {
    std::vector<Suspects> levels{};
    std::vector<std::optional<Detour>> detours{};  ///< For each level, once it is asked for.
  };

  [[nodiscard]] std::vector<Suspects> levels_for(std::span<const LinkId> ports) const;
  Detour& detour(std::size_t level);
  Way bypass(const PathSearch& search, RouterId merge);
  Way ti_lfa(Detour& along, RouterId merge);

  const Plan& plan_;
  const Topology& topology_;
  std::vector<std::vector<const Risk*>> risks_of_;  ///< For each of the network's links.
  RepairEntries entries_;
  IntactPaths intact_;
  RouterId router_ = kNoRouter;
  std::map<std::vector<LinkId>, Loss> losses_;  ///< Of that router.
  std::vector<LinkId> ports_;
  Loss* loss_ = nullptr;
  std::vector<RepairSegment> segments_;
};

}  // namespace coppice
