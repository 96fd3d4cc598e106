#include "present/groom.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

std::vector<Column> comparison_columns(const Table& table) {
  std::vector<Column> columns{{"architecture", "archi-\ntecture", Style::kText},
                              {"method", "method", Style::kText},
                              {"carried", "traffic\ncarried", Style::kPercent, 1},
                              {"virtual_hops", "virtual\nhops"},
                              {"switchings", "switch-\nings"},
                              {"tours", "tours"},
                              {"transmitters", "trans-\nmitters"},
                              {"wavelength_links", "wavelength\nlinks"}};
  if (any_nonzero(table.rows, "blocked")) columns.insert(columns.begin() + 3, {"blocked", "blocked"});
  if (any_nonzero(table.rows, "labels_total")) columns.push_back({"labels_total", "labels"});
  return columns;
}

Value port_limit(std::size_t limit) { return limit == SIZE_MAX ? Value() : Value(limit); }

Table detail_table(Detail by, const GroomPlan& plan, const TourMeasurement& measured) {
  const Topology& topology = plan.topology();
  Table table;
  if (by == Detail::kFlow) {
    table.columns = {{"flow", "demand", Style::kText},   {"source", "source", Style::kText},
                     {"target", "target", Style::kText}, {"rate", "rate", Style::kAmount},
                     {"virtual_hops", "virtual\nhops"},  {"tours", "tours", Style::kText}};
    for (const auto& [demand, rides, reason] : plan.demands) {
      Value tours = Value::list();
      for (const Ride& ride : rides) tours.push(ride.tour);
      table.overlay.push_back(Row::record({{"tours", rides.empty() ? "blocked: " + reason : Value()}}));
      table.rows.push_back(Row::record({{"flow", demand_name(table.rows.size())},
                                        {"source", topology.name(demand.source)},
                                        {"target", topology.name(demand.target)},
                                        {"rate", demand.rate},
                                        {"virtual_hops", rides.size()},
                                        {"tours", tours},
                                        {"blocked", rides.empty()},
                                        {"reason", rides.empty() ? reason : Value()}}));
    }
  } else if (by == Detail::kRouter) {
    table.columns = {{"router", "router", Style::kText}, {"transmitters", "transmitters"},
                     {"max_transmitters", "limit"},      {"receivers", "receivers"},
                     {"max_receivers", "limit"},         {"switchings", "switchings"}};
    for (const RouterId router : topology.routers()) {
      const RouterPorts& ports = measured.routers[router];
      table.rows.push_back(
          Row::record({{"router", topology.name(router)},
                       {"transmitters", ports.transmitters},
                       {"max_transmitters", port_limit(plan.rules.transmitters_at(topology.router(router)))},
                       {"receivers", ports.receivers},
                       {"max_receivers", port_limit(plan.rules.receivers_at(topology.router(router)))},
                       {"switchings", ports.switchings}}));
    }
  } else {
    table = link_table(topology, measured.link_wavelengths, measured.link_load, "wavelengths");
  }
  return table;
}

std::string name(const MeasuredGrooming& each) {
  return (each.plan.rules.lighttours ? "G+ by " : "G by ") + each.label;
}

std::vector<std::string> conclude(const Table& table, const GroomOutcome& outcome, std::size_t position) {
  const Row& row = table.rows[position];
  std::vector<std::string> sentences{fmt::format(
      "{}{} carries {} the traffic in {}{}.", table.rows.size() > 1 ? "Best: " : "",
      name(outcome.plans[position]),
      row["blocked"].integer() == 0 ? "all"
                                    : fmt::format("{:.1f}% of", std::min(100 * row["carried"].real(), 99.9)),
      counted(static_cast<std::size_t>(row["virtual_hops"].integer()), "virtual hop"),
      row["optimal"].truth() ? ", which is proved optimal" : "")};
  std::vector<std::string_view> reasons;
  for (const GroomedDemand& each : outcome.plans[position].plan.demands) {
    if (each.rides.empty()) reasons.push_back(each.reason);
  }
  if (!reasons.empty()) sentences.push_back(describe_blocking(reasons));
  return sentences;
}

}  // namespace

Result present(const GroomOutcome& outcome) {
  const std::optional<std::size_t> best = recommended(outcome);
  const MeasuredGrooming& shown = outcome.plans[best.value_or(0)];
  const GroomRules& rules = shown.plan.rules;
  Result result{.network = network_figures(outcome.network), .failures = outcome.failures};
  result.assumptions = outcome.network.assumptions;
  Table& table = result.table;
  table.title =
      fmt::format("{}; {}, {} of capacity {:g}, {} conversion", describe_network(shown.plan.topology()),
                  counted(shown.plan.demands.size(), "demand"), counted(rules.wavelengths, "wavelength"),
                  rules.capacity, rules.conversion ? "with" : "no");
  for (const auto& [label, plan, merit, measured, certificate] : outcome.plans) {
    Row row = identify(plan.parameters(), "architecture", "method");
    row.merge(measured.figures);
    row.merge(certificate.figures(row["virtual_hops"].real()));
    table.overlay.push_back(
        Row::record({{"method", label}, {"notes", describe_bound(row, row["virtual_hops"].real())}}));
    table.rows.push_back(std::move(row));
  }
  table.columns = comparison_columns(table);
  add_notes_column(table);
  if (best) result.conclusion = conclude(table, outcome, *best);
  if (outcome.to_save.among_several) show_saved(result, outcome.to_save.row, name(shown));
  const Row& figures = shown.measured.figures;
  if (outcome.could_search && figures["blocked"].integer() + figures["switchings"].integer() > 0 &&
      !table.rows[best.value_or(0)]["optimal"].truth()) {
    result.conclusion.push_back(fmt::format(
        "--method best searches{} for a plan that carries more, in fewer hops.",
        std::ranges::count(outcome.plans, "best", &MeasuredGrooming::label) > 0 ? " longer" : ""));
  }
  if (outcome.by) show_detail(result, detail_table(*outcome.by, shown.plan, shown.measured));
  return result;
}

}  // namespace coppice
