#include "formats/networks/network_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/networks/network_records.hpp"
#include "formats/text/csv_writer.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void warn_of_demands(const NetworkFile& file, const Warn& warn) {
  if (!file.demands.empty() || !file.terminals.empty())
    warn("only JSON keeps demands and terminals, so they are not written");
}

void write_json(const NetworkFile& file, const Sink& sink, const Warn& /*warn*/) {
  const NetworkRecords records(file.network);
  const auto name = [&](RouterId router) { return file.network.routers[index(router)].name; };
  Value demands;
  Value terminals;
  for (const Demand& demand : file.demands) {
    demands.push(Row::record(
        {{"source", name(demand.source)}, {"target", name(demand.target)}, {"rate", demand.rate}}));
  }
  for (const RouterId terminal : file.terminals) terminals.push(name(terminal));
  Row graph = records.graph_attributes();
  if (!demands.is_null()) graph.set("demands", std::move(demands));
  if (!terminals.is_null()) graph.set("terminals", std::move(terminals));
  JsonBlock object(sink, "{}");
  records.write_node_link(object, graph);
  object.close();
}

void write_graphml(const NetworkFile& file, const Sink& sink, const Warn& warn) {
  warn_of_demands(file, warn);
  const NetworkRecords records(file.network);
  std::map<std::pair<std::string_view, std::string>, std::size_t> key_ids;
  std::string keys;
  const auto data = [&](std::string_view domain, const Row& attributes) {
    std::string text;
    for (std::size_t i = 0; i < attributes.keys().size(); ++i) {
      const Value& value = attributes.items()[i];
      const auto [key, is_new] = key_ids.try_emplace({domain, attributes.keys()[i]}, key_ids.size());
      if (is_new) {
        keys += fmt::format("  <key id=\"d{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", key->second,
                            domain, xml_text(attributes.keys()[i]), value.is_number() ? "double" : "string");
      }
      text += fmt::format("<data key=\"d{}\">{}</data>", key->second, xml_text(value.to_string()));
    }
    return text;
  };

  std::string body = "    " + data("graph", records.graph_attributes()) + "\n";
  std::set<std::string> taken;
  std::vector<std::string> ids;
  for (const Router& router : file.network.routers) {
    std::string id = xml_text(router.name);
    while (!taken.insert(id).second) id += '_';  // Names that differ only in what XML cannot hold.
    body += fmt::format("    <node id=\"{}\">{}</node>\n", id, data("node", records.node_attributes(router)));
    ids.push_back(std::move(id));
  }
  for (const LinkId link : records.links()) {
    body += fmt::format("    <edge source=\"{}\" target=\"{}\">{}</edge>\n", ids[index(records.source(link))],
                        ids[index(records.target(link))], data("edge", records.link_attributes(link)));
  }
  sink(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n" +
      keys);
  sink(fmt::format("  <graph edgedefault=\"{}\">\n", records.directed() ? "directed" : "undirected"));
  sink(body);
  sink("  </graph>\n</graphml>\n");
}

/// GML is ASCII, its keys are words, and its real numbers need a point.
std::string gml_fields(const Row& attributes) {
  std::string fields;
  for (std::size_t i = 0; i < attributes.keys().size(); ++i) {
    std::string key = attributes.keys()[i];
    std::ranges::replace_if(
        key,
        [](char c) {
          return keyword({&c, 1}).empty();
        },
        '_');
    if (key.front() == '_' || (key.front() >= '0' && key.front() <= '9')) key.insert(0, 1, 'a');
    const Value& value = attributes.items()[i];
    std::string text;
    if (value.is_number()) {
      text = value.to_string();
      const bool needs_point = value.kind() == Value::Kind::kReal && text.find('.') == std::string::npos;
      if (needs_point) text.insert(std::min(text.find('e'), text.size()), ".0");
    } else {
      text += '"';
      for (std::string_view rest = value.text(); !rest.empty();) {
        const char32_t code = take_character(rest);
        const bool plain = code >= ' ' && code <= '~' && code != '"' && code != '&';
        text += plain ? std::string(1, static_cast<char>(code))
                      : fmt::format("&#{};", static_cast<unsigned>(code));
      }
      text += '"';
    }
    fields += fmt::format(" {} {}", key, text);
  }
  return fields;
}

