#include "report/page.hpp"

#include <algorithm>

#include "formats/results/result_writer.hpp"
#include "formats/text/csv_writer.hpp"
#include "present/explanations.hpp"
#include "report/assets.hpp"
#include "report/layout.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostDetailRows = 500;

/// Without its nested tables, which can be far larger than all else on the page.
Row flat(const Row& row) {
  Row kept = Row::record();
  for (const std::string& key : row.keys()) {
    const std::vector<Value>& items = row[key].items();
    if (row[key].kind() != Value::Kind::kList || items.empty() ||
        items.front().kind() != Value::Kind::kRecord)
      kept.set(key, row[key]);
  }
  return kept;
}

/// Each cell is its text, and the value to sort it by.
Row table_data(const Table& table, std::size_t most_rows) {
  Value columns = Value::list();
  for (const Column& column : table.columns) {
    std::string heading = column.heading;
    if (const std::size_t hyphen = heading.find("-\n"); hyphen != std::string::npos) heading.erase(hyphen, 2);

    columns.push(Row::record(
        {{"key", column.key}, {"heading", heading}, {"numeric", column.style != Column::Style::kText}}));
  }
  Value rows = Value::list();
  for (std::size_t r = 0; r < std::min(table.rows.size(), most_rows); ++r) {
    Value cells = Value::list();
    for (const Column& column : table.columns) {
      const Value& value = table.shown(r, column.key);
      cells.push(Value::list({format_lone_cell(value, column),
                              table.rows[r][column.key].is_number() ? table.rows[r][column.key] : value}));
    }
    rows.push(std::move(cells));
  }
  std::string csv;
  write_csv_table(table.rows, [&](std::string_view text) { csv += text; });
  return Row::record({{"title", table.title},
                      {"columns", columns},
                      {"rows", rows},
                      {"row_count", table.rows.size()},
                      {"csv", csv}});
}

Row map_data(const Topology& topology) {
  const MapLayout layout = lay_out(topology);
  Value routers = Value::list();
  for (const RouterId router : topology.routers()) {
    Row row = Row::record({{"name", printable(topology.name(router))},
                           {"role", role_name(topology.router(router).role)},
                           {"x", layout.places[router].x},
                           {"y", layout.places[router].y}});
    if (topology.router(router).transit) row.set("transit", true);
    routers.push(row);
  }
  Value links = Value::list();
  for (const Link& link : topology.network().links)
    links.push(Value::list({index(link.source), index(link.target)}));
  return Row::record({{"geographic", layout.geographic}, {"routers", routers}, {"links", links}});
}

Row page_data(std::string_view command, const Result& result) {
  Value rows = Value::list();
  for (const Row& row : result.table.rows) rows.push(flat(row));
  Value details = Value::list();
  for (const Table& table : result.details) details.push(table_data(table, kMostDetailRows));
  // Advice on flags is for the terminal.
  std::vector<std::string> conclusion = result.conclusion;
  for (std::string& sentence : conclusion)
    sentence.resize(std::min(sentence.find(" --by "), sentence.size()));
  std::erase_if(conclusion, [](const std::string& sentence) { return sentence.starts_with("--"); });
  return Row::record({{"command", command},
                      {"version", COPPICE_VERSION},
                      {"conclusion", Value::list({conclusion.begin(), conclusion.end()})},
                      {"assumptions", Value::list({result.assumptions.begin(), result.assumptions.end()})},
                      {"failures", Value::list({result.failures.begin(), result.failures.end()})},
                      {"results", rows},
                      {"table", table_data(result.table, SIZE_MAX)},
                      {"details", details}});
}

/// With no "<", no text can end the script element that holds it.
void write_inert(const Row& data, const Sink& sink) {
  const std::string json = to_json(data);
  bool first = true;
  for (const std::string_view piece : split(json, '<')) {
    if (!std::exchange(first, false)) sink("\\u003c");
    sink(piece);
  }
}

void write_page(const Row& data, const Sink& sink) {
  std::string_view page = assets::kPage;
  const auto copy_up_to = [&](std::string_view mark) {
    sink(page.substr(0, page.find(mark)));
    page.remove_prefix(page.find(mark) + mark.size());
  };
  copy_up_to("/* style */");
  sink(assets::kStyle);
  copy_up_to("/* data */");
  write_inert(data, sink);
  copy_up_to("/* library */");
  sink(assets::kChartLibrary);
  copy_up_to("/* script */");
  sink(assets::kScript);
  sink(page);
}

}  // namespace

void write_report(std::string_view command, const Result& result, const Topology& topology,
                  std::vector<Value> views, const Sink& sink) {
  Row data = page_data(command, result);
  data.set("explanations", Value::list(explain_names(command, result.table.rows)));
  data.set("map", map_data(topology));
  data.set("views", Value::list(std::move(views)));
  write_page(data, sink);
}

void write_study_report(const Result& result, const Row& study, const Sink& sink) {
  Row data = page_data("study", result);
  data.set("explanations", Value::list(explain_names(study["command"].text(), result.table.rows)));
  data.set("study", study);
  write_page(data, sink);
}

}  // namespace coppice
