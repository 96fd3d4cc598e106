#include "formats/tables/risks_csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "formats/networks/router_names.hpp"
#include "formats/sheets/csv_table.hpp"
#include "formats/sheets/sheets.hpp"
#include "support/text.hpp"

namespace coppice {

void add_to_risk(Risk& risk, const Topology& topology, RouterId a, RouterId b, const Where& where) {
  if (topology.links_between(a, b).empty() && topology.links_between(b, a).empty()) {
    std::vector<std::string> neighbours;
    for (const LinkId link : topology.ports(a)) neighbours.push_back(topology.name(topology.head(link)));
    throw InputError(
        where,
        fmt::format("there is no link between {} and {}", quote(topology.name(a)), quote(topology.name(b))),
        suggest(topology.name(b), neighbours));
  }
  for (const auto& links : {topology.links_between(a, b), topology.links_between(b, a)}) {
    for (const LinkId link : links) {
      const auto place = std::ranges::lower_bound(risk.links, index(link) / 2);
      if (place == risk.links.end() || *place != index(link) / 2) risk.links.insert(place, index(link) / 2);
    }
  }
}

std::vector<Risk> read_risks(const Source& source, const Topology& topology, const Reading& reading) {
  const Block block = Sheets(source, reading).require(TableKind::kRisks);
  CsvTable table(block, {meanings::kRisk, meanings::kSource, meanings::kTarget}, reading);
  table.limit(limits::kLinks, "row");
  const RouterNames names(topology.network());
  std::vector<Risk> risks;
  std::unordered_map<std::string, std::size_t> positions;  // By folded name.
  bool respelt = false;
  while (table.next()) {
    const Where where = table.where();
    const auto [position, is_new] = positions.try_emplace(fold(table.text(0)), risks.size());
    if (is_new) risks.push_back({std::string(table.text(0))});
    Risk& risk = risks[position->second];
    if (table.text(0) != risk.name && !std::exchange(respelt, true))
      reading.warn(fmt::format("{}:{}: risk {} is taken to be {}", where.file, where.line,
                               quote(table.text(0)), quote(risk.name)));
    const RouterId a = names.require(table.text(1), where);
    add_to_risk(risk, topology, a, names.require(table.text(2), where), where);
  }
  if (risks.empty()) throw InputError(block.source->end(), "the table has a header but no risks");
  return risks;
}

}  // namespace coppice
