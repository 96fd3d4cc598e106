#include "cli/signal_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "cli/inputs.hpp"
#include "cli/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using namespace signalling;
using Style = Column::Style;

/// Beyond this, the routers' tables would bury the summary.
constexpr std::size_t kMostLibRowsShown = 40;

Value label_or_null(Label label) { return label == 0 ? Value() : Value(label); }
Value ms_or_null(std::optional<Time> time) { return time ? Value(to_ms(*time)) : Value(); }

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
        first["setup_max_ms"].is_null()
            ? ""
            : fmt::format(", and the slowest LSP took {:g} ms to set up", first["setup_max_ms"].real())));
    if (count("blocked") > 0)
      sentences.push_back(counted(count("blocked"), "member was", "members were") +
                          " refused a label, and went on at layer 3.");
  }
  if (count("unreachable") > 0)
    sentences.push_back(counted(count("unreachable"), "member has", "members have") +
                        " no two-way path to the source.");
  return sentences;
}

}  // namespace

SignalResults::SignalResults(const Topology& topology, std::string by, bool show_log, std::size_t log_lines)
    : topology_(topology), by_(std::move(by)), show_log_(show_log), log_lines_(log_lines) {}

Value SignalResults::name(RouterId router) const {
  return router == kNoRouter ? Value() : topology_.name(router);
}

Watchers SignalResults::watchers() {
  Watchers watchers;
  if (log_lines_ > 0) {
    watchers.happening = [this](const Happening& line) {
      if (log_.size() == log_lines_) {
        ++lines_left_out_;
        return;
      }
      log_.push_back(Row::record({{"time_ms", to_ms(line.at)},
                                  {"router", name(line.router)},
                                  {"event", line.what},
                                  {"peer", name(line.peer)},
                                  {"label", label_or_null(line.label)},
                                  {"group", line.stream != nullptr ? line.stream->group : Value()},
                                  {"source", line.stream != nullptr ? name(line.stream->source) : Value()},
                                  {"arrives_ms", ms_or_null(line.arrives)}}));
    };
  }
  if (by_ == "flow") {
    watchers.membership = [this](const Stream& stream, RouterId member, const Reception& got) {
      members_.push_back(Row::record({{"flow", stream.group},
                                      {"source", name(stream.source)},
                                      {"receiver", name(member)},
                                      {"delivered", got.delivered},
                                      {"switched", got.switched},
                                      {"lost", got.lost},
                                      {"duplicates", got.duplicates},
                                      {"blocked", got.blocked},
                                      {"setup_ms", ms_or_null(got.setup)},
                                      {"first_switched", got.first_switched},
                                      {"first_switched_ms", ms_or_null(got.first_switched_at)}}));
    };
  }
  return watchers;
}

/// A FEC is named by its source alone, as in the paper, where that source has one group.
Value SignalResults::lib_rows(const std::vector<LibRow>& lib) const {
  std::map<RouterId, std::set<std::string>> groups;
  for (const LibRow& row : lib) groups[row.stream.source].insert(row.stream.group);
  Value rows = Value::list();
  PerRouter<std::size_t> counts(topology_.router_count());
  for (const LibRow& row : lib) {
    const std::string& source = topology_.name(row.stream.source);
    rows.push(Row::record(
        {{"router", name(row.router)},
         {"fec", groups[row.stream.source].size() == 1 ? source : source + '/' + row.stream.group},
         {"in_interface", name(row.upstream)},
         {"in_label", label_or_null(row.in_label)},
         {"out_interface", name(row.downstream)},
         {"out_label", label_or_null(row.out_label)},
         {"installed_ms", to_ms(row.installed)},
         {"lib_ptr", counts[row.router]++},
         {"group", row.stream.group}}));
  }
  return rows;
}

Table SignalResults::detail_table(const Measurements& measured) {
  Table table;
  if (by_ == "flow") {
    table.columns = {{"flow", "flow", Style::kText},
                     {"receiver", "member", Style::kText},
                     {"delivered", "delivered"},
                     {"switched", "switched"},
                     {"lost", "lost"},
                     {"blocked", "blocked"},
                     {"setup_ms", "set-up\nms", Style::kAmount, 3},
                     {"first_switched", "first\nswitched"}};
    table.rows = std::move(members_);
  } else if (by_ == "router") {
    table.columns = {{"router", "router", Style::kText},
                     {"fec", "FEC", Style::kText},
                     {"in_interface", "from", Style::kText},
                     {"in_label", "label"},
                     {"out_interface", "to", Style::kText},
                     {"out_label", "label"},
                     {"installed_ms", "installed\nms", Style::kAmount, 3}};
    table.rows = lib_rows(measured.lib).items();
  } else if (by_ == "link") {
    table.columns = {{"from", "from", Style::kText},
                     {"to", "to", Style::kText},
                     {"packet_hops", "packets"},
                     {"labels_peak", "labels\nat most"}};
    for (const LinkId link : topology_.links()) {
      table.rows.push_back(Row::record({{"from", name(topology_.tail(link))},
                                        {"to", name(topology_.head(link))},
                                        {"packet_hops", measured.link_packets[link]},
                                        {"labels_peak", measured.link_labels_peak[link]}}));
    }
  }
  return table;
}

void SignalResults::add(const Protocol& protocol, const Measurements& measured, bool sessions) {
  const auto messages = [&](Message kind) { return measured.messages[static_cast<std::size_t>(kind)]; };
  const double share = static_cast<double>(measured.blocked) / static_cast<double>(measured.members);
  Row row = Row::record(
      {{"trigger", kTriggerNames[static_cast<std::size_t>(protocol.trigger)]},
       {"parameters", protocol_parameters(topology_, protocol)},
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
       {"lib", lib_rows(measured.lib)}});
  if (show_log_) row.set("log", Value::list(log_));
  log_.clear();
  Table& table = result_.table;
  table.rows.push_back(std::move(row));
  table.columns = {{"trigger", "trigger", Style::kText},
                   {"setup_max_ms", "set-up\nmax ms", Style::kAmount, 1},
                   {"labels_peak", "labels\nat most"},
                   {"messages", "messages"},
                   {"delivered", "packets\ndelivered"},
                   {"switched", "switched"},
                   {"lost", "lost"},
                   {"blocked", "members\nblocked"}};
  if (sessions)
    table.columns.insert(table.columns.end(), {{"blocking", "blocking", Style::kPercent},
                                               {"blocking_margin", "+/-", Style::kPercent}});
  result_.conclusion = conclude(table.rows, sessions);
  detail_ = detail_table(measured);
  if (table.rows.size() == 1 && !sessions && by_.empty() && measured.lib.size() <= kMostLibRowsShown)
    result_.details = router_tables(topology_, table.rows.front()["lib"]);
}

Result SignalResults::finish(const std::string& workload) && {
  Table& table = result_.table;
  table.title = describe_network(topology_) + "; " + workload;
  if (by_.empty() && result_.details.empty() && !table.rows.front()["lib"].items().empty())
    result_.conclusion.emplace_back("--by router lists each router's LIB.");
  if (show_log_) result_.details.push_back(timeline(table.rows.front()["log"].items()));
  if (show_log_ && lines_left_out_ > 0)
    result_.conclusion.push_back("The timeline leaves out its last " + counted(lines_left_out_, "line") +
                                 ".");
  if (!by_.empty()) {
    detail_.title = table.title;
    table = std::move(detail_);
  }
  return std::move(result_);
}

}  // namespace coppice
