#include "present/trace.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dataplane/optical/tour_meter.hpp"
#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Style = Column::Style;

Table packet_table(const Topology& topology, const PacketTrace& trace) {
  constexpr std::size_t kDigitsShown = 16;
  Table table;
  table.title =
      fmt::format("flow {} from {} to {}", quote(trace.group.name), quote(topology.name(trace.group.source)),
                  counted(trace.group.receivers.size(), "receiver"));
  table.rows = trace.copies;
  if (trace.packets > 1) table.columns.push_back({"packet", "packet"});
  table.columns.insert(table.columns.end(),
                       {{"hop", "hop"}, {"from", "from", Style::kText}, {"to", "to", Style::kText}});
  for (const char* key : {"labels", "header"}) {
    if (std::ranges::any_of(table.rows, [&](const Row& row) { return !row[key].to_string().empty(); }))
      table.columns.push_back({key, key, Style::kText});
  }
  if (std::ranges::any_of(table.rows, [](const Row& row) { return row["share"].real() != 1; }))
    table.columns.push_back({"share", "share", Style::kPercent, 2});
  table.columns.insert(table.columns.end(), {{"header_bits", "bits"}, {"fate", "fate", Style::kText}});
  if (!table.rows.empty() && !table.rows.front()["backup"].is_null())
    table.columns.push_back({"backup", "by a\nbackup", Style::kText});
  bool shortened = false;
  for (const Row& row : table.rows) {
    const std::string& hex = row["header"].text();
    table.overlay.push_back(Row::record());
    if (hex.size() <= kDigitsShown + 2) continue;
    table.overlay.back().set(
        "header", hex.substr(0, kDigitsShown / 2) + ".." + hex.substr(hex.size() - kDigitsShown / 2));
    shortened = true;
  }
  if (shortened) table.title += "; --format json or csv has the whole headers";
  return table;
}

std::vector<std::string> tell_repair(const RepairSeen& repair, std::size_t receivers) {
  const auto quoted = [](std::vector<std::string> names) {
    for (std::string& name : names) name = quote(name);
    return join(names, ", ");
  };
  std::vector<std::string> lines{fmt::format("With {} down, the packet reaches {} of {}.", repair.failure,
                                             repair.reached, counted(receivers, "receiver"))};
  if (!repair.meets) lines.emplace_back("This flow does not use what failed.");
  if (!repair.repairers.empty()) lines.push_back("A backup takes over at " + quoted(repair.repairers) + ".");
  if (!repair.losers.empty())
    lines.push_back("A copy is lost at " + quoted(repair.losers) + ", for want of a live backup.");
  if (repair.meets && repair.repairers.empty() && repair.losers.empty())
    lines.emplace_back("The equal paths that are left carry it, so no backup is needed.");
  return lines;
}

Result show(const Topology& topology, const PacketTrace& trace) {
  Result result{.table = packet_table(topology, trace)};
  if (trace.repair) result.conclusion = tell_repair(*trace.repair, trace.group.receivers.size());
  if (trace.keeps_route) result.conclusion = {"The packet keeps to its route."};
  if (trace.arrives_whole) result.conclusion = {"It may take any path, and all its shares arrive."};
  if (!trace.traffic) return result;
  const Traffic& traffic = *trace.traffic;
  result.conclusion = {fmt::format("{} on links; {} of {} reached; {} leaked, {}.",
                                   counted_shares(traffic.link_copies, "copy", "copies"), traffic.reached,
                                   counted(trace.group.receivers.size(), "receiver"), traffic.leaked,
                                   counted(traffic.duplicates, "duplicate"))};
  if (traffic.storms > 0) result.conclusion.emplace_back("The packet caused a storm, which was cut off.");
  return result;
}

std::string operations(const std::vector<BurstStep>& steps) {
  std::vector<std::string> parts;
  for (const BurstStep& step : steps)
    parts.push_back(
        fmt::format("{}: {}", step.slot, kBurstOperationNames[static_cast<std::size_t>(step.operation)]));
  return join(parts, "; ");
}

