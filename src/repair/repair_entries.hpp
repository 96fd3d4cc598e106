// The entries that repairs need and a plan's tables lack. None of them has a backup.
#pragma once
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "plan/sids.hpp"

namespace coppice {

/// Each function that returns a label sees to it that the router will have its entry.
class RepairEntries {
 public:
  RepairEntries(std::shared_ptr<const Routes> routes, const LabelTables& tables);

  [[nodiscard]] bool has_sids() const { return sids_.has_value(); }
  /// kNoRouter unless the label is a node SID at that router.
  [[nodiscard]] RouterId node_sid_target(RouterId router, Label label) const;

  /// At the link's tail: it sends on the link with the label `next`, or with none if that is 0.
  Label tunnel(LinkId link, Label next);
  Label node_sid(RouterId router, RouterId target);
  /// A plan's own adjacency SID is given a backup, so a link that `may_be_down` gets another entry.
  Label adjacency_sid(LinkId link, bool may_be_down);

  /// `tables` must hold the same labels as those given at first, and may be the same.
  void add_to(LabelTables& tables) &&;

 private:
  struct Added {
    Split ways;
    bool unicast;
  };

  void add_node_sids(RouterId target);

  std::shared_ptr<const Routes> routes_;
  const Topology& topology_;
  const LabelTables& tables_;
  std::optional<Sids> sids_;
  PerRouter<Label> first_free_;
  PerRouter<std::map<Label, Added>> added_;
  std::map<std::pair<LinkId, Label>, Label> tunnels_;
  /// For each target, the routers that a repair sends its node SID to, and that lack it.
  PerRouter<std::set<RouterId>> lacking_;
};

}  // namespace coppice
