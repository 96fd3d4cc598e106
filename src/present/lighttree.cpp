#include "present/lighttree.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dataplane/optical/light.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

std::vector<Column> comparison_columns(const Table& table) {
  std::vector<Column> columns{{"node", "node", Style::kText},
                              {"method", "method", Style::kText},
                              {"worst_loss_db", "worst\nloss dB", Style::kNumber, 1},
                              {"over_budget", "over\nbudget"},
                              {"amplifiers", "ampli-\nfiers"},
                              {"tree_links", "tree\nlinks", Style::kNumber, 1},
                              {"distance_km", "path\nkm", Style::kNumber, 0},
                              {"hops", "hops", Style::kNumber, 1},
                              {"wavelengths", "wave-\nlengths"}};
  if (any_nonzero(table.rows, "blocked")) columns.push_back({"blocked", "blocked"});
  return columns;
}

std::string name(const Row& row) { return fmt::format("{} ({})", row["node"].text(), row["method"].text()); }

std::vector<std::string> conclude(const std::vector<Row>& rows, const LightOutcome& outcome) {
  const std::optional<std::size_t> position = recommended(outcome);
  const Row& best = rows[position.value_or(0)];
  const Row* lean = &best;
  bool others_block_more = false;
  for (std::size_t i = 0; i < rows.size() && position; ++i) {
    const bool blocks_more = rows[i]["blocked"].integer() > best["blocked"].integer();
    others_block_more = others_block_more || blocks_more;
    if (!blocks_more && outcome.plans[i].measured.failures.empty() &&
        rows[i]["wavelengths"].integer() < (*lean)["wavelengths"].integer())
      lean = &rows[i];
  }
  const std::string among = others_block_more ? ", of those that block fewest" : "";
  std::vector<std::string> sentences;
  if (position) {
    sentences.push_back(fmt::format("{}{} loses {:.1f} dB at a group's worst receiver, on average.",
                                    rows.size() > 1 ? "Least loss" + among + ": " : "", name(best),
                                    best["worst_loss_db"].real()));
    sentences.push_back(fmt::format(
        "{} of its {} {} over the budget of {:g} dB{}.", with_commas(best["over_budget"].integer()),
        counted(static_cast<std::size_t>(best["receivers"].integer()), "receiver"),
        best["over_budget"].integer() == 1 || best["receivers"].integer() == 1 ? "is" : "are",
        best["parameters"]["budget_db"].real(),
        best["over_budget"].integer() == 0
            ? ""
            : fmt::format(", which takes {:.2f} amplifiers a group", best["amplifiers"].real())));
  }
  if (lean != &best)
    sentences.push_back(fmt::format("Fewest wavelengths{}: {} needs {}.", among, name(*lean),
                                    (*lean)["wavelengths"].integer()));
  if (const auto count = static_cast<std::size_t>(best["beyond_amplifiers"].integer())) {
    sentences.push_back(counted(count, "receiver stays", "receivers stay") +
                        " over it even with an amplifier at every node; --span-km adds line amplifiers.");
  }
  if (const auto count = static_cast<std::size_t>(best["unreachable"].integer())) {
    sentences.push_back(counted(count, "receiver is", "receivers are") +
                        " unreachable: no path leads there from the source.");
  }
  return sentences;
}

Table receiver_table(const Optics& optics, const std::vector<Row>& flows) {
  Table table{.title = "What each receiver hears, with no node amplifier",
              .columns = {{"flow", "flow", Style::kText},
                          {"receiver", "receiver", Style::kText},
                          {"loss_db", "loss dB"},
                          {"km", "path km", Style::kAmount, 1},
                          {"notes", "notes", Style::kText}}};
  for (const Row& flow : flows) {
    const Row& heard = flow["loss_db"];
    for (std::size_t i = 0; i < heard.keys().size(); ++i) {
      table.rows.push_back(
          Row::record({{"flow", flow["flow"]},
                       {"receiver", heard.keys()[i]},
                       {"loss_db", heard.items()[i]},
                       {"km", flow["path_km"].items()[i]},
                       {"notes", within_budget(optics, heard.items()[i].real()) ? "" : "over budget"}}));
    }
  }
  return table;
}

Table detail_table(Detail by, const Topology& topology, const LightMeasurement& measured) {
  Table table;
  if (by == Detail::kFlow) {
    table.columns = {{"flow", "flow", Style::kText},      {"source", "source", Style::kText},
                     {"wavelength", "wave-\nlength"},     {"tree_links", "tree\nlinks", Style::kAmount},
                     {"worst_loss_db", "worst\nloss dB"}, {"receivers", "receivers"},
                     {"over_budget", "over\nbudget"},     {"amplifiers", "ampli-\nfiers", Style::kAmount}};
    table.rows = measured.flows;
    if (any_nonzero(table.rows, "blocked"))
      table.columns.push_back({"reason", "blocked because", Style::kText});
  } else if (by == Detail::kRouter) {
    table.columns = {{"router", "router", Style::kText},
                     {"visits", "visits"},
                     {"splits", "splits"},
                     {"amplifiers", "amplifiers"}};
    for (const RouterId router : topology.routers()) {
      const RouterLight& light = measured.routers[router];
      table.rows.push_back(Row::record({{"router", topology.name(router)},
                                        {"visits", light.visits},
                                        {"splits", light.splits},
                                        {"amplifiers", light.amplifiers}}));
    }
  } else {
    table = link_table(topology, measured.link_wavelengths, measured.link_load, "wavelengths");
  }
  return table;
}

}  // namespace

Result present(const LightOutcome& outcome) {
  const Topology& topology = outcome.fibres->topology();
  const MeasuredLight& last = outcome.plans.back();
  Result result{.network = network_figures(outcome.network), .failures = outcome.failures};
  result.assumptions = outcome.network.assumptions;
  Table& table = result.table;
  table.title = fmt::format("{}; {}, {}-port nodes, {} case", describe_network(topology),
                            counted(last.flow_count, "flow"), last.optics.node.ports,
                            kLossCaseNames[static_cast<std::size_t>(last.optics.node.loss_case)]);
  for (const MeasuredLight& plan : outcome.plans) {
    Row row = identify(plan.parameters, "node", "method");
    row.merge(plan.measured.figures);
    const double bounded = row[plan.bounds_wavelengths ? "wavelengths" : "worst_loss_db"].real();
    row.merge(plan.certificate.figures(bounded));
    row.set("power_per_km", row["arriving_power"].real() / row["distance_km"].real());
    table.overlay.push_back(Row::record({{"notes", describe_bound(row, bounded)}}));
    table.rows.push_back(std::move(row));
  }
  table.columns = comparison_columns(table);
  add_notes_column(table);
  result.conclusion = conclude(table.rows, outcome);
  if (const auto& saved = outcome.to_save; saved.among_several)
    show_saved(result, saved.row, name(table.rows[saved.row.value_or(0)]));
  if (any_nonzero(table.rows, "blocked")) {
    result.conclusion.push_back(
        table.rows.size() == 1
            ? describe_blocking({last.blocking_reasons.begin(), last.blocking_reasons.end()})
            : "Means leave blocked flows out. --by flow lists them, with the reason.");
  }
  if (outcome.could_search)
    result.conclusion.emplace_back("--method best searches for 2stc trees that lose less.");
  if (outcome.by == Detail::kFlow) result.details = {receiver_table(last.optics, last.measured.flows)};
  if (outcome.by) show_detail(result, detail_table(*outcome.by, topology, last.measured));
  return result;
}

}  // namespace coppice
