#include "present/link_loads.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

void add_loads_after(Table& links, const Topology& topology, const std::optional<Utilisation>& utilisation,
                     const FailureCosts& failures) {
  const std::string when = failures.each ? "at worst" : "after";
  // To leave room in a terminal.
  std::erase_if(links.columns,
                [](const Column& column) { return column.key == "copies" || column.key == "labels"; });
  links.columns.push_back({"load_after", "load\n" + when, Style::kAmount});
  if (utilisation) links.columns.push_back({"utilisation_after", "utilisation\n" + when, Style::kPercent, 1});
  if (failures.each) links.columns.push_back({"worst_failure", "when this fails", Style::kText});
  std::size_t position = 0;
  for (const LinkId link : topology.links()) {
    Row& row = links.rows[position++];
    const LinkAfter& after = failures.links[link];
    row.set("load_after", after.load);
    if (!row["background"].is_null()) row.set("background_after", after.background);
    if (utilisation) {
      const double capacity = utilisation->capacity[link];
      row.set("utilisation_after",
              std::isfinite(capacity) ? Value(utilisation_of(after.total(), capacity)) : Value());
    }
    if (!failures.each) continue;
    const bool rises = exceeds(after.total(), row["load"].real() + row["background"].real());
    row.set("worst_failure", rises ? Value(failures.cases[after.failure].name) : Value());
  }
}

std::string describe_level(double utilisation) {
  return std::isfinite(utilisation) ? fmt::format("at {:.1f}% of its capacity", 100 * utilisation)
                                    : "with a capacity of 0";
}

}  // namespace

std::optional<std::string> describe_overload(const Row& row, std::string_view key) {
  if (std::ranges::count(row.keys(), key) == 0) return std::nullopt;
  const double utilisation = row[key].is_null() ? HUGE_VAL : row[key].real();
  return exceeds(utilisation, 1) ? std::optional(describe_level(utilisation)) : std::nullopt;
}

std::string direction_name(const Topology& topology, LinkId link) {
  return topology.name(topology.tail(link)) + '>' + topology.name(topology.head(link));
}

Row utilisation_figures(const Topology& topology, const std::optional<Utilisation>& utilisation) {
  if (!utilisation && !topology.network().has(&LinkProperties::capacity)) return Row::record();
  return Row::record(
      {{"max_utilisation", utilisation ? Value(utilisation->max) : Value()},
       {"overloaded_links", utilisation ? Value(utilisation->overloaded_links) : Value()},
       {"fullest_link", utilisation ? Value(direction_name(topology, utilisation->fullest)) : Value()}});
}

void add_utilisation_columns(Table& table) {
  if (std::ranges::all_of(table.rows, [](const Row& row) { return row["fullest_link"].is_null(); })) return;
  std::vector<Column> added{{"max_utilisation", "utilisation\nmax", Style::kPercent, 1}};
  if (any_nonzero(table.rows, "overloaded_links")) added.push_back({"overloaded_links", "links\nover"});
  added.push_back({"fullest_link", "fullest link", Style::kText});
  table.columns.insert(std::ranges::find(table.columns, "notes", &Column::key), added.begin(), added.end());
}

std::string describe_utilisation(const Topology& topology, const Utilisation& utilisation,
                                 const std::string& name) {
  const std::size_t over = utilisation.overloaded_links;
  return fmt::format("With {}, the fullest link is {}, {}{}.", name,
                     printable(direction_name(topology, utilisation.fullest)),
                     describe_level(utilisation.max),
                     over == 0 ? "" : fmt::format("; {} overloaded", counted(over, "link is", "links are")));
}

void add_link_loads(Table& links, const Topology& topology, const std::optional<Utilisation>& utilisation,
                    const PerLink<double>& background, const FailureCosts& failures) {
  std::size_t position = 0;
  for (const LinkId link : topology.links()) {
    Row& row = links.rows[position++];
    if (!background.empty()) row.set("background", background[link]);
    if (!utilisation) continue;
    const bool limited = std::isfinite(utilisation->capacity[link]);
    row.set("capacity", limited ? Value(utilisation->capacity[link]) : Value());
    row.set("utilisation", limited ? Value(utilisation->of(link)) : Value());
  }
  if (!background.empty())
    links.columns.insert(std::ranges::find(links.columns, "load", &Column::key) + 1,
                         {"background", "background", Style::kAmount});
  if (utilisation) {
    std::erase_if(links.columns, [](const Column& column) { return column.key == "capacity"; });
    links.columns.insert(links.columns.end(), {{"capacity", "capacity", Style::kAmount},
                                               {"utilisation", "utilisation", Style::kPercent, 1}});
  }
  if (!failures.links.empty()) add_loads_after(links, topology, utilisation, failures);
}

}  // namespace coppice
