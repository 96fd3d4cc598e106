#include "present/multicast.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "dataplane/state.hpp"
#include "present/changes.hpp"
#include "present/link_loads.hpp"
#include "present/protection.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

/// A scheme that costs at most this much more than the best is worth naming if it saves state.
constexpr double kNearlyAsCheap = 1.05;

std::vector<Column> comparison_columns(const std::vector<Row>& rows) {
  std::vector<Column> columns{
      {"scheme", "scheme", Style::kText}, {"wire_cost", "wire cost\n(x ideal)", Style::kNumber, 3},
      {"state_max", "entries\nbusiest"},  {"state_total", "entries\nin all"},
      {"header_max", "header\nmax bits"}, {"leaked", "leaked\ncopies"}};
  if (any_nonzero(rows, "duplicates")) columns.push_back({"duplicates", "repeat\ncopies"});
  if (any_nonzero(rows, "missed")) columns.push_back({"missed", "missed"});
  if (std::ranges::any_of(rows, [](const Row& row) { return row["mean_stretch"].real() > 1.0005; })) {
    columns.push_back({"mean_stretch", "path\nstretch"});
  }
  columns.push_back({"notes", "notes", Style::kText});
  return columns;
}

std::string notes(const Row& row, const std::string& bound) {
  std::vector<std::string> words;
  if (!row["fits"].truth()) words.emplace_back("over limit");
  if (row["storms"].integer() > 0) {
    words.emplace_back("storms");
  } else if (row["loops"].integer() > 0) {
    words.emplace_back("loops");
  }
  if (row["standard"].truth()) words.emplace_back(row["deployed"].truth() ? "deployed" : "RFC only");
  if (!bound.empty()) words.push_back(bound);
  return join(words, ", ");
}

/// What to deploy: the cheapest, the cheapest that is deployed, and any that save state for little more.
std::vector<std::string> recommend(const Table& table, const MulticastOutcome& outcome) {
  const std::optional<std::size_t> first = recommended(outcome);
  if (!first) return {};
  const auto is_outdone = [&](const MeasuredScheme& plan) {
    return covers_less(outcome, plan, outcome.plans[*first]);
  };
  std::vector<Row> sound;  // The cheapest first, as `recommended` has it.
  for (std::vector<bool> taken(table.rows.size());;) {
    const auto is_left = [&](const MeasuredScheme& plan) {
      return is_deployable(plan) && !is_outdone(plan) &&
             !taken[static_cast<std::size_t>(&plan - outcome.plans.data())];
    };
    const auto next = sound.empty() ? first : best_row(outcome.plans, is_left, is_cheaper);
    if (!next) break;
    taken[*next] = true;
    sound.push_back(table.rows[*next]);
    sound.back().merge(table.overlay[*next]);
  }
  const auto cost = [](const Row& row) { return row["wire_cost"].real(); };
  const auto state = [](const Row& row) { return static_cast<std::size_t>(row["state_max"].integer()); };
  const auto deployed = [](const Row& row) { return row["deployed"].truth(); };
  const auto describe = [&](const Row& row) {
    return fmt::format("{} costs {:.3f} times the ideal, with {} in the busiest router", row["scheme"].text(),
                       cost(row), counted(state(row), "entry", "entries"));
  };
  const Row& best = sound.front();
  if (table.rows.size() == 1) return {describe(best) + "."};
  const std::string among = fmt::format(
      "{}{}", std::ranges::any_of(outcome.plans, is_outdone) ? " of those with the best coverage" : "",
      deployed(best) ? ", and deployed" : "");
  if (outcome.objective == MulticastObjective::kUtilisation)
    return {fmt::format("Least utilisation{}: {}.", among, describe(best))};

  std::vector<std::string> sentences{fmt::format("Cheapest{}: {}.", among, describe(best))};
  const auto best_deployed = std::ranges::find_if(sound, deployed);
  if (best_deployed == sound.end()) {
    sentences.emplace_back(
        "No deployed scheme here qualifies: we know of no router on sale that runs any that does.");
  } else if (best_deployed != sound.begin()) {
    sentences.push_back("Cheapest deployed scheme: " + describe(*best_deployed) + ".");
    if (!best["schemes"].is_null())
      sentences.emplace_back(
          "With --allow mpls --allow bier, auto mixes only deployed schemes, and may do better than that.");
  }
  const Row* named = nullptr;
  for (const bool only_deployed : {false, true}) {
    if (only_deployed && best_deployed == sound.end()) break;
    const Row& base = only_deployed ? *best_deployed : best;
    const Row* lean = &base;
    for (const Row& row : sound) {
      if ((deployed(row) || !only_deployed) && cost(row) <= kNearlyAsCheap * cost(base) &&
          state(row) < state(*lean))
        lean = &row;
    }
    if (lean == &base || lean == std::exchange(named, lean)) continue;
    sentences.push_back(fmt::format("To save state{}: {} needs {} there, for {:.1f}% more bandwidth{}.",
                                    only_deployed ? " with a deployed scheme" : "", (*lean)["scheme"].text(),
                                    counted(state(*lean), "entry", "entries"),
                                    100 * std::max(cost(*lean) / cost(best) - 1, 0.0),
                                    deployed(*lean) ? "" : ", but is not deployed"));
  }
  return sentences;
}

