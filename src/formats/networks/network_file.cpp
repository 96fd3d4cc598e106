#include "formats/networks/network_file.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "formats/lsdb/database_file.hpp"
#include "formats/networks/other_formats.hpp"
#include "formats/networks/readers/readers.hpp"
#include "formats/sheets/csv_table.hpp"
#include "formats/sheets/sheets.hpp"
#include "formats/tables/demands_file.hpp"
#include "formats/text/dot_syntax.hpp"
#include "formats/text/word_lines.hpp"
#include "network/builtin.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Reader = NetworkFile (*)(const Source&, const Reading&);

/// The formats show themselves within this many lines.
constexpr std::size_t kLinesExamined = 50;

void refuse_other_format(const Source& source) {
  if (const auto error = other_format(source)) throw InputError(*error);
}

/// A table may hold any text under its header, or above it.
void refuse_other_format_unless_headed(const Source& source, const Reading& reading) {
  const auto error = other_format(source);
  if (!error) return;
  // By their usual names only, or "a --> b" would be a header.
  static constexpr Meaning kFrom{"source", meanings::kSource.known};
  static constexpr Meaning kTo{"target", meanings::kTarget.known};
  try {
    if (CsvTable::has_headings(source, {kFrom, kTo}, reading)) return;
  } catch (const InputError&) {
    throw InputError(*error);
  }
  throw InputError(*error);
}

/// Programs start with such comments too.
Document parse_json_or_name_format(const Source& source) {
  try {
    return parse_lenient_json(source);
  } catch (const InputError&) {
    if (trim(source.text).starts_with('/')) refuse_other_format(source);
    throw;
  }
}

NetworkFile read_json(const Source& source, const Reading& reading) {
  const Document document = parse_json_or_name_format(source);
  const Element root = document.root();
  if (const auto gnpy = find_gnpy_topology(root)) return read_gnpy(*gnpy, reading);
  if (root.text_of("format") == "coppice-plan") return read_node_link(root.require("network"), reading);
  if (is_cytoscape(root)) return read_cytoscape(root, reading);
  if (root.find("nodes")) return read_node_link(root, reading);
  refuse_other_format(source);
  root.fail("this JSON is not a network",
            "node-link JSON has 'nodes' and 'links'; Cytoscape's has 'elements'; GNPy has 'elements' and "
            "'connections'");
}

NetworkFile read_xml(const Source& source, const Reading& reading) {
  refuse_other_format(source);  // First, since HTML is seldom good XML.
  const Document document = parse_xml(source);
  const Element root = document.root();
  if (root.is("graphml")) return read_graphml(root, reading);
  if (root.is("gexf")) return read_gexf(root, reading);
  if (root.is("domain")) return read_totem(root, reading);
  if (is_totem_traffic(source))
    root.fail("this file holds demands, not a network",
              "give TOTEM's domain file, and this one with --demands");
  if (!root.is("network"))
    root.fail("XML that starts with " + quote(root.key()) +
              " is not GraphML, GEXF, SNDlib, Net2Plan or TOTEM");
  return root.find("networkStructure") ? read_sndlib_xml(root, reading) : read_net2plan(root, reading);
}

NetworkFile read_gml_text(const Source& source, const Reading& reading) {
  return read_gml(parse_gml(source).root(), reading);
}

