#include "headers/labels/plan_part.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "headers/labels/kind.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// The link of a branch, from `first` on, that has a twin with the same labels.
std::optional<LinkId> repeated_branch(const Branches& branches, std::size_t first) {
  const auto listed = branches.items().subspan(first);
  if (listed.size() < 2) return std::nullopt;
  const auto before = [&](const Branch& a, const Branch& b) {
    return a.link != b.link ? a.link < b.link
                            : std::ranges::lexicographical_compare(branches.push(a), branches.push(b));
  };
  std::vector<Branch> sorted(listed.begin(), listed.end());
  std::ranges::sort(sorted, before);
  const auto twin = std::ranges::adjacent_find(sorted, std::not_fn(before));
  return twin == sorted.end() ? std::nullopt : std::optional(twin->link);
}

Row way_record(const PartWriter& out, const Branches& store, const Branch& way) {
  Row record = out.port(way.link);
  record.set("push", number_list(store.push(way)));
  return record;
}

/// Adds nothing if the router has no such link.
void read_way(PartReader& in, RouterId router, Element record, std::vector<Way>& ways) {
  std::vector<Label> push;
  for (const Element label : record.items_of("push")) {
    push.push_back(narrow(label.count(1, kLargestStoredLabel)));
    if (push.back() >= kFirstLabel && push.back() <= kLastLabel) continue;
    in.defect(label, fmt::format("router {} pushes label {}, but labels run from {} to {}",
                                 quote(in.topology().name(router)), push.back(), kFirstLabel,
                                 with_commas(kLastLabel)));
  }
  if (const auto link = in.port(router, record)) ways.push_back({*link, std::move(push)});
}

/// A branch and its `equal`.
Split read_ways(PartReader& in, RouterId router, Element branch) {
  Split ways;
  read_way(in, router, branch, ways);
  for (const Element other : branch.items_of("equal")) {
    in.expect_version_2(branch.require("equal"));
    if (!other.record().items_of("equal").empty())
      other.fail("a branch in 'equal' has an 'equal' of its own", "list them all under the first branch");
    if (!other.items_of("backup").empty())
      other.fail("a branch in 'equal' has a 'backup' of its own",
                 "the first branch's stands in for them all");
    read_way(in, router, other, ways);
  }
  if (ways.size() > 1 && std::ranges::count(ways, kDeliver, &Way::link) > 0)
    branch.fail("a branch that delivers cannot be one of several equal ones");
  return ways;
}

}  // namespace

std::string_view label_space_name(LabelSpace space) {
  return space == LabelSpace::kPlatform ? "platform" : "interface";
}

LabelSpace read_label_space(Element plan) {
  const auto space = plan.find("label_space");
  if (!space || space->text() == "platform") return LabelSpace::kPlatform;
  if (space->text() != "interface")
    space->fail("no label space named " + quote(space->text()),
                suggest(space->text(), {"platform", "interface"}));
  return LabelSpace::kInterface;
}

Row branch_record(const PartWriter& out, const Branches& store, const Branch& branch) {
  Row record = way_record(out, store, branch);
  Value equal;
  for (const Branch& other : store.equal(branch)) equal.push(way_record(out, store, other));
  if (!equal.is_null()) record.set("equal", std::move(equal));
  Value backups;
  for (const Branch& backup : store.backup(branch)) backups.push(branch_record(out, store, backup));
  if (!backups.is_null()) record.set("backup", std::move(backups));
  return record;
}

Value branch_list(const PartWriter& out, const Entry& entry) {
  Value list = Value::list();
  for (const Branch& branch : entry.branches) list.push(branch_record(out, *entry.store, branch));
  return list;
}

Split read_backup(PartReader& in, RouterId router, Element backup) {
  if (!backup.record().items_of("backup").empty())
    backup.fail("a backup has a 'backup' of its own", "a router switches over only once");
  return read_ways(in, router, backup);
}

void read_branches(PartReader& in, RouterId router, Element record, Branches& branches) {
  const std::size_t first = branches.items().size();
  for (const Element branch : record.items_of("branches")) {
    const Split ways = read_ways(in, router, branch);
    std::vector<Split> backups;
    for (const Element backup : branch.items_of("backup")) {
      in.note_backup(branch.require("backup"));
      if (Split split = read_backup(in, router, backup); !split.empty()) backups.push_back(std::move(split));
    }
    if (!ways.empty()) branches.add_split(ways, backups);
  }
  if (const auto link = repeated_branch(branches, first))
    in.warn(record, listed_twice(in.topology(), router, "branch", *link));
}

void LabelsKind::write_router(PartWriter& out, const LabelTables& tables, RouterId router) {
  out.begin_list("labels");
  tables.each_table(out.topology(), router, [&](LinkId arrival, const LabelTable& table) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      Row item = Row::record({{"label", table.label_at(i)}});
      if (arrival != kNoLink) out.name_arrival(item, arrival);
      if (table.entry_at(i).unicast) item.set("unicast", true);
      item.set("branches", branch_list(out, table.entry_at(i)));
      out.add_item(item);
    }
  });
}

void LabelsKind::read_router(PartReader& in, Element record, RouterId router, LabelTables& tables) {
  struct Listed {
    LinkId arrival;
    Label label;
    Element item;
  };
  std::vector<Listed> entries;
  for (const Element item : record.items_of("labels")) {
    const auto label = narrow(item.require("label").count(0, kLargestStoredLabel));
    LinkId arrival = kNoLink;
    if (tables.space() == LabelSpace::kInterface) {
      const auto link = in.arrival(router, item);
      if (!link) continue;
      arrival = *link;
    }
    entries.push_back({arrival, label, item});
  }
  std::ranges::stable_sort(entries, {},
                           [](const Listed& entry) { return std::pair(entry.arrival, entry.label); });
  for (const auto& [arrival, label, item] : entries) {
    LabelTable& table = tables.at(router, arrival);
    if (label < kFirstLabel || table.find(label)) {
      in.defect(item,
                fmt::format("router {} has {} label {}", quote(in.topology().name(router)),
                            label < kFirstLabel ? "an entry for the reserved" : "two entries for", label));
      continue;
    }
    read_branches(in, router, item, table.pending());
    const auto unicast = item.find("unicast");
    table.close_as(label, unicast && unicast->truth());
  }
}

}  // namespace coppice
