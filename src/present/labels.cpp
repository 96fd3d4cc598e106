#include "present/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "present/changes.hpp"
#include "present/label_sizes.hpp"
#include "present/link_loads.hpp"
#include "present/protection.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

std::vector<Column> label_columns(const Table& table, bool aols) {
  std::vector<Column> columns{{"method", "method", Style::kText}};
  if (aols) {
    columns.insert(columns.end(), {{"correlators", "correlators"},
                                   {"delay_lines_out", "lines\nout"},
                                   {"delay_length_in", "length\nin", Style::kAmount, 0},
                                   {"delay_length_out", "length\nout", Style::kAmount, 0},
                                   {"switch_ports_in", "ports\nin"},
                                   {"switch_ports_out", "ports\nout"},
                                   {"label_bits", "label\nbits"},
                                   {"max_depth", "stack\nmax"},
                                   {"header_bits", "header\nbits"},
                                   {"overhead_per_packet", "overhead\nper packet", Style::kPercent},
                                   {"overhead_of_bytes", "overhead\nof bytes", Style::kPercent}});
    return columns;
  }
  columns.insert(columns.end(), {{"labels_total", "labels\nin all"},
                                 {"labels_max", "labels\nbusiest"},
                                 {"saving", "saved", Style::kPercent, 1},
                                 {"max_depth", "stack\nmax"},
                                 {"mean_depth", "stack\nmean"},
                                 {"peak_link_load", "peak link\nload", Style::kAmount}});
  if (!table.rows.empty() && !table.rows.front()["parameters"]["max_tunnel"].is_null())
    columns.push_back({"longest_tunnel", "longest\ntunnel"});
  if (any_nonzero(table.rows, "blocked")) columns.push_back({"blocked", "blocked"});
  if (any_nonzero(table.rows, "blocked_rate"))
    columns.push_back({"blocked_rate", "blocked\nrate", Style::kAmount});
  if (any_nonzero(table.rows, "bound")) columns.push_back({"bound", "lower\nbound", Style::kAmount});
  return columns;
}

/// The fewest labels at each depth of stack that the rows offer.
std::vector<std::string> recommend(const Table& table, const LabelsOutcome& outcome) {
  std::vector<std::string> sentences;
  for (const std::size_t i : recommended(outcome)) {
    const Row& row = table.rows[i];
    const std::int64_t depth = std::max<std::int64_t>(row["max_depth"].integer(), 1);
    sentences.push_back(fmt::format(
        "With {}, {} needs {}, {} at the busiest router{}.",
        depth == 1 ? "no stack" : fmt::format("a stack of {}", depth), table.overlay[i]["method"].text(),
        counted(static_cast<std::size_t>(row["labels_total"].integer()), "label"),
        with_commas(row["labels_max"].integer()), row["optimal"].truth() ? ", which is proved optimal" : ""));
  }
  return sentences;
}

/// The bound is rounded down and the gap up, so that the sentence stays true.
std::string describe_balance(const Table& table, double bound, std::optional<std::size_t> named) {
  const std::string proof =
      fmt::format("routing keeps every link below {:.1f}%, even if it splits demands at will",
                  std::floor(bound * 1000 + 1e-6) / 10);
  if (bound > 1 + 1e-9) return fmt::format("The demands cannot fit: no {}.", proof);
  const auto utilisation = [](const Row& row) {
    return row["max_utilisation"].is_null() ? HUGE_VAL : row["max_utilisation"].real();
  };
  const std::size_t row = named.value_or(
      static_cast<std::size_t>(std::ranges::min_element(table.rows, {}, utilisation) - table.rows.begin()));
  const double reached = utilisation(table.rows[row]);
  if (std::isinf(reached)) return fmt::format("No {}.", proof);
  const bool differ = std::ranges::any_of(table.rows, [&](const Row& other) {
    return exceeds(utilisation(other), reached) || exceeds(reached, utilisation(other));
  });
  const double gap = std::ceil((reached / bound - 1) * 1000 - 1e-6) / 10;
  return fmt::format("A utilisation of {:.1f}%{} is {}the best possible: no {}.", reached * 100,
                     differ ? fmt::format(", that of {},", table.overlay[row]["method"].text()) : "",
                     gap > 0 ? fmt::format("within {:.1f}% of ", gap) : "", proof);
}