/// How a mixed plan is made up.
std::vector<std::string> describe_mix(const Row& row) {
  constexpr std::size_t kNamed = 6;
  const Row& schemes = row["schemes"];
  std::vector<std::string> parts;
  for (const std::string& scheme : schemes.keys())
    parts.push_back(fmt::format("{} by {}", with_commas(schemes[scheme].integer()), scheme));
  if (parts.empty()) return {};
  std::vector<std::string> full;
  for (const Value& router : row["full_routers"].items()) full.push_back(router.text());
  if (full.size() > kNamed) {
    full[kNamed - 1] = counted(full.size() - kNamed + 1, "other");
    full.resize(kNamed);
  }
  return {fmt::format("Groups in {}: {}. The longest path is {:.2f} times its shortest.",
                      row["scheme"].text(), listed(parts), row["max_stretch"].real()),
          full.empty() ? "No router is full." : "Full routers: " + listed(full) + "."};
}

std::vector<std::string> cautions(const Table& table) {
  std::vector<std::string> sentences;
  for (const Row& row : table.rows) std::ranges::move(describe_mix(row), std::back_inserter(sentences));
  std::vector<std::string> stormy;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    if (table.rows[i]["storms"].integer() > 0) stormy.push_back(table.overlay[i]["scheme"].text());
  }
  if (!stormy.empty()) {
    sentences.push_back("Packet storms were cut off in " + listed(stormy) +
                        ", so the true costs there are higher than shown.");
  }
  const auto below = std::ranges::find_if(table.rows, [](const Row& row) {
    return row["wire_cost"].is_number() && row["wire_cost"].real() < 0.9995 && row["missed"].integer() == 0;
  });
  if (below != table.rows.end()) {
    sentences.emplace_back(
        "A cost below 1 is no error: the ideal is each group's shortest-path tree, and a tree with longer "
        "paths can use fewer links.");
  }
  if (const auto unreachable = static_cast<std::size_t>(table.rows.front()["unreachable"].integer())) {
    sentences.push_back(counted(unreachable, "receiver is", "receivers are") +
                        " unreachable: no path leads there from the source.");
  }
  return sentences;
}

