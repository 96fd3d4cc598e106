#include "headers/bier/plan_part.hpp"

#include <fmt/core.h>

#include "headers/bier/kind.hpp"
#include "headers/labels/plan_part.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// A backup for the whole of the port's mask has none of its own.
Value bier_backup_list(const PartWriter& out, const BierBackups& backups, BitSpan whole) {
  Value list = Value::list();
  for (std::size_t i = 0; i < backups.masks.size(); ++i) {
    Row record = branch_record(out, backups.branches, backups.branches.items()[i]);
    if (const std::string mask = backups.masks[i].view().hex(); mask != whole.hex()) record.set("mask", mask);
    list.push(std::move(record));
  }
  return list;
}

void read_bier_backups(PartReader& in, RouterId router, Element item, LinkId link, BierTables& tables) {
  for (const Element backup : item.items_of("backup")) {
    in.note_backup(item.require("backup"));
    const Split ways = read_backup(in, router, backup);
    BitString mask = read_bits(backup.find("mask").value_or(item.require("mask")), tables.bsl());
    if (ways.empty()) continue;
    if (link == kDeliver || ways.front().link == kDeliver)
      backup.fail("in a BIFT, only a link can have a backup or be one");
    tables.add_backup(read_bier_set(item, tables.sets()), link, ways, std::move(mask));
  }
}

}  // namespace

Row bier_format_record(const BierFormat& format) {
  return Row::record({{"bsl", format.bsl}, {"sets", format.sets}, {"first_label", format.first_label}});
}

BierFormat read_bier_format(Element record) {
  const Label first_label = narrow(record.require("first_label").count(kFirstLabel, kLastLabel));
  const std::size_t sets = record.require("sets").count(0, limits::kRouters);
  return {record.require("bsl").count(1, kLargestBsl), sets, first_label};
}

std::uint32_t read_bier_set(Element entry, std::size_t sets) {
  const std::size_t set = entry.require("set").count(0, limits::kRouters);
  if (set >= sets) entry.fail(fmt::format("set {} is not one of the plan's {}", set, counted(sets, "set")));
  return narrow(set);
}

void BierKind::write_format(const BierTables& tables, Row& formats) {
  formats.set("bier", bier_format_record({tables.bsl(), tables.sets(), tables.first_label()}));
}

void BierKind::read_format(const Topology& topology, const Element& formats,
                           std::optional<BierTables>& tables) {
  if (const auto record = formats.find("bier")) {
    const BierFormat format = read_bier_format(*record);
    tables.emplace(topology, format.bsl, format.sets, format.first_label);
  }
}

void BierKind::write_router(PartWriter& out, const BierTables& tables, RouterId router) {
  if (tables.bfr_ids[router] != 0) out.add("bfr_id", tables.bfr_ids[router]);
  Value bift;
  each_port(out.topology(), router, [&](LinkId link) {
    for (std::size_t set = 0; set < tables.sets(); ++set) {
      const BitSpan mask = tables.mask(set, port_key(out.topology(), router, link));
      if (mask.count_ones() == 0) continue;
      Row item = out.port(link);
      item.merge(Row::record({{"set", set}, {"mask", mask.hex()}}));
      if (const BierBackups* backups = tables.backups(set, link))
        item.set("backup", bier_backup_list(out, *backups, mask));
      bift.push(std::move(item));
    }
  });
  out.add("bift", bift);
}

void BierKind::read_router(PartReader& in, Element record, RouterId router,
                           std::optional<BierTables>& tables) {
  if (!tables) {
    if (const auto bift = record.find("bift"))
      bift->fail("a BIFT needs its format under 'headers', as 'bier'");
    return;
  }
  if (const auto id = record.find("bfr_id")) tables->bfr_ids[router] = narrow(id->count(1, limits::kRouters));
  for (const Element item : record.items_of("bift")) {
    const std::size_t set = read_bier_set(item, tables->sets());
    const BitString mask = read_bits(item.require("mask"), tables->bsl());
    const auto link = in.port(router, item);
    if (!link) continue;
    if (tables->mask(set, port_key(in.topology(), router, *link)).count_ones() > 0)
      in.warn(item, listed_twice(in.topology(), router, "mask", *link));
    if (*link == kDeliver && tables->bfr_ids[router] == 0)
      in.warn(item, "router " + quote(in.topology().name(router)) + " delivers, but has no 'bfr_id'");
    for (std::size_t at = 0; at < mask.size(); ++at) {
      if (mask.view().test(at)) tables->add(set, port_key(in.topology(), router, *link), at);
    }
    read_bier_backups(in, router, item, *link, *tables);
  }
}

}  // namespace coppice
