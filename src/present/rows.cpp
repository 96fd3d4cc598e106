#include "present/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "network/components.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

}  // namespace

Row network_figures(const NetworkSeen& network) {
  const Topology& topology = *network.topology;
  return Row::record(
      {{"name", topology.network().name},
       {"nodes", topology.router_count()},
       {"links", topology.network().links.size()},
       {"adjacent_pairs", count_adjacent_pairs(topology)},
       {"components", count_components(topology)},
       {"demands", network.demands},
       {"edge_routers", std::ranges::count(topology.network().routers, Role::kEdge, &Router::role)}});
}

std::string describe_network(const Topology& topology) {
  const Network& network = topology.network();
  const auto edges = std::ranges::count(network.routers, Role::kEdge, &Router::role);
  const auto transit = std::ranges::count(network.routers, true, &Router::transit);
  const std::string of_them = transit > 0 ? ", " + with_commas(transit) + " of them transit" : "";
  const auto overloaded = std::ranges::count(network.routers, true, &Router::overloaded);
  std::vector<std::string> kinds;
  if (edges > 0) kinds.push_back(with_commas(edges) + " edge" + of_them);
  if (overloaded > 0) kinds.push_back(with_commas(overloaded) + " overloaded");
  return fmt::format("{}: {}{}, {}", printable(network.name), counted(network.routers.size(), "router"),
                     kinds.empty() ? "" : " (" + join(kinds, "; ") + ")",
                     counted(network.links.size(), "link"));
}

Row identify(const Row& parameters, std::string_view key, std::string_view second_key) {
  Row others = Row::record();
  for (const std::string& name : parameters.keys()) {
    if (name != key && name != second_key) others.set(name, parameters[name]);
  }
  Row row = Row::record();
  for (const std::string_view name : {key, second_key}) {
    if (!name.empty()) row.set(name, parameters[name].is_null() ? "custom" : parameters[name].to_string());
  }
  row.set("parameters", others);
  return row;
}

std::string describe_blocking(const std::vector<std::string_view>& reasons, const std::string& whose) {
  std::map<std::string_view, std::int64_t> counts;
  for (const std::string_view reason : reasons) ++counts[reason];
  std::vector<std::string> parts;
  for (const auto& [reason, count] : counts)
    parts.push_back(fmt::format("{} because {}", with_commas(count), reason));
  return reasons.empty() ? ""
                         : fmt::format("Blocked{}: {}. --by flow lists them.",
                                       whose.empty() ? "" : " with " + whose, join(parts, "; "));
}

bool any_nonzero(const std::vector<Row>& rows, std::string_view key) {
  return std::ranges::any_of(rows, [&](const Row& row) { return row[key].real() != 0; });
}

Table link_table(const Topology& topology, const PerLink<double>& copies, const PerLink<double>& load,
                 const std::string& counted_as) {
  Table table{.columns = {{"from", "from", Style::kText},
                          {"to", "to", Style::kText},
                          {counted_as, counted_as},
                          {"load", "load\n(rate)", Style::kAmount}}};
  for (const LinkId link : topology.links()) {
    table.rows.push_back(Row::record({{"from", topology.name(topology.tail(link))},
                                      {"to", topology.name(topology.head(link))},
                                      {counted_as, amount(copies[link])},
                                      {"load", load[link]},
                                      {"capacity", topology.properties(link).capacity}}));
  }
  if (any_nonzero(table.rows, "capacity")) table.columns.push_back({"capacity", "capacity", Style::kAmount});
  return table;
}

Table link_table(const Topology& topology, const PerLink<std::size_t>& copies, const PerLink<double>& load,
                 const std::string& counted_as) {
  PerLink<double> counts(copies.size());
  for (const LinkId link : topology.links()) counts[link] = static_cast<double>(copies[link]);
  return link_table(topology, counts, load, counted_as);
}

std::string describe_gap_to(double bound, double measured) {
  return fmt::format("{:.1f}%", std::max(0.0, std::ceil(1000 * (measured / bound - 1) - 1e-9)) / 10);
}

std::string describe_bound(const Row& row, double measured) {
  if (row["optimal"].truth()) return "optimal";
  const double bound = row["bound"].real();
  const std::string gap = bound > 0 ? "within " + describe_gap_to(bound, measured) : "";
  return row["stopped_early"].truth() ? "time ran out" + (gap.empty() ? "" : ", " + gap) : gap;
}

void add_notes_column(Table& table) {
  if (std::ranges::any_of(table.overlay, [](const Row& row) { return !row["notes"].text().empty(); }))
    table.columns.push_back({"notes", "notes", Column::Style::kText});
}

void show_saved(Result& result, std::optional<std::size_t> row, const std::string& name) {
  for (std::size_t i = 0; i < result.table.rows.size(); ++i) result.table.rows[i].set("plan_saved", row == i);
  if (row) {
    result.conclusion.push_back("The plan saved is that of " + name + ".");
  } else {
    result.failures.emplace_back("no plan qualifies, so --plan saved nothing");
  }
}

void show_detail(Result& result, Table detail) {
  detail.title = std::move(result.table.title);
  result.table = std::move(detail);
}

}  // namespace coppice