/// For the formats that announce themselves, by a first character or a keyword.
Reader structured_reader(const Source& source) {
  if (is_link_state_database(source)) return read_link_state_database;  // A prompt may start with anything.
  const std::string_view text = trim(source.text);
  if (text.starts_with('<')) return read_xml;
  if (is_dot(source)) return read_dot;
  if (text.starts_with('[') && trim(text.substr(1)).starts_with('{')) return read_json;
  if (text.starts_with('{') || text.starts_with("//") || text.starts_with("/*")) return read_json;
  const Source head{source.name, std::string(text.substr(0, std::size_t{1} << 16))};
  if (is_containerlab(source)) return read_containerlab;
  if (is_brite(head)) return read_brite;
  if (is_pajek(head)) return read_pajek;
  if (is_edge_list(head)) return read_edge_list;
  if (is_ndnsim(source)) return read_ndnsim;
  WordLines line(head, "([");
  bool after_graph = false;
  bool after_nodes = false;
  for (std::size_t seen = 0; seen < kLinesExamined && line.next(); ++seen) {
    if (line.is(0, "?sndlib") ||
        ((line.is(0, "nodes") || line.is(0, "meta")) && line[1] == "(" && line.size() == 2))
      return read_sndlib_text;
    if (line.is(0, "33d32945") ||
        (line.is(0, "section") && line.size() == 2 && (line.is(1, "graph") || line.is(1, "comment"))))
      return read_steiner;
    if (seen == 0 && parse_integer(line[0]) &&
        std::ranges::any_of(line.words(), [](std::string_view word) { return word.starts_with('='); }))
      return read_rocketfuel_map;
    if (after_nodes && line.is(0, "label")) return read_repetita_graph;
    after_nodes = seen == 0 && line.is(0, "nodes") && line.size() == 2;
    for (std::size_t word = 0; word < line.size(); ++word) {
      if (after_graph && line[word] == "[") return read_gml_text;
      after_graph = line.is(word, "graph");
    }
  }
  return nullptr;
}

bool is_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

/// REPETITA keeps Abilene.0000.demands beside Abilene.graph.
NetworkFile read_with_graph(const Source& demands, const Reading& reading) {
  const std::size_t base = demands.name.rfind('/') + 1;
  for (std::size_t dot = demands.name.rfind('.'); dot != std::string::npos && dot > base;
       dot = demands.name.rfind('.', dot - 1)) {
    const std::string plain = demands.name.substr(0, dot) + ".graph";
    // Demands that are compressed may have a graph that is compressed alike.
    const std::string path = is_file(plain) ? plain : plain + demands.name.substr(demands.name.rfind('.'));
    if (!is_file(path) || path == demands.name) continue;
    NetworkFile file = read_network(read_source(path, reading.warn()), reading);
    file.demands = read_repetita_demands(demands, file.network.routers.size());
    return file;
  }
  throw InputError(demands.at(1), "this file holds demands, not a network",
                   "give the .graph file, and this one with --demands");
}

}  // namespace

bool is_structured_network(const Source& source) { return structured_reader(source) != nullptr; }

NetworkFile read_network(const Source& source, const Reading& reading) {
  if (!is_structured_network(source)) refuse_other_format_unless_headed(source, reading);
  Sheets sheets(source, reading, is_structured_network);
  const Block links = sheets.require(TableKind::kLinks);
  const Reader reader = structured_reader(*links.source);
  if (reader == nullptr && links.source != &source) refuse_other_format_unless_headed(*links.source, reading);
  if (reader == nullptr && !is_link_list(links, reading)) {
    throw InputError(links.source->at(links.line), "this is not a network in any format that coppice knows",
                     "a list of links needs two routers on each row; docs/formats.md has the other formats");
  }
  NetworkFile file = reader != nullptr ? reader(*links.source, reading)
                                       : read_link_list(links, sheets.find(TableKind::kNodes), reading);
  if (const auto demands = sheets.find(TableKind::kDemands))
    file.demands = read_demand_table(*demands, file.network, reading);
  sheets.report();
  return file;
}

NetworkFile load_network(const std::string& name, const Reading& reading) {
  if (name != "-" && !is_file(name)) {
    if (auto network = builtin_network(name)) {
      if (reading.options().links) reading.warn("--links has no effect on a built-in network");
      return {std::move(*network), "built in", {}, {}, {}};
    }
    if (name.find_first_of("/.") == std::string::npos) {
      throw InputError("no file or built-in network named " + quote(name),
                       suggest(name, builtin_network_names()));
    }
  }
  const Source source = read_source(name, reading.warn());
  return is_repetita_demands(source) ? read_with_graph(source, reading) : read_network(source, reading);
}

}  // namespace coppice
