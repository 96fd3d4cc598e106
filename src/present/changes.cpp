#include "present/changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "demand/rates.hpp"
#include "present/link_loads.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

Row fullest_figures(const Topology& topology, const FailureCost& cost) {
  Row row = Row::record(
      {{"fullest_link_after", cost.fullest == kNoLink ? Value() : direction_name(topology, cost.fullest)}});
  if (cost.max_utilisation)
    row.merge(Row::record({{"max_utilisation_after", cost.max_utilisation},
                           {"overloaded_links_after", cost.overloaded_links}}));
  if (cost.background_cut_off) row.set("background_cut_off", cost.background_cut_off);
  return row;
}

/// The loads are a table of their own, since names make it wide.
Table loads_after(Table table, bool each) {
  table.title = each ? "The failure that fills a link most" : "The fullest link after the repair";
  if (each) table.columns.push_back({"worst_failure", "when this fails", Style::kText});
  table.columns.push_back({"fullest_link_after", "fullest link", Style::kText});
  if (table.rows.front()["max_utilisation_after"].is_null()) {
    table.columns.push_back({"peak_link_load_after", "its load", Style::kAmount});
    return table;
  }
  table.columns.insert(
      table.columns.end(),
      {{"max_utilisation_after", "its\nutilisation", Style::kPercent, 1},
       {"overloaded_links_after", each ? "most links over\nin any failure" : "links\nover"}});
  return table;
}

std::string when_failing(const std::string& links, bool several) {
  return "When " + links + (several ? " fail" : " fails");
}

/// What the repair does not put right.
std::vector<std::string> describe_harm(const Row& row, const std::string& name, const FailureCosts& costs) {
  std::vector<std::string> sentences;
  const auto start = [&](const std::string& failure) { return when_failing(failure, costs.several_at_once); };
  if (const auto level = describe_overload(row, "max_utilisation_after")) {
    sentences.push_back(
        fmt::format("{}, {}'s repair overloads {}, {}.",
                    start(costs.each ? row["worst_failure"].text() : costs.cases.front().name), name,
                    row["fullest_link_after"].text(), *level));
  }
  const FailureCost& worst = *std::ranges::max_element(costs.cases, {}, &FailureCost::unreachable);
  if (worst.unreachable > 0) {
    sentences.push_back(fmt::format("{}, {} cut off after {}'s repair.", start(worst.name),
                                    counted(worst.unreachable, "receiver stays", "receivers stay"), name));
  }
  const FailureCost& parting = *std::ranges::max_element(costs.cases, {}, &FailureCost::background_cut_off);
  if (const std::size_t lost = parting.background_cut_off.value_or(0); lost > 0) {
    sentences.push_back(fmt::format("{}, {} no path, and no link carries that traffic.", start(parting.name),
                                    counted(lost, "background demand has", "background demands have")));
  }
  return sentences;
}

}  // namespace

Row failure_figures(const FailureCosts& costs) {
  std::vector<Row> rows;
  for (const FailureCost& cost : costs.cases) {
    rows.push_back(Row::record({{"failed_link", cost.ends},
                                {"cut_off", cost.cut_off},
                                {"repair_entries", cost.rewrites.entries},
                                {"repair_ingress", cost.rewrites.ingress},
                                {"repair_igp_entries", cost.rewrites.igp_entries},
                                {"unreachable_after", cost.unreachable},
                                {"peak_link_load_after", cost.peak_link_load}}));
  }
  if (rows.empty()) return Row::record();
  if (!costs.each) return rows.front();

  const auto worst = [&](const std::string& key) {
    return *std::ranges::max_element(rows, {}, [&](const Row& row) { return row[key].real(); });
  };
  Row figures = worst("cut_off");
  for (const std::string& key : std::span(rows.front().keys()).subspan(1)) figures.set(key, worst(key)[key]);
  figures.set("failures", Value::list(std::move(rows)));
  return figures;
}

void add_fullest_after(Row& row, const Topology& topology, const FailureCosts& costs) {
  if (costs.cases.empty()) return;
  const auto level = [](const FailureCost& cost) {
    return cost.max_utilisation.value_or(cost.peak_link_load);
  };
  FailureCost worst = costs.cases.front();
  for (const FailureCost& cost : costs.cases) {
    if (clearly_less(level(worst), level(cost))) worst = cost;
  }
  worst.overloaded_links = std::ranges::max(costs.cases, {}, &FailureCost::overloaded_links).overloaded_links;
  worst.background_cut_off =
      std::ranges::max(costs.cases, {}, &FailureCost::background_cut_off).background_cut_off;
  row.merge(fullest_figures(topology, worst));
  if (!costs.each) return;
  row.set("worst_failure", worst.name);
  std::vector<Row> listed = row["failures"].items();
  for (std::size_t i = 0; i < listed.size(); ++i) {
    listed[i].merge(fullest_figures(topology, costs.cases[i]));
    listed[i].set("failure", costs.cases[i].name);
  }
  row.set("failures", Value::list(std::move(listed)));
}

void show_change_costs(Result& result, const std::string& name_key, std::size_t named,
                       const FailureCosts& costs) {
  if (result.table.rows.empty()) return;
  const Row& first = result.table.rows.front();
  Table table{.columns = {{name_key, name_key, Style::kText}},
              .rows = result.table.rows,
              .overlay = result.table.overlay};
  if (!first["churn_entries"].is_null()) {
    Table churn = table;
    churn.title = "Rewritten for each join or leave";
    churn.columns.insert(churn.columns.end(),
                         {{"churn_entries", "router\nentries"}, {"churn_ingress", "ingress\nheaders"}});
    result.details.push_back(std::move(churn));
  }
  if (first["cut_off"].is_null()) return;
  const bool each = !first["failures"].is_null();
  Table loads = loads_after(table, each);
  table.title = each ? "The worst of all single link failures, column by column"
                     : when_failing(first["failed_link"].text(), costs.several_at_once);
  table.columns.insert(table.columns.end(), {{"cut_off", "receivers\ncut off"},
                                             {"repair_entries", "entries\nrewritten"},
                                             {"repair_ingress", "ingress\nrewritten"}});
  if (any_nonzero(table.rows, "repair_igp_entries"))
    table.columns.push_back({"repair_igp_entries", "by the\nIGP"});
  if (any_nonzero(table.rows, "unreachable_after"))
    table.columns.push_back({"unreachable_after", "stay\ncut off"});
  table.columns.insert(table.columns.end(), {{"peak_link_load", "peak load\nbefore", Style::kAmount},
                                             {"peak_link_load_after", "peak load\nafter", Style::kAmount}});
  result.details.push_back(std::move(table));
  result.details.push_back(std::move(loads));
  std::ranges::move(
      describe_harm(result.table.rows[named], result.table.shown(named, name_key).text(), costs),
      std::back_inserter(result.conclusion));
}

}  // namespace coppice
