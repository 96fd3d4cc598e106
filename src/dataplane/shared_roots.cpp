#include "dataplane/shared_roots.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "headers/labels/kind.hpp"

namespace coppice {
namespace {

/// Where the bottom label that a branch pushes is looked up, if unicast LSPs take it there.
std::optional<std::pair<RouterId, Label>> entrance(const Plan& plan, LinkId link,
                                                   std::span<const Label> push) {
  if (link == kDeliver || push.empty() || push.size() > 2) return std::nullopt;
  const Topology& topology = plan.topology();
  Label outer = push.size() == 2 ? push.front() : 0;
  for (std::size_t hops = 0; outer != 0; ++hops) {
    const auto entry = plan.tables->labels.at(topology.head(link), link).find(outer);
    if (!entry || !entry->unicast || entry->branches.size() != 1 || hops > topology.router_count())
      return std::nullopt;
    const Branch& branch = entry->branches.front();
    if (branch.link == kDeliver) return std::nullopt;
    link = branch.link;
    outer = entry->push(branch).empty() ? 0 : entry->push(branch).front();
  }
  return std::pair(topology.head(link), push.back());
}

/// A source that is itself the root sends what its own entry would. This is where such entries lead.
std::set<std::pair<RouterId, Label>> below_own_roots(const Plan& plan, RouterId source) {
  std::set<std::pair<RouterId, Label>> below;
  plan.tables->labels.each_table(plan.topology(), source, [&](LinkId, const LabelTable& table) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      const Entry entry = table.entry_at(i);
      if (entry.unicast) continue;
      for (const Branch& branch : entry.branches) {
        if (const auto next = entrance(plan, branch.link, entry.push(branch))) below.insert(*next);
      }
    }
  });
  return below;
}

std::vector<std::pair<RouterId, Label>> find_shared_roots(const Plan& plan) {
  const Topology& topology = plan.topology();
  bool has_trees = false;
  for (const RouterId router : topology.routers()) {
    has_trees = has_trees ||
                (topology.forwards(router) && LabelsKind::state(topology, plan.tables->labels, router) > 0);
  }
  if (!has_trees) return {};

  struct Users {
    std::size_t flows = 0;
    RouterId source = kNoRouter;  ///< If they all have the same.
  };
  std::map<std::pair<RouterId, Label>, Users> entrances;
  plan.each_flow([&](std::size_t, const Flow& flow) {
    if (flow.packets().size() != 1 || flow.packets().front().branches.items().size() != 1) return;
    const Branches& ingress = flow.packets().front().branches;
    const Branch& branch = ingress.items().front();
    const auto first = entrance(plan, branch.link, ingress.push(branch));
    if (!first) return;
    Users& users = entrances[*first];
    users.source = users.flows++ == 0 || users.source == flow.group.source ? flow.group.source : kNoRouter;
  });

  std::vector<std::pair<RouterId, Label>> roots;
  std::map<RouterId, std::set<std::pair<RouterId, Label>>> below;
  for (const auto& [first, users] : entrances) {
    if (users.flows < 2) continue;
    if (users.source != kNoRouter) {
      if (!below.contains(users.source)) below[users.source] = below_own_roots(plan, users.source);
      if (below[users.source].contains(first)) continue;
    }
    roots.push_back(first);
  }
  return roots;
}

}  // namespace

bool SharedRoots::find(RouterId router, Label label) const {
  std::call_once(found_, [&] { roots_ = find_shared_roots(plan_); });
  return std::ranges::binary_search(roots_, std::pair(router, label));
}

}  // namespace coppice