/// The last method whose blocked demands the outcome lists. Nothing if all block as many.
std::string whose_blocking(const LabelsOutcome& outcome) {
  const auto is_listed = [&](const MeasuredMethod& plan) {
    return plan.parameters.blocked == outcome.blocked.size();
  };
  const auto last = std::find_if(outcome.plans.rbegin(), outcome.plans.rend(), is_listed);
  return last == outcome.plans.rend() || std::ranges::all_of(outcome.plans, is_listed) ? "" : last->label;
}

Table detail_table(Detail by, const Topology& topology, const MeasuredMethod& plan,
                   std::span<const BlockedDemand> blocked) {
  const LabelMeasurement& measured = plan.measured;
  Table table;
  if (by == Detail::kFlow) {
    table.columns = {{"flow", "LSP", Style::kText},
                     {"rate", "rate", Style::kAmount},
                     {"links", "links"},
                     {"max_depth", "stack\nmax"},
                     {"path", "path", Style::kText}};
    table.rows = measured.flows;
    table.overlay.resize(table.rows.size());
    for (const auto& [name, demand, reason] : blocked) {
      const std::string pair = topology.name(demand.source) + '>' + topology.name(demand.target);
      table.rows.push_back(Row::record({{"flow", name.empty() ? pair : name},
                                        {"source", topology.name(demand.source)},
                                        {"target", topology.name(demand.target)},
                                        {"rate", demand.rate},
                                        {"blocked", true},
                                        {"reason", reason}}));
      table.overlay.push_back(Row::record({{"path", fmt::format("{} is blocked: {}", pair, reason)}}));
    }
  } else if (by == Detail::kRouter) {
    table.columns = {{"router", "router", Style::kText},
                     {"labels", "labels"},
                     {"delay_lines_out", "distinct\nlabels pushed"}};
    for (const RouterId router : topology.routers()) {
      table.rows.push_back(Row::record({{"router", topology.name(router)},
                                        {"labels", measured.labels[router]},
                                        {"delay_lines_out", measured.pushed[router]}}));
    }
    add_savings(table, topology, plan);
  } else {
    table = link_table(topology, measured.link_lsps, measured.link_load);
    add_link_labels(table, topology, plan);
    add_link_loads(table, topology, measured.utilisation, {}, plan.failures);
  }
  return table;
}

/// Leaves one row for the links of a shared input.
void drop_copies(Table& links, const Topology& topology, const SharedInputs& inputs) {
  std::vector<Row> kept;
  for (std::size_t i = 0; i < links.rows.size(); ++i) {
    if (!inputs.is_copy(topology.links()[i])) kept.push_back(std::move(links.rows[i]));
  }
  links.rows = std::move(kept);
}

void add_row(Table& table, const MeasuredMethod& plan, const PayloadMix& mix) {
  Row row = identify(plan.parameters.to_row(), "method");
  row.merge(plan.measured.figures(mix));
  row.merge(Row::record({{"lsps", plan.lsp_count}, {"blocked", plan.parameters.blocked.value_or(0)}}));
  const double goal =
      row[plan.parameters.objective == LabelObjective::kBusiestRouter ? "labels_max" : "labels_total"].real();
  row.merge(plan.certificate.figures(goal));
  row.merge(failure_figures(plan.failures));
  row.set("longest_tunnel", plan.measured.longest_tunnel);
  row.merge(size_figures(row, plan, mix));
  table.overlay.push_back(Row::record(
      {{"method", plan.label}, {"notes", row["fits"].truth() ? describe_bound(row, goal) : "over limit"}}));
  table.rows.push_back(std::move(row));
}

}  // namespace

