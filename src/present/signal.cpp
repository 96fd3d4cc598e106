#include "present/signal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using namespace signalling;
using Style = Column::Style;

/// Beyond this, the routers' tables would bury the summary.
constexpr std::size_t kMostLibRowsShown = 40;

Value label_or_null(Label label) { return label == 0 ? Value() : Value(label); }
Value ms_or_null(std::optional<Time> time) { return time ? Value(to_ms(*time)) : Value(); }

Value name_or_null(const Topology& topology, RouterId router) {
  return router == kNoRouter ? Value() : topology.name(router);
}

Row protocol_parameters(const Topology& topology, const Protocol& protocol) {
  return Row::record({{"mode", protocol.dense ? "dense" : "sparse"},
                      {"rp", protocol.rendezvous ? topology.name(*protocol.rendezvous) : Value()},
                      {"labels", protocol.labels},
                      {"conversion", protocol.conversion},
                      {"interval_ms", to_ms(protocol.interval)},
                      {"idle_ms", to_ms(protocol.idle)},
                      {"hold_down_ms", protocol.hold_down == kNever ? Value() : to_ms(protocol.hold_down)},
                      {"linger_ms", to_ms(protocol.linger)},
                      {"convergence_ms", to_ms(protocol.convergence)},
                      {"processing_ms", to_ms(protocol.processing)},
                      {"join_messages", protocol.join_messages}});
}

/// A table for each router, with the paper's column names and its -1.
std::vector<Table> router_tables(const Topology& topology, const Value& lib) {
  std::map<std::string, std::string> numbered;
  for (const Router& router : topology.network().routers)
    numbered[router.name] = router.id.empty() || router.id == router.name
                                ? router.name
                                : fmt::format("{} ({})", router.id, router.name);
  const auto shown = [&](const Value& value) -> Value {
    if (value.is_null()) return -1;
    return numbered.contains(value.text()) && !value.is_number() ? numbered[value.text()] : value;
  };
  std::vector<Table> tables;
  for (const Row& row : lib.items()) {
    if (row["lib_ptr"].integer() == 0) {
      tables.push_back({"PFT and LIB of LSR " + shown(row["router"]).text(),
                        {{"fec", "PFT\nFEC", Style::kText},
                         {"lib_ptr", "LIBptr"},
                         {"in_interface", "LIB\niIface", Style::kText},
                         {"in_label", "iLabel"},
                         {"out_interface", "oIface", Style::kText},
                         {"out_label", "oLabel"},
                         {"installed_ms", "installed\nms", Style::kAmount, 3}}});
    }
    Row cells = row;
    for (const char* key : {"fec", "in_interface", "in_label", "out_interface", "out_label"})
      cells.set(key, shown(row[key]));
    tables.back().rows.push_back(std::move(cells));
  }
  return tables;
}

Table timeline(const std::vector<Row>& log) {
  Table table{"Timeline",
              {{"time_ms", "ms", Style::kAmount, 3},
               {"router", "router", Style::kText},
               {"event", "event", Style::kText},
               {"peer", "neighbour", Style::kText},
               {"label", "label"},
               {"group", "group", Style::kText},
               {"arrives_ms", "arrives", Style::kAmount, 3}},
              log};
  for (const Row& line : log) {
    Row& cells = table.overlay.emplace_back(Row::record());
    for (const std::string& key : line.keys()) {
      if (line[key].is_null()) cells.set(key, "");
    }
    if (line["arrives_ms"].is_null()) continue;
    std::string message = line["event"].text();
    for (char& letter : message) letter = static_cast<char>(letter - 'a' + 'A');
    cells.set("event", "sends " + message + " to");
  }
  return table;
}

std::vector<std::string> conclude(const std::vector<Row>& rows, bool sessions) {
  const Row& first = rows.front();
  const auto count = [&](const char* key) { return static_cast<std::size_t>(first[key].integer()); };
  std::vector<std::string> sentences;
  if (sessions) {
    const Row& least =
        *std::ranges::min_element(rows, {}, [](const Row& row) { return row["blocking"].real(); });
    sentences.push_back(fmt::format(
        "{}he {}-driven trigger blocks {:.2f}% of members{}.", rows.size() > 1 ? "Least blocking: t" : "T",
        least["trigger"].text(), 100 * least["blocking"].real(),
        least["blocking_margin"].is_null()
            ? ""
            : fmt::format(", give or take {:.2f} at 95%", 100 * least["blocking_margin"].real())));
  } else {
    sentences.push_back(fmt::format(
        "With the {}-driven trigger, {} of {} delivered were label-switched{}.", first["trigger"].text(),
        with_commas(first["switched"].integer()), counted(count("delivered"), "packet"),
        first["setup_max_ms"].is_null() ? ""
                                        : fmt::format(", and the slowest LSP took {:g} ms to set up",
                                                      std::round(10 * first["setup_max_ms"].real()) / 10)));
    if (count("blocked") > 0)
      sentences.push_back(counted(count("blocked"), "member was", "members were") +
                          " refused a label, and went on at layer 3.");
    if (count("lost") > 0)
      sentences.push_back(counted(count("lost"), "packet was", "packets were") +
                          " lost on the way to a member.");
  }
  if (count("unreachable") > 0)
    sentences.push_back(counted(count("unreachable"), "member has", "members have") +
                        " no two-way path to the source.");
  return sentences;
}

