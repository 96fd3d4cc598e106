#include "present/protection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "demand/rates.hpp"
#include "present/link_loads.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

bool is_protected(const Row& row) { return !row["exposed"].is_null(); }

/// Rounded down, so that only a plan that covers all shows as 100%.
double shown_coverage(const Row& row) { return std::floor(1000 * row["coverage"].real() + 1e-9) / 1000; }

std::string_view failures_tried(const Row& row) {
  const bool routers = row["parameters"]["protect"].text() == "node";
  if (!row["risks_tried"].is_null()) return routers ? "link, risk and router" : "link and risk";
  return routers ? "link and router" : "link";
}

Table cost_table(Table table) {
  table.title = "With each failure in turn, before any table is rewritten";
  table.columns.insert(table.columns.end(),
                       {{"protectable", "can be\nsaved"},
                        {"protected", "are\nsaved"},
                        {"backup_entries", "backup\nentries"},
                        {"backup_depth", "stack\nmax"},
                        {"peak_link_load", "peak load\nbefore", Style::kAmount},
                        {"backup_peak_link_load", "peak load\nat worst", Style::kAmount}});
  if (any_nonzero(table.rows, "backup_loops")) table.columns.push_back({"backup_loops", "loops"});
  if (any_nonzero(table.rows, "backup_duplicates"))
    table.columns.push_back({"backup_duplicates", "repeat\ncopies"});
  return table;
}

Table utilisation_table(Table table) {
  table.title = "The failure whose repair fills a link most";
  table.columns.insert(table.columns.end(),
                       {{"backup_max_utilisation", "utilisation\nat worst", Style::kPercent, 1},
                        {"backup_fullest_link", "on this link", Style::kText},
                        {"backup_worst_failure", "when this fails", Style::kText}});
  return table;
}

std::string describe_example(const Row& row, bool path_left) {
  const std::vector<Row>& lost = row["unprotected"].items();
  const auto found =
      std::ranges::find(lost, path_left, [](const Row& each) { return each["path_left"].truth(); });
  if (found == lost.end()) return "";
  const Row& first = *found;
  return fmt::format(", as when {} fails{}", first["failure"].text(),
                     path_left ? fmt::format(" and flow {} meets it at {}: {}", quote(first["flow"].text()),
                                             quote(first["router"].text()), first["reason"].text())
                               : "");
}

std::vector<std::string> describe_coverage(const Row& row, const std::string& name) {
  const std::int64_t exposed = row["exposed"].integer();
  const std::int64_t protectable = row["protectable"].integer();
  const std::int64_t kept = row["protected"].integer();
  const auto cases = [](std::int64_t count) { return counted(static_cast<std::size_t>(count), "case"); };
  const std::string start = fmt::format("With each {} failing in turn, {}", failures_tried(row), name);
  if (exposed == 0) return {start + " has no receiver at risk."};
  const auto entries = static_cast<std::size_t>(row["backup_entries"].integer());
  const std::string share =
      protectable == 1 && kept == 1
          ? "the one case"
          : fmt::format("{} of the {}", kept == protectable ? "all" : with_commas(kept), cases(protectable));
  std::vector<std::string> sentences{
      protectable == 0
          ? start + " has no other path to any receiver."
          : fmt::format("{} saves the receiver in {} where a path is left{}.", start, share,
                        entries == 0 ? "" : ", with " + counted(entries, "backup entry", "backup entries"))};
  if (const std::int64_t depth = row["backup_depth"].integer();
      depth > 1 && depth > row["max_depth"].integer())
    sentences.push_back(fmt::format("A packet under repair carries up to {} labels.", depth));
  if (kept < protectable)
    sentences.push_back(
        fmt::format("It loses {}{}.", with_commas(protectable - kept), describe_example(row, true)));
  if (protectable < exposed)
    sentences.push_back(fmt::format("In {} no path is left, so no plan could help{}.",
                                    cases(exposed - protectable), describe_example(row, false)));
  if (const auto level = describe_overload(row, "backup_max_utilisation"))
    sentences.push_back(fmt::format("When {} fails, {} is overloaded, {}.",
                                    row["backup_worst_failure"].text(), row["backup_fullest_link"].text(),
                                    *level));
  return sentences;
}

}  // namespace

std::vector<Row> unprotected_rows(const Topology& topology, const ProtectionMeasurement& measured) {
  std::vector<Row> rows;
  for (const FailureTrial& trial : measured.trials) {
    const Exposure& exposure = trial.exposure;
    for (const bool path_left : {true, false}) {
      const auto first = std::ranges::find(
          trial.unprotected, path_left, [](const Unprotected& each) { return each.loss != Loss::kCutOff; });
      if (first == trial.unprotected.end()) continue;
      rows.push_back(Row::record({{"failure", trial.failure.name},
                                  {"receivers", path_left ? exposure.protectable - exposure.kept
                                                          : exposure.exposed - exposure.protectable},
                                  {"path_left", path_left},
                                  {"flow", first->flow},
                                  {"receiver", topology.name(first->receiver)},
                                  {"router", topology.name(first->meets)},
                                  {"reason", loss_reason(first->loss)}}));
    }
  }
  return rows;
}

Row protection_figures(const Topology& topology, const std::optional<ProtectionMeasurement>& measured) {
  if (!measured) return Row::record();
  Row row = measured->figures();
  if (const LinkId fullest = measured->worst ? measured->trials[*measured->worst].fullest : kNoLink;
      fullest != kNoLink)
    row.set("backup_fullest_link", direction_name(topology, fullest));
  row.set("unprotected", Value::list(unprotected_rows(topology, *measured)));
  const auto risks = std::ranges::count(measured->trials, FailureCase::Kind::kRisk,
                                        [](const FailureTrial& trial) { return trial.failure.kind; });
  if (risks > 0) row.set("risks_tried", risks);
  return row;
}

void show_protection(Result& result, const std::string& name_key, std::optional<std::size_t> recommended) {
  Table& table = result.table;
  Table costs{.columns = {{name_key, name_key, Style::kText}}};
  std::optional<std::size_t> widest;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Row& row = table.rows[i];
    if (!is_protected(row)) continue;
    if (!row["coverage"].is_null()) table.overlay[i].set("coverage", shown_coverage(row));
    costs.rows.push_back(row);
    costs.overlay.push_back(table.overlay[i]);
    if (!widest || row["coverage"].real() > table.rows[*widest]["coverage"].real()) widest = i;
  }
  if (!widest) return;
  // Under failures, that link has a column of its own.
  std::erase_if(table.columns, [](const Column& column) { return column.key == "fullest_link"; });
  table.columns.insert(std::ranges::find(table.columns, "notes", &Column::key),
                       {"coverage", "failures\ncovered", Style::kPercent, 1});
  result.details.push_back(cost_table(costs));
  if (!costs.rows.front()["backup_max_utilisation"].is_null())
    result.details.push_back(utilisation_table(std::move(costs)));

  const auto name = [&](std::size_t row) { return table.overlay[row][name_key].text(); };
  const std::size_t named = recommended && is_protected(table.rows[*recommended]) ? *recommended : *widest;
  std::ranges::move(describe_coverage(table.rows[named], name(named)), std::back_inserter(result.conclusion));
  if (table.rows[*widest]["coverage"].real() > table.rows[named]["coverage"].real())
    result.conclusion.push_back(fmt::format("The best coverage, {:.1f}%, is that of {} {}.",
                                            100 * shown_coverage(table.rows[*widest]), name_key,
                                            name(*widest)));
}

}  // namespace coppice