Result present(const LabelsOutcome& outcome) {
  const Topology& topology = *outcome.network.topology;
  Result result{.network = network_figures(outcome.network), .failures = outcome.failures};
  result.assumptions = outcome.network.assumptions;
  Table& table = result.table;
  for (const MeasuredMethod& plan : outcome.plans) add_row(table, plan, outcome.payload_mix);
  for (Row& row : table.rows) {
    if (outcome.utilisation_bound) row.set("utilisation_bound", *outcome.utilisation_bound);
  }
  table.columns = label_columns(table, outcome.aols);
  if (!outcome.aols) add_notes_column(table);
  if (outcome.plans.empty()) return result;
  const MeasuredMethod& last = outcome.plans.back();
  const auto pops_early = [](const MeasuredMethod& plan) { return plan.parameters.php.value_or(false); };
  const bool all_php = std::ranges::all_of(outcome.plans, pops_early);
  const std::size_t fewest =
      std::ranges::min_element(outcome.plans, {}, &MeasuredMethod::lsp_count)->lsp_count;
  const std::size_t most = std::ranges::max_element(outcome.plans, {}, &MeasuredMethod::lsp_count)->lsp_count;
  table.title =
      fmt::format("{}; {}, {} label space{}", describe_network(topology),
                  (fewest == most ? "" : "up to ") + counted(most, "LSP"),
                  last.space == LabelSpace::kPlatform ? "platform" : "interface", all_php ? ", php" : "");
  result.conclusion = recommend(table, outcome);
  if (std::ranges::count(outcome.plans, "ldp", &MeasuredMethod::label) > 0)
    result.conclusion.emplace_back(
        "ldp keeps only each LSP's ends, and splits it over the shortest paths, however full.");
  if (!all_php && std::ranges::any_of(outcome.plans, pops_early))
    result.conclusion.emplace_back(
        "ldp and sr always pop the last label one hop early; with --php the others do too.");
  if (const auto& saved = outcome.to_save; saved.among_several)
    show_saved(result, saved.row, outcome.plans[saved.row.value_or(0)].label);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    table.rows[i].merge(utilisation_figures(topology, outcome.plans[i].measured.utilisation));
    add_fullest_after(table.rows[i], topology, outcome.plans[i].failures);
    table.rows[i].merge(protection_figures(topology, outcome.plans[i].measured.protection));
  }
  if (!outcome.aols) add_utilisation_columns(table);
  const std::vector<std::size_t> named = recommended(outcome);
  const auto chosen = named.empty() ? std::nullopt : std::optional(named.back());
  if (outcome.utilisation_bound > 0.0)
    result.conclusion.push_back(describe_balance(table, *outcome.utilisation_bound, chosen));
  std::vector<std::string_view> reasons;
  for (const BlockedDemand& each : outcome.blocked) reasons.emplace_back(each.reason);
  if (!reasons.empty()) result.conclusion.push_back(describe_blocking(reasons, whose_blocking(outcome)));
  show_protection(result, "method", chosen);
  const std::size_t told = chosen.value_or(outcome.plans.size() - 1);
  show_change_costs(result, "method", told, outcome.plans[told].failures);
  if (outcome.by) show_detail(result, detail_table(*outcome.by, topology, last, outcome.blocked));
  if (outcome.by == Detail::kLink) drop_copies(result.table, topology, last.parameters.shared_inputs);
  if (const std::string ranks = outcome.by == Detail::kRouter ? describe_savings(result.table) : "";
      !ranks.empty())
    result.conclusion.push_back(ranks);
  return result;
}

void add_next_step(Result& result, const LabelsOutcome& outcome) {
  if (!outcome.could_search) return;
  result.conclusion.emplace_back(
      "--method best searches further, to any --max-depth, and says how near the optimum it is.");
}

}  // namespace coppice
