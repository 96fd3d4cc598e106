// The network for Graphviz, with the links that carry traffic in bold.
#include <fmt/core.h>

#include <set>

#include "export/targets.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Graphviz gives meaning to a backslash, and to an entity, even inside quotes.
std::string dot_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c == '&' ? "&amp;" : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace

void export_dot(const Topology& topology, const std::vector<Row>& carried, const Sink& sink) {
  sink(fmt::format("digraph {} {{\n  overlap=false;\n  node [shape=box, style=rounded];\n",
                   dot_text(topology.network().name)));
  std::map<std::string, RouterId> routers;
  for (const RouterId router : topology.routers()) {
    routers[topology.name(router)] = router;
    sink(fmt::format("  {} [label={}{}];\n", alias(router), dot_text(topology.name(router)),
                     topology.is_edge(router) ? ", shape=ellipse" : ""));
  }
  std::set<std::pair<RouterId, RouterId>> busy;
  for (const Row& row : carried) {
    const RouterId from = routers.at(row["from"].text());
    const RouterId to = routers.at(row["to"].text());
    busy.insert(std::minmax(from, to));
    sink(fmt::format("  {} -> {} [label={}, color=\"#0072b2\", penwidth=2];\n", alias(from), alias(to),
                     dot_text(row["label"].to_string())));
  }
  for (const Link& link : topology.network().links) {
    if (!busy.contains(std::minmax(link.source, link.target)))
      sink(fmt::format("  {} -> {} [color=gray{}];\n", alias(link.source), alias(link.target),
                       link.backward ? ", dir=none" : ""));
  }
  sink("}\n");
}

}  // namespace coppice