/// A FEC is named by its source alone, as in the paper, where that source has one group.
Value lib_rows(const Topology& topology, const std::vector<LibRow>& lib) {
  std::map<RouterId, std::set<std::string>> groups;
  for (const LibRow& row : lib) groups[row.stream.source].insert(row.stream.group);
  Value rows = Value::list();
  PerRouter<std::size_t> counts(topology.router_count());
  for (const LibRow& row : lib) {
    const std::string& source = topology.name(row.stream.source);
    rows.push(Row::record(
        {{"router", name_or_null(topology, row.router)},
         {"fec", groups[row.stream.source].size() == 1 ? source : source + '/' + row.stream.group},
         {"in_interface", name_or_null(topology, row.upstream)},
         {"in_label", label_or_null(row.in_label)},
         {"out_interface", name_or_null(topology, row.downstream)},
         {"out_label", label_or_null(row.out_label)},
         {"installed_ms", to_ms(row.installed)},
         {"lib_ptr", counts[row.router]++},
         {"group", row.stream.group}}));
  }
  return rows;
}

Table detail_table(Detail by, const Topology& topology, const SignalRun& run) {
  const Measurements& measured = run.measured;
  Table table;
  if (by == Detail::kFlow) {
    table.columns = {{"flow", "flow", Style::kText},
                     {"receiver", "member", Style::kText},
                     {"delivered", "delivered"},
                     {"switched", "switched"},
                     {"lost", "lost"},
                     {"blocked", "blocked"},
                     {"setup_ms", "set-up\nms", Style::kAmount, 3},
                     {"first_switched", "first\nswitched"}};
    for (const auto& [stream, member, got] : run.members) {
      table.rows.push_back(Row::record({{"flow", stream.group},
                                        {"source", name_or_null(topology, stream.source)},
                                        {"receiver", name_or_null(topology, member)},
                                        {"delivered", got.delivered},
                                        {"switched", got.switched},
                                        {"lost", got.lost},
                                        {"duplicates", got.duplicates},
                                        {"blocked", got.blocked},
                                        {"setup_ms", ms_or_null(got.setup)},
                                        {"first_switched", got.first_switched},
                                        {"first_switched_ms", ms_or_null(got.first_switched_at)},
                                        {"first_delivery_ms", ms_or_null(got.first_delivery)}}));
    }
  } else if (by == Detail::kRouter) {
    table.columns = {{"router", "router", Style::kText},
                     {"fec", "FEC", Style::kText},
                     {"in_interface", "from", Style::kText},
                     {"in_label", "label"},
                     {"out_interface", "to", Style::kText},
                     {"out_label", "label"},
                     {"installed_ms", "installed\nms", Style::kAmount, 3}};
    table.rows = lib_rows(topology, measured.lib).items();
  } else {
    table.columns = {{"from", "from", Style::kText},
                     {"to", "to", Style::kText},
                     {"packet_hops", "packets"},
                     {"labels_peak", "labels\nat most"}};
    for (const LinkId link : topology.links()) {
      table.rows.push_back(Row::record({{"from", name_or_null(topology, topology.tail(link))},
                                        {"to", name_or_null(topology, topology.head(link))},
                                        {"packet_hops", measured.link_packets[link]},
                                        {"labels_peak", measured.link_labels_peak[link]}}));
    }
  }
  return table;
}

