// Most labelled trees are their source's shortest-path tree, which the meter has anyway as its yardstick. So
// it can go down that tree, looking up each label as a router would, and see that every entry has just the
// branches that the tree has. That takes no record of copies. At the first difference, the flow is left to
// the forwarder.
#pragma once
#include <cstdint>
#include <span>

#include "dataplane/shared_roots.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// Reusable, by one thread.
class IdealLabels {
 public:
  IdealLabels(const Plan& plan, const SharedRoots& roots) : plan_(plan), roots_(roots) {}

  /// Whether the flow is one packet with one label, and no other header.
  [[nodiscard]] bool may_follow(const Flow& flow) const;
  /// Whether that packet crosses just the links into `ranks`, once each and with one label, and is delivered
  /// once at each receiver that `paths` reach and nowhere else. `ranks` are the receivers' tree in `paths`.
  bool rides(const Flow& flow, const PathTree& paths, std::span<const std::uint32_t> ranks);

 private:
  /// The branches of an entry that are still to be accounted for.
  struct Unmatched {
    const Branch* next;
    const Branch* end;
  };

  const Plan& plan_;
  const SharedRoots& roots_;
  Buffer<Unmatched> unmatched_;  ///< By rank.
};

}  // namespace coppice
