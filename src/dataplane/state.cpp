#include "dataplane/state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::size_t header_state(const Topology& topology, const Tables& tables, RouterId router) {
  std::size_t entries = tables.rbs ? tables.rbs->all(router).size() : 0;
  if (tables.bier_te) entries += tables.bier_te->all(router).size();
  each_port(topology, router, [&](LinkId link) {
    const std::size_t key = port_key(topology, router, link);
    if (tables.bloom && tables.bloom->has_id(key)) entries += tables.bloom->format().tags;
    for (std::size_t set = 0; tables.bier && set < tables.bier->sets(); ++set) {
      entries += tables.bier->mask(set, key).count_ones();
    }
  });
  return entries;
}

/// Follows a unicast entry to the end of its LSP, and says what is wrong with it, if anything.
const char* unicast_defect(const Topology& topology, const LabelTables& labels, const PathTree& paths,
                           Entry entry) {
  RouterId router = paths.root();
  Cost cost = 0;
  for (std::size_t hops = 0; hops <= topology.router_count(); ++hops) {
    if (!entry.unicast) return "it leads into an entry that is not";
    if (entry.branches.size() != 1) return "its LSP does not have exactly one branch at each hop";
    const Branch& branch = entry.branches.front();
    const auto push = entry.push(branch);
    if (push.size() > 1) return "its LSP pushes more than one label";
    std::optional<Entry> next;
    if (branch.link != kDeliver) {
      router = topology.head(branch.link);
      cost += topology.cost(branch.link);
      if (!push.empty() && !topology.is_edge(router))
        next = labels.at(router, branch.link).find(push.front());
    }
    if (!paths.reaches(router) || cost != paths.at(router).cost) return "its LSP leaves the shortest path";
    if (!next) return nullptr;  // A missing entry is found by forwarding, which can name the flow.
    entry = *next;
  }
  return "its LSP loops";
}

}  // namespace

PerRouter<std::size_t> multicast_state(const Topology& topology, const Tables& tables) {
  PerRouter<std::size_t> state(topology.router_count());
  for (const RouterId router : topology.routers()) {
    if (topology.is_edge(router)) continue;
    state[router] = header_state(topology, tables, router);
    tables.labels.each_table(topology, router, [&](LinkId, const LabelTable& table) {
      for (std::size_t i = 0; i < table.size(); ++i) state[router] += table.entry_at(i).unicast ? 0U : 1U;
    });
  }
  return state;
}

std::optional<std::size_t> entry_limit(const Router& router, std::optional<std::size_t> for_all) {
  const auto own = router.attribute("max_entries");
  return own ? static_cast<std::size_t>(std::clamp(*own, 0.0, limits::kQuantity)) : for_all;
}

void check_unicast_entries(const Routes& routes, const LabelTables& labels, Problems& failures) {
  const Topology& topology = routes.topology();
  for (const RouterId router : topology.routers()) {
    if (topology.is_edge(router)) continue;
    std::shared_ptr<const PathTree> paths;
    labels.each_table(topology, router, [&](LinkId, const LabelTable& table) {
      for (std::size_t i = 0; i < table.size(); ++i) {
        if (!table.entry_at(i).unicast) continue;
        if (paths == nullptr) paths = routes.from(router);
        if (const char* defect = unicast_defect(topology, labels, *paths, table.entry_at(i))) {
          failures.add(fmt::format("router {}: label {} is marked unicast, but {}",
                                   quote(topology.name(router)), table.label_at(i), defect));
        }
      }
    });
  }
}

void check_field_widths(const Topology& topology, const Tables& tables, Problems& broken_limits) {
  for (const RouterId router : topology.routers()) {
    tables.labels.each_table(topology, router, [&](LinkId, const LabelTable& table) {
      if (table.size() == 0 || table.label_at(table.size() - 1) <= kLastLabel) return;
      broken_limits.add(fmt::format("router {} needs label {}, but labels end at {}",
                                    quote(topology.name(router)),
                                    with_commas(table.label_at(table.size() - 1)), with_commas(kLastLabel)));
    });
  }
  const std::size_t sets =
      std::max(tables.bier ? tables.bier->sets() : 0, tables.bier_te ? tables.bier_te->sets : 0);
  if (sets > kMostBierSets)
    broken_limits.add(fmt::format("BIER needs {} sets, but has at most {}", sets, kMostBierSets));
  if (tables.bier &&
      std::ranges::any_of(tables.bier->bfr_ids, [](std::uint32_t id) { return id > kLargestBfrId; })) {
    broken_limits.add(fmt::format("BIER has only {} BFR-ids", with_commas(kLargestBfrId)));
  }
}

}  // namespace coppice
