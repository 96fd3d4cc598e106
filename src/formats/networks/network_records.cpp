#include "formats/networks/network_records.hpp"

#include <algorithm>
#include <set>

namespace coppice {

NetworkRecords::NetworkRecords(const Network& network)
    : network_(network),
      directed_(network.directed()),
      has_roles_(std::ranges::any_of(network.routers,
                                     [](const Router& router) { return router.role != Role::kCore; })),
      positions_(2 * network.links.size()) {
  for (const LinkId link : IdRange<LinkId>{positions_.size()}) {
    if (index(link) % 2 == 0 || (directed_ && network.links[index(link) / 2].backward))
      links_.push_back(link);
    positions_[link] = links_.size() - 1;
  }
}

RouterId NetworkRecords::source(LinkId link) const {
  const Link& both = network_.links[index(link) / 2];
  return index(link) % 2 == 0 ? both.source : both.target;
}

bool NetworkRecords::has_parallel_links() const {
  std::set<std::pair<RouterId, RouterId>> seen;
  return !std::ranges::all_of(links_, [&](LinkId link) {
    const bool turned = !directed_ && source(link) > target(link);
    return seen.emplace(source(turned ? reverse(link) : link), target(turned ? reverse(link) : link)).second;
  });
}

Row NetworkRecords::graph_attributes() const {
  Row row = Row::record({{"name", network_.name}});
  if (!network_.capacity_unit.empty()) row.set("capacity_unit", network_.capacity_unit);
  return row;
}

Row NetworkRecords::node_attributes(const Router& router) const {
  Row row = Row::record();
  if (has_roles_) row.set("role", role_name(router.role));
  if (router.overloaded) row.set("overload", 1);
  if (router.position) {
    row.set(network_.geographic ? "lon" : "x", router.position->x);
    row.set(network_.geographic ? "lat" : "y", router.position->y);
  }
  for (const auto& [key, number] : router.attributes) row.set(key, number);
  return row;
}

Row NetworkRecords::link_attributes(LinkId link) const {
  const Link& both = network_.links[index(link) / 2];
  const LinkProperties side = index(link) % 2 == 0 ? both.forward : both.backward.value_or(LinkProperties());
  Row row = Row::record();
  if (side.metric) row.set("metric", side.metric);
  if (side.length_km) row.set("length_km", side.length_km);
  if (side.delay_ms) row.set("delay_ms", side.delay_ms);
  if (side.capacity) row.set("capacity", side.capacity);
  if (!both.backward) row.set("one_way", 1);
  return row;
}

void NetworkRecords::write_node_link(JsonBlock& object, const Row& graph, bool mark_transit) const {
  object.add_fields(
      Row::record({{"directed", directed_}, {"multigraph", has_parallel_links()}, {"graph", graph}}));
  JsonBlock nodes = object.open("nodes", "[]");
  for (const Router& router : network_.routers) {
    Row node = Row::record({{"id", router.name}});
    node.merge(node_attributes(router));
    if (mark_transit && router.transit) node.set("transit", true);
    nodes.add(node);
  }
  nodes.close();
  JsonBlock links = object.open("links", "[]");
  for (const LinkId link : links_) {
    Row record = Row::record({{"source", network_.routers[index(source(link))].name},
                              {"target", network_.routers[index(target(link))].name}});
    record.merge(link_attributes(link));
    links.add(record);
  }
  links.close();
}

}  // namespace coppice
