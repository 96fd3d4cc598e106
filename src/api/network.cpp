// Networks, from a file or from memory.
#include <set>

#include "api/handles.hpp"
#include "formats/networks/network_builder.hpp"
#include "formats/networks/router_names.hpp"
#include "network/expansion.hpp"
#include "support/text.hpp"

namespace coppice::api {
namespace {

Network finish(coppice::Network network, const NetworkOptions& options) {
  const Warn warn = or_silent(options.warn);
  const std::vector<std::string> metrics{"file", "hops", "km", "delay"};
  if (options.edge_routers > 0) add_edge_routers(network, options.edge_routers, "", warn);
  const std::string& metric = metrics[require_name(options.metric, metrics, "metric")];
  apply_metric(network, metric, warn);
  return Access::make<Network>({std::make_shared<const Routes>(std::move(network)), warn, metric != "file"});
}

void add_link(NetworkBuilder& builder, const Link& link) {
  for (const std::string& end : {link.source, link.target}) {
    if (!builder.has_router(end)) builder.add_router(end, {}, 0);
  }
  std::vector<std::pair<std::string_view, std::string>> texts;
  for (const auto& [key, value] : {std::pair("metric", link.metric),
                                   {"length_km", link.length_km},
                                   {"delay_ms", link.delay_ms},
                                   {"capacity", link.capacity}}) {
    if (!value) continue;
    const std::string owner = fmt::format("the link from {} to {}", quote(link.source), quote(link.target));
    texts.emplace_back(key, fmt::format("{}", checked_quantity(*value, owner, key)));
  }
  Attributes attributes;
  for (const auto& [key, text] : texts) attributes.push_back({key, text});
  builder.add_link(link.source, link.target, attributes, link.one_way, 0);
}

}  // namespace

RouterId checked(const Network& network, Router router) {
  if (router >= network.router_count())
    throw Error(fmt::format("there is no router {}: the network has {}", router, network.router_count()));
  return router_id(router);
}

Network Network::load(const std::string& source, const NetworkOptions& options) {
  return guarded([&] { return finish(load_network(source, or_silent(options.warn)).network, options); });
}

Network make_network(const NetworkData& data, const NetworkOptions& options) {
  return guarded([&] {
    NetworkBuilder builder(data.name, "memory", or_silent(options.warn));
    builder.file.network.name = data.name;
    for (const Node& node : data.nodes)
      builder.add_router(
          node.name, {{"role", node.edge ? "edge" : "core"}, {"overload", node.overloaded ? "1" : "0"}}, 0);
    for (const Link& link : data.links) add_link(builder, link);
    return finish(std::move(builder).finish().network, options);
  });
}

std::size_t Network::router_count() const { return topology_of(*this).router_count(); }
std::string Network::name(Router router) const { return topology_of(*this).name(checked(*this, router)); }
bool Network::is_edge(Router router) const { return topology_of(*this).is_edge(checked(*this, router)); }
bool Network::is_transit(Router router) const {
  return topology_of(*this).router(checked(*this, router)).transit;
}
bool Network::is_overloaded(Router router) const {
  return topology_of(*this).is_overloaded(checked(*this, router));
}

Router Network::find(const std::string& name) const {
  return guarded([&] { return index(RouterNames(topology_of(*this).network()).require(name, {})); });
}

std::vector<Router> Network::neighbours(Router router) const {
  std::set<Router> found;
  for (const LinkId link : topology_of(*this).ports(checked(*this, router)))
    found.insert(index(topology_of(*this).head(link)));
  return {found.begin(), found.end()};
}

std::vector<Router> Network::shortest_path(Router from, Router to) const {
  const auto paths = state_->routes->from(checked(*this, from));
  if (!paths->reaches(checked(*this, to))) return {};
  std::vector<LinkId> links;
  paths->path_to(router_id(to), links);
  std::vector<Router> routers{from};
  for (const LinkId link : links) routers.push_back(index(topology_of(*this).head(link)));
  return routers;
}

}  // namespace coppice::api