/// Of the plan that is recommended, or else the last.
std::vector<std::string> describe_links(const MulticastOutcome& outcome) {
  const Topology& topology = *outcome.network.topology;
  const MeasuredScheme& plan = outcome.plans[recommended(outcome).value_or(outcome.plans.size() - 1)];
  const MulticastMeasurement& measured = plan.measured;
  if (!measured.utilisation) return {};
  std::vector<std::string> sentences{describe_utilisation(topology, *measured.utilisation, plan.label)};
  const std::string& unit = topology.network().capacity_unit;
  const bool rates_are_1 =
      measured.traffic.link_copies > 0 && std::ranges::equal(measured.link_load, measured.link_copies);
  if (rates_are_1 && !unit.empty() && !plan.parameters.capacities.for_all)
    sentences.push_back(fmt::format(
        "Every group's rate is 1, the default, which counts as 1 {}; a rate column sets them.", unit));
  if (measured.utilisation->overloaded_links > 0 && !plan.parameters.limits.max_utilisation &&
      outcome.plans.size() > 1)
    sentences.emplace_back("--max-utilisation 1 looks for a plan that overloads no link.");
  return sentences;
}

Table detail_table(Detail by, const Topology& topology, const MeasuredScheme& plan) {
  const MulticastMeasurement& measured = plan.measured;
  Table table;
  if (by == Detail::kFlow) {
    table.columns = {
        {"flow", "flow", Style::kText},     {"source", "source", Style::kText},
        {"receivers", "receivers"},         {"link_copies", "link\ncopies"},
        {"ideal_copies", "ideal\ncopies"},  {"wire_cost", "wire cost\n(x ideal)", Style::kNumber, 3},
        {"header_max", "header\nmax bits"}, {"leaked", "leaked\ncopies"}};
    table.rows = measured.flows;
    for (const char* key : {"missed", "unreachable"}) {
      if (any_nonzero(table.rows, key)) table.columns.push_back({key, key});
    }
    if (!measured.flows_by_scheme.empty()) table.columns.push_back({"scheme", "scheme", Style::kText});
  } else if (by == Detail::kRouter) {
    table.columns = {
        {"router", "router", Style::kText}, {"role", "role", Style::kText}, {"state", "entries"},
        {"max_entries", "limit"},           {"copies_in", "copies\nin"},    {"copies_out", "copies\nout"}};
    for (const RouterId router : topology.routers()) {
      double in = 0;
      double out = 0;
      for (const LinkId link : topology.links_into(router)) in += measured.link_copies[link];
      for (const LinkId link : topology.ports(router)) out += measured.link_copies[link];
      const auto limit = entry_limit(topology.router(router), plan.parameters.limits.max_entries);
      table.rows.push_back(Row::record({{"router", topology.name(router)},
                                        {"role", role_name(topology.router(router).role)},
                                        {"state", measured.state[router]},
                                        {"max_entries", limit},
                                        {"copies_in", amount(in)},
                                        {"copies_out", amount(out)}}));
    }
  } else {
    table = link_table(topology, measured.link_copies, measured.link_load);
    add_link_loads(table, topology, measured.utilisation, measured.background_load, plan.failures);
  }
  return table;
}

bool is_mixed(const MeasuredScheme& plan) { return plan.parameters.made_by["scheme"].text() == "auto"; }

/// The figure that a plan's certificate is about. Utilisation is not yet in a row when its notes are written.
double bounded_value(const MeasuredScheme& plan, const Row& row) {
  const auto& utilisation = plan.measured.utilisation;
  return plan.bounded_figure == "max_utilisation" && utilisation ? utilisation->max
                                                                 : row[plan.bounded_figure].real();
}

/// Empty if it has no certificate. `auto` always has one, unless it was read from a file.
Row certificate_figures(const MeasuredScheme& plan, double bounded) {
  Certificate certificate = plan.certificate;
  if (!is_mixed(plan) || plan.bounded_figure.empty())
    return certificate.bound || certificate.stopped_early ? certificate.figures(bounded) : Row::record();
  constexpr double kRounding = 1e-8;  // Its bound is worked out from rounded weights.
  if (certificate.bound && bounded != INFINITY &&
      std::abs(*certificate.bound - bounded) <= kRounding * bounded)
    certificate.bound = bounded;
  Row figures = certificate.figures(bounded);
  if (!plan.measured.broken_limits.empty() || bounded == INFINITY) figures.set("optimal", false);
  return figures;
}