Table light_table(const Topology& topology, const LightTrace& trace) {
  const Group& group = trace.group;
  const Visits& visits = trace.visits;
  const std::vector<LitVisit>& lit = trace.lit;
  Table table{
      .title = fmt::format("flow {} from {} to {}, on wavelength {}{}", quote(group.name),
                           quote(topology.name(group.source)), counted(group.receivers.size(), "receiver"),
                           trace.wavelength, trace.tree ? " of tree " + quote(*trace.tree) : ""),
      .columns = {{"hop", "hop"},
                  {"from", "from", Style::kText},
                  {"to", "to", Style::kText},
                  {"outputs", "outputs"},
                  {"input_db", "loss at\ninput dB"},
                  {"loss_db", "heard\ndB"},
                  {"fate", "notes", Style::kText}}};
  if (trace.tree) table.columns.push_back({"operations", "in slot", Style::kText});
  for (std::size_t at = 0; at < visits.size(); ++at) {
    const bool over = lit[at].listens && !within_budget(trace.optics, lit[at].heard_db);
    std::vector<std::string> notes;
    if (over) notes.emplace_back("over budget");
    if (lit[at].amplifier) notes.emplace_back("amplify here");
    Row row = Row::record({{"hop", lit[at].hops},
                           {"from", at == 0 ? Value() : topology.name(visits[visits[at].parent].router)},
                           {"to", topology.name(visits[at].router)},
                           {"outputs", lit[at].outputs},
                           {"distance_km", lit[at].km},
                           {"input_db", lit[at].input_db},
                           {"loss_db", lit[at].listens ? lit[at].heard_db : Value()},
                           {"over_budget", over},
                           {"amplifier", lit[at].amplifier},
                           {"fate", join(notes, ", ")}});
    if (trace.tree) row.set("operations", operations(trace.steps[at]));
    table.rows.push_back(std::move(row));
  }
  return table;
}

Result show(const Topology& topology, const LightTrace& trace) {
  Result result{.table = light_table(topology, trace)};
  const auto count = [&](const char* key) {
    return static_cast<std::size_t>(
        std::ranges::count_if(result.table.rows, [&](const Row& row) { return row[key].truth(); }));
  };
  result.conclusion = {fmt::format("{} over the budget of {:g} dB; {} needed.",
                                   counted(count("over_budget"), "receiver is", "receivers are"),
                                   trace.optics.budget_db,
                                   counted(count("amplifier"), "amplifier is", "amplifiers are"))};
  return result;
}

Result show(const Topology& /*topology*/, const BlockedTrace& trace) {
  return {.conclusion = {fmt::format("Flow {} is blocked: {}.", quote(trace.flow), trace.reason)}};
}

Result show(const Topology& topology, const TourTrace& trace) {
  const GroomPlan& plan = trace.plan;
  const auto& [demand, rides, reason] = plan.demands[trace.demand];
  Result result;
  result.table.title =
      fmt::format("demand {} of rate {:g} from {} to {}", demand_name(trace.demand), demand.rate,
                  quote(topology.name(demand.source)), quote(topology.name(demand.target)));
  result.table.columns = {{"hop", "virtual\nhop"},         {"from", "from", Style::kText},
                          {"to", "to", Style::kText},      {"tour", "tour"},
                          {"wavelength", "wave-\nlength"}, {"tour_load", "tour's\nload", Style::kAmount},
                          {"fate", "fate", Style::kText}};
  for (std::size_t hop = 0; hop < rides.size(); ++hop) {
    const auto links = ridden_links(plan, rides[hop]);
    for (const LinkId link : links) {
      const char* at_end = topology.head(link) == demand.target ? "delivered" : "switched";
      result.table.rows.push_back(Row::record({{"hop", hop + 1},
                                               {"from", topology.name(topology.tail(link))},
                                               {"to", topology.name(topology.head(link))},
                                               {"tour", rides[hop].tour},
                                               {"wavelength", plan.tours[rides[hop].tour].wavelength},
                                               {"tour_load", trace.tour_load[rides[hop].tour]},
                                               {"fate", link == links.back() ? at_end : "passes as light"}}));
    }
  }
  result.conclusion = {rides.empty() ? "It is blocked: " + reason + "."
                                     : "It rides " + counted(rides.size(), "tour") + "."};
  return result;
}

}  // namespace

Result present(const TraceOutcome& outcome) {
  Result result =
      std::visit([&](const auto& trace) { return show(*outcome.network.topology, trace); }, outcome.trace);
  result.network = network_figures(outcome.network);
  result.failures = outcome.failures;
  return result;
}

}  // namespace coppice
