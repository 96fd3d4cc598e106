#include "dataplane/short_cuts/ideal_labels.hpp"

#include <algorithm>

namespace coppice {

bool IdealLabels::may_follow(const Flow& flow) const {
  if (plan_.kind != Plan::Kind::kMulticast || flow.packets().size() != 1 || flow.copies != 1) return false;
  const Packet& packet = flow.packets().front();
  return packet.kind == HeaderKind::kNone && packet.header.size() == 0 && !packet.label &&
         !packet.branches.items().empty();
}

bool IdealLabels::rides(const Flow& flow, const PathTree& paths, std::span<const std::uint32_t> ranks) {
  if (ranks.empty() || paths.steps[ranks.back()].hops > kMostLabelHops) return false;
  const PathTree::Step* const steps = paths.steps.data();
  const LabelTables& tables = plan_.tables->labels;
  Unmatched* const unmatched = unmatched_.room(paths.steps.size());
  const std::span<const Branch> ingress = flow.packets().front().branches.items();
  unmatched[0] = {ingress.data(), ingress.data() + ingress.size()};
  std::size_t branches = ingress.size();
  for (const std::uint32_t rank : ranks) {
    const PathTree::Step& step = steps[rank];
    Unmatched& parent = unmatched[step.parent];
    if (parent.next == parent.end) return false;
    const Branch branch = *parent.next++;
    if (branch.link != step.link || !branch.swaps()) return false;
    const LabelTable& table = tables.at(step.router, step.link);
    const std::size_t position = table.position_of(branch.packed_push);
    if (position == table.size()) return false;
    const Entry entry = table.next_entry_at(position);
    if (entry.unicast) return false;
    unmatched[rank] = {entry.branches.data(), entry.branches.data() + entry.branches.size()};
    branches += entry.branches.size();
  }
  std::size_t deliveries = 0;
  for (const RouterId receiver : flow.group.receivers) {
    if (!paths.reaches(receiver)) continue;
    Unmatched& own = unmatched[paths.rank[receiver]];
    if (own.next == own.end || own.next->link != kDeliver || own.next->packed_push != 0) return false;
    ++own.next;
    ++deliveries;
  }
  if (branches != ranks.size() + deliveries) return false;
  // The link to a shared root is a leg, which the meter counts apart.
  return std::ranges::none_of(ingress, [&](const Branch& branch) {
    return roots_.contains(plan_.topology().head(branch.link), branch.packed_push);
  });
}

}  // namespace coppice