/// How near `auto` is to the best of all allowed plans.
std::vector<std::string> describe_gap(const MeasuredScheme& plan, const Row& row) {
  const double bounded = bounded_value(plan, row);
  if (!is_mixed(plan) || !is_deployable(plan) || !plan.certificate.bound || bounded == INFINITY) return {};
  const double bound = *plan.certificate.bound;
  const char* figure = plan.bounded_figure == "wire_cost" ? "wire cost" : "utilisation";
  if (certificate_figures(plan, bounded)["optimal"].truth())
    return {fmt::format("{} is the best possible: no allowed plan has a lower {}.", plan.label, figure)};
  if (bound <= 0) return {};
  return {fmt::format("{} is within {} of the best possible: no allowed plan has a {} below {:g}.",
                      plan.label, describe_gap_to(bound, bounded), figure, std::floor(1e4 * bound) / 1e4)};
}

void add_row(Table& table, const MeasuredScheme& plan) {
  Row row = identify(plan.parameters.to_row(), "scheme");
  row.merge(plan.measured.figures());
  const double bounded = bounded_value(plan, row);
  const Row certificate = certificate_figures(plan, bounded);
  if (!is_mixed(plan)) row.merge(certificate);
  if (plan.churn)
    row.merge(Row::record({{"churn_entries", plan.churn->entries}, {"churn_ingress", plan.churn->ingress}}));
  row.merge(failure_figures(plan.failures));
  Row overlay = Row::record({{"scheme", plan.label},
                             {"notes", notes(row, plan.measured.broken_limits.empty() || !is_mixed(plan)
                                                      ? describe_bound(certificate, bounded)
                                                      : "")}});
  if (plan.measured.traffic.storms > 0)
    overlay.set("wire_cost", fmt::format("> {:.1f}", row["wire_cost"].real()));
  table.rows.push_back(std::move(row));
  table.overlay.push_back(std::move(overlay));
}

}  // namespace

Result present(const MulticastOutcome& outcome) {
  const Topology& topology = *outcome.network.topology;
  Result result{.network = network_figures(outcome.network), .failures = outcome.failures};
  result.assumptions = outcome.network.assumptions;
  if (outcome.plans.empty()) {
    if (outcome.to_save.wanted) show_saved(result, {}, "");
    return result;
  }
  const MeasuredScheme& last = outcome.plans.back();
  Table& table = result.table;
  table.title = fmt::format("{}; {}, {}-byte payload", describe_network(topology),
                            counted(last.flow_count, "flow"), last.measured.payload_bytes);
  for (const MeasuredScheme& plan : outcome.plans) add_row(table, plan);
  table.columns = comparison_columns(table.rows);
  result.conclusion = recommend(table, outcome);
  for (std::size_t i = 0; i < table.rows.size(); ++i)
    std::ranges::move(describe_gap(outcome.plans[i], table.rows[i]), std::back_inserter(result.conclusion));
  std::ranges::move(cautions(table), std::back_inserter(result.conclusion));
  std::ranges::move(describe_links(outcome), std::back_inserter(result.conclusion));
  if (const auto& saved = outcome.to_save; saved.among_several)
    show_saved(result, saved.row, outcome.plans[saved.row.value_or(0)].label);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const MeasuredScheme& plan = outcome.plans[i];
    table.rows[i].merge(plan.measured.breakdown());
    table.rows[i].merge(utilisation_figures(topology, plan.measured.utilisation));
    add_fullest_after(table.rows[i], topology, plan.failures);
    // Last, so that the columns of release 0.1.0 keep their places.
    if (is_mixed(plan)) table.rows[i].merge(certificate_figures(plan, bounded_value(plan, table.rows[i])));
    table.rows[i].merge(protection_figures(topology, plan.measured.protection));
  }
  add_utilisation_columns(table);
  show_protection(result, "scheme", recommended(outcome));
  const std::size_t told = recommended(outcome).value_or(outcome.plans.size() - 1);
  show_change_costs(result, "scheme", told, outcome.plans[told].failures);
  if (outcome.by) show_detail(result, detail_table(*outcome.by, topology, last));
  return result;
}

}  // namespace coppice
