#include "repair/repair_entries.hpp"

#include <algorithm>

namespace coppice {

RepairEntries::RepairEntries(std::shared_ptr<const Routes> routes, const LabelTables& tables)
    : routes_(std::move(routes)),
      topology_(routes_->topology()),
      tables_(tables),
      first_free_(topology_.router_count()),
      added_(topology_.router_count()),
      lacking_(topology_.router_count()) {
  if (tables.first_sid()) sids_.emplace(routes_, *tables.first_sid());
  for (const RouterId router : topology_.routers()) {
    const LabelTable& table = tables.at(router);
    first_free_[router] = std::max(table.size() == 0 ? kFirstLabel : table.label_at(table.size() - 1) + 1,
                                   sids_ ? sids_->first_free(router) : kFirstLabel);
  }
}

RouterId RepairEntries::node_sid_target(RouterId router, Label label) const {
  if (!sids_ || !topology_.forwards(router)) return kNoRouter;
  const Label position = label - sids_->node(router_id(0));
  return position < topology_.router_count() ? router_id(position) : kNoRouter;
}

Label RepairEntries::tunnel(LinkId link, Label next) {
  const RouterId router = topology_.tail(link);
  const auto [place, is_new] = tunnels_.try_emplace({link, next}, first_free_[router]);
  if (is_new) {
    Way way{link};
    if (next != 0) way.push.push_back(next);
    added_[router].emplace(first_free_[router]++, Added{{way}, false});
  }
  return place->second;
}

Label RepairEntries::node_sid(RouterId router, RouterId target) {
  if (!tables_.at(router).find(sids_->node(target))) lacking_[target].insert(router);
  return sids_->node(target);
}

Label RepairEntries::adjacency_sid(LinkId link, bool may_be_down) {
  const Label label = sids_->adjacency(link);
  if (tables_.at(topology_.tail(link)).find(label)) return may_be_down ? tunnel(link, 0) : label;
  added_[topology_.tail(link)].try_emplace(label, Added{{Way{link}}, true});
  return label;
}

void RepairEntries::add_node_sids(RouterId target) {
  const Sids sids(routes_, *tables_.first_sid());  // Its own, so that one target's paths are not kept.
  const Label label = sids.node(target);
  Branches branches;
  for (std::vector<RouterId> waiting(lacking_[target].begin(), lacking_[target].end()); !waiting.empty();) {
    const RouterId router = waiting.back();
    waiting.pop_back();
    if (router == target || tables_.at(router).find(label) || added_[router].contains(label)) continue;
    sids.add_branch(branches, router, target);
    added_[router].emplace(label, Added{branches.ways(branches.items().back()), true});
    for (const LinkId link : sids.towards(target).next(router)) waiting.push_back(topology_.head(link));
  }
}

void RepairEntries::add_to(LabelTables& tables) && {
  if (sids_) tables.allow_segments();
  for (const RouterId target : topology_.routers()) {
    if (!lacking_[target].empty()) add_node_sids(target);
  }
  for (const RouterId router : topology_.routers()) {
    if (added_[router].empty()) continue;
    const LabelTable old = std::exchange(tables.at(router), {});
    LabelTable& table = tables.at(router);
    std::size_t kept = 0;
    const auto keep_below = [&](Label limit) {
      for (; kept < old.size() && old.label_at(kept) < limit; ++kept) {
        old.entry_at(kept).copy_to(table.pending());
        table.close_as(old.label_at(kept), old.entry_at(kept).unicast);
      }
    };
    for (const auto& [label, entry] : added_[router]) {
      keep_below(label);
      table.pending().add_split(entry.ways);
      table.close_as(label, entry.unicast);
    }
    keep_below(kLargestStoredLabel);
  }
}

}  // namespace coppice
