#include "headers/labels/kind.hpp"

#include <fmt/core.h>

#include "network/routes.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Follows a unicast entry by one of its ways, and then by first ways, to the end of its LSP. Returns what is
/// wrong with it, if anything. Every entry is checked like this, and so is every path.
const char* way_defect(const Topology& topology, const LabelTables& labels, const PathTree& paths,
                       Entry entry, const Branch* branch, RouterId& router) {
  router = paths.root();
  Cost cost = 0;
  for (std::size_t hops = 0; hops <= topology.router_count(); ++hops) {
    const auto push = entry.push(*branch);
    if (push.size() > 1) return "its LSP pushes more than one label";
    std::optional<Entry> next;
    if (branch->link != kDeliver) {
      router = topology.head(branch->link);
      cost += topology.cost(branch->link);
      if (!push.empty() && topology.forwards(router))
        next = labels.at(router, branch->link).find(push.front());
    }
    if (!paths.reaches(router) || cost != paths.at(router).cost) return "its LSP leaves the shortest path";
    if (!next) return nullptr;  // A missing entry is found by forwarding, which can name the flow.
    entry = *next;
    if (!entry.unicast) return "it leads into an entry that is not";
    if (entry.branches.size() != 1) return "its LSP does not have exactly one branch at each hop";
    branch = &entry.branches.front();
  }
  return "its LSP loops";
}

const char* unicast_defect(const Topology& topology, const LabelTables& labels, const PathTree& paths,
                           const Entry& entry, bool segments) {
  if (entry.branches.size() != 1) return "its LSP does not have exactly one branch at each hop";
  const Branch& first = entry.branches.front();
  const bool adjacency = first.link != kDeliver && entry.push(first).empty() && entry.equal(first).empty();
  if (segments && adjacency) return nullptr;
  RouterId target = kNoRouter;
  if (const char* defect = way_defect(topology, labels, paths, entry, &first, target)) return defect;
  for (const Branch& way : entry.equal(first)) {
    RouterId end = kNoRouter;
    if (const char* defect = way_defect(topology, labels, paths, entry, &way, end)) return defect;
    if (end != target) return "its equal branches lead to different routers";
  }
  return nullptr;
}

}  // namespace

std::size_t LabelsKind::state(const Topology& topology, const LabelTables& tables, RouterId router) {
  std::size_t entries = 0;
  tables.each_table(topology, router, [&](LinkId, const LabelTable& table) {
    for (std::size_t i = 0; i < table.size(); ++i) entries += table.entry_at(i).unicast ? 0U : 1U;
  });
  return entries;
}

void LabelsKind::check(const Routes& routes, const LabelTables& tables, Problems& failures) {
  const Topology& topology = routes.topology();
  const bool segments = tables.has_segments();
  for (const RouterId router : topology.routers()) {
    if (!topology.forwards(router)) continue;
    std::shared_ptr<const PathTree> paths;
    tables.each_table(topology, router, [&](LinkId, const LabelTable& table) {
      for (std::size_t i = 0; i < table.size(); ++i) {
        if (!table.entry_at(i).unicast) continue;
        if (paths == nullptr) paths = routes.from(router);
        if (const char* defect = unicast_defect(topology, tables, *paths, table.entry_at(i), segments)) {
          failures.add(fmt::format("router {}: label {} is marked unicast, but {}",
                                   quote(topology.name(router)), table.label_at(i), defect));
        }
      }
    });
  }
}

void check_last_label(const Topology& topology, RouterId router, std::size_t label, Problems& broken_limits) {
  if (label <= kLastLabel) return;
  broken_limits.add(fmt::format("router {} needs label {}, but labels end at {}",
                                quote(topology.name(router)), with_commas(static_cast<std::int64_t>(label)),
                                with_commas(kLastLabel)));
}

void LabelsKind::check_widths(const Topology& topology, const LabelTables& tables, Problems& broken_limits) {
  for (const RouterId router : topology.routers()) {
    tables.each_table(topology, router, [&](LinkId, const LabelTable& table) {
      if (table.size() > 0)
        check_last_label(topology, router, table.label_at(table.size() - 1), broken_limits);
    });
  }
}

}  // namespace coppice