Row run_figures(const Topology& topology, const Protocol& protocol, const Measurements& measured) {
  const auto messages = [&](Message kind) { return measured.messages[static_cast<std::size_t>(kind)]; };
  const double share = static_cast<double>(measured.blocked) / static_cast<double>(measured.members);
  return Row::record(
      {{"trigger", kTriggerNames[static_cast<std::size_t>(protocol.trigger)]},
       {"parameters", protocol_parameters(topology, protocol)},
       {"packets", measured.packets},
       {"packet_hops",
        std::accumulate(measured.link_packets.begin(), measured.link_packets.end(), std::size_t{0})},
       {"delivered", measured.delivered},
       {"switched", measured.switched},
       {"lost", measured.lost},
       {"duplicates", measured.duplicates},
       {"setup_mean_ms", measured.setup_ms.mean()},
       {"setup_max_ms", measured.setup_max_ms},
       {"labels_held", measured.labels_held},
       {"labels_peak", measured.labels_peak},
       {"labels_left", measured.labels_left},
       {"messages", std::accumulate(measured.messages.begin(), measured.messages.end(), std::size_t{0})},
       {"mappings", messages(Message::kMapping)},
       {"withdraws", messages(Message::kWithdraw)},
       {"notifies", messages(Message::kNotify)},
       {"joins", messages(Message::kJoin)},
       {"prunes", messages(Message::kPrune)},
       {"grafts", messages(Message::kGraft)},
       {"members", measured.members},
       {"unreachable", measured.unreachable},
       {"blocked", measured.blocked},
       {"blocking", measured.blocking.mean().value_or(share)},
       {"blocking_margin", measured.blocking.margin()},
       {"events_peak", measured.events_peak},
       {"lib", lib_rows(topology, measured.lib)},
       {"first_delivery_ms", measured.first_delivery_ms.mean()},
       {"requests", messages(Message::kRequest)},
       {"replies", messages(Message::kReply)}});
}

std::string describe_workload(const SignalOutcome& outcome) {
  const Protocol& protocol = outcome.runs.front().protocol;
  return fmt::format(
      "{}, {} mode{}{}",
      outcome.sessions > 0 ? counted(outcome.sessions, "session") : counted(outcome.streams, "flow"),
      protocol.dense ? "dense" : "sparse",
      protocol.rendezvous ? ", RP " + outcome.network.topology->name(*protocol.rendezvous) : "",
      protocol.labels == kMostLabels ? "" : ", " + counted(protocol.labels, "label") + " a link");
}

}  // namespace

std::vector<Row> timeline_rows(const Topology& topology, std::span<const LogLine> log) {
  std::vector<Row> rows;
  for (const auto& [line, stream] : log) {
    rows.push_back(Row::record({{"time_ms", to_ms(line.at)},
                                {"router", name_or_null(topology, line.router)},
                                {"event", line.what},
                                {"peer", name_or_null(topology, line.peer)},
                                {"label", label_or_null(line.label)},
                                {"group", stream ? stream->group : Value()},
                                {"source", stream ? name_or_null(topology, stream->source) : Value()},
                                {"arrives_ms", ms_or_null(line.arrives)}}));
  }
  return rows;
}

Result present(const SignalOutcome& outcome) {
  const Topology& topology = *outcome.network.topology;
  const bool sessions = outcome.sessions > 0;
  Result result{.network = network_figures(outcome.network)};
  result.assumptions = outcome.network.assumptions;
  Table& table = result.table;
  table.title = describe_network(topology) + "; " + describe_workload(outcome);
  for (const SignalRun& run : outcome.runs) {
    table.rows.push_back(run_figures(topology, run.protocol, run.measured));
    if (outcome.log) table.rows.back().set("log", Value::list(timeline_rows(topology, run.log)));
  }
  table.columns = {{"trigger", "trigger", Style::kText},
                   {"setup_max_ms", "set-up\nmax ms", Style::kAmount, 1},
                   {"labels_peak", "labels\nat most"},
                   {"messages", "messages"},
                   {"delivered", "packets\ndelivered"},
                   {"switched", "switched"},
                   {"lost", "lost"},
                   {"blocked", "members\nblocked"}};
  if (std::ranges::any_of(outcome.runs,
                          [](const SignalRun& run) { return run.protocol.trigger == Trigger::kSource; }))
    table.columns.insert(table.columns.begin() + 1,
                         {"first_delivery_ms", "first\npacket ms", Style::kAmount, 1});
  if (sessions)
    table.columns.insert(table.columns.end(), {{"blocking", "blocking", Style::kPercent},
                                               {"blocking_margin", "+/-", Style::kPercent}});
  result.conclusion = conclude(table.rows, sessions);

  const SignalRun& first = outcome.runs.front();
  if (!sessions && !outcome.by && first.measured.lib.size() <= kMostLibRowsShown)
    result.details = router_tables(topology, table.rows.front()["lib"]);
  if (!outcome.by && result.details.empty() && !first.measured.lib.empty())
    result.conclusion.emplace_back("--by router lists each router's LIB.");
  if (outcome.log) result.details.push_back(timeline(table.rows.front()["log"].items()));
  if (outcome.log && first.lines_left_out > 0)
    result.conclusion.push_back("The timeline leaves out its last " + counted(first.lines_left_out, "line") +
                                ".");
  if (outcome.by) show_detail(result, detail_table(*outcome.by, topology, first));
  return result;
}

}  // namespace coppice