void write_gml(const NetworkFile& file, const Sink& sink, const Warn& warn) {
  warn_of_demands(file, warn);
  const NetworkRecords records(file.network);
  sink(fmt::format("graph [\n  directed {:d}\n  multigraph {:d}\n {}\n", records.directed(),
                   records.has_parallel_links(), gml_fields(records.graph_attributes())));
  std::size_t id = 0;
  for (const Router& router : file.network.routers) {
    sink(fmt::format("  node [ id {}{}{} ]\n", id++, gml_fields(Row::record({{"label", router.name}})),
                     gml_fields(records.node_attributes(router))));
  }
  for (const LinkId link : records.links()) {
    sink(fmt::format("  edge [ source {} target {}{} ]\n", index(records.source(link)),
                     index(records.target(link)), gml_fields(records.link_attributes(link))));
  }
  sink("]\n");
}

void write_csv(const NetworkFile& file, const Sink& sink, const Warn& warn) {
  warn_of_demands(file, warn);
  const std::vector<Router>& routers = file.network.routers;
  const NetworkRecords records(file.network);
  const bool has_roles =
      std::ranges::any_of(routers, [](const Router& router) { return router.role != Role::kCore; });
  std::set<std::string> folded;  // Names that differ only in case need the column that makes a list literal.
  for (const Router& router : routers) folded.insert(fold(router.name));
  // That column also keeps a link from "source" to "target" from looking like a repeat of the header.
  const bool literal =
      folded.size() < routers.size() ||
      std::ranges::any_of(routers, [](const Router& router) { return keyword(router.name) == "source"; });
  std::vector<Row> rows;
  PerRouter<bool> linked(routers.size());
  const auto add_row = [&](RouterId source, RouterId target, const Row& attributes) {
    Row row = Row::record({{"source", routers[index(source)].name}, {"target", routers[index(target)].name}});
    row.merge(attributes);
    if (records.directed() || literal) row.set("directed", records.directed());
    if (has_roles)
      row.merge(Row::record({{"source_role", role_name(routers[index(source)].role)},
                             {"target_role", role_name(routers[index(target)].role)}}));
    rows.push_back(std::move(row));
    linked[source] = true;
    linked[target] = true;
  };
  for (const LinkId link : records.links()) {
    // Parallel links all face one way, so that two of them are not taken for the directions of one.
    const LinkId shown =
        !records.directed() && records.source(link) > records.target(link) ? reverse(link) : link;
    add_row(records.source(shown), records.target(shown), records.link_attributes(link));
  }
  const std::size_t links = rows.size();
  for (const RouterId router : IdRange<RouterId>{routers.size()}) {
    if (!linked[router]) add_row(router, router, Row::record());
  }
  if (rows.size() > links)
    warn(counted(rows.size() - links, "router") +
         " with no link written as a link to itself, since a link list has no other place for one");
  if (std::ranges::any_of(
          routers, [](const Router& router) { return router.position || !router.attributes.empty(); })) {
    warn("a link list has no place for routers' coordinates and attributes, so they are not written");
  }
  if (const auto overloaded = std::ranges::count(routers, true, &Router::overloaded); overloaded > 0) {
    warn(
        fmt::format("a link list has no place for the overload of {}, so paths in it may pass there; .json, "
                    ".graphml and .gml keep it",
                    counted(static_cast<std::size_t>(overloaded), "router")));
  }
  write_csv_table(rows, sink, CsvText::kExact);
}

}  // namespace

std::string xml_text(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    if (std::u32string_view(U"&<>\"'\t\n\r").find(code) != std::u32string_view::npos ||
        (code >= 0x7f && code < 0xa0)) {
      escaped += fmt::format("&#{};", static_cast<unsigned>(code));
    } else {
      append_utf8(escaped, code < ' ' || code == 0xfffe || code == 0xffff ? U'\ufffd' : code);
    }
  }
  return escaped;
}

NetworkWriter network_writer_for(const std::string& path) {
  const std::string name = ascii_lower(path);
  if (name.ends_with(".json")) return write_json;
  if (name.ends_with(".graphml")) return write_graphml;
  if (name.ends_with(".gml")) return write_gml;
  if (name.ends_with(".csv")) return write_csv;
  throw InputError(Where{path}, "the name does not say which format to write",
                   "end it with .json, .graphml, .gml or .csv");
}

}  // namespace coppice
