#include "demand/lsp_paths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "support/text.hpp"

namespace coppice {

std::vector<LinkId> links_of_path(const Topology& topology, const std::vector<RouterId>& routers,
                                  const Where& where) {
  if (routers.size() < 2)
    throw InputError(where, "a path needs at least two routers", "join them with '>', as in a>b>c");
  std::vector<RouterId> sorted = routers;
  std::ranges::sort(sorted);
  if (const auto repeat = std::ranges::adjacent_find(sorted); repeat != sorted.end()) {
    throw InputError(where, "the path repeats router " + quote(topology.name(*repeat)));
  }
  std::vector<LinkId> links;
  for (std::size_t i = 1; i < routers.size(); ++i) {
    if (i > 1 && topology.is_overloaded(routers[i - 1])) {
      throw InputError(
          where, "the path passes through the overloaded router " + quote(topology.name(routers[i - 1])),
          "a path may only start or end there");
    }
    links.push_back(topology.link_between(routers[i - 1], routers[i]));
    if (links.back() != kNoLink) continue;
    throw InputError(where,
                     fmt::format("there is no link from {} to {}", quote(topology.name(routers[i - 1])),
                                 quote(topology.name(routers[i]))));
  }
  return links;
}

void add_tree(const ListedLsp& lsp, const Topology& topology, const std::string& file, Lsps& lsps) {
  constexpr const char* kHint =
      "rows with one name are one point-to-multipoint LSP; give other LSPs other names";
  lsps.add(lsp.name, lsp.rate.value_or(1));
  lsps.rates_given = lsps.rates_given || lsp.rate.has_value();
  const RouterId root = topology.tail(lsp.routes.front().links.front());
  std::unordered_map<RouterId, std::pair<LinkId, bool>> reached;  // By which link, and whether as an egress.
  for (const ListedRoute& route : lsp.routes) {
    if (topology.tail(route.links.front()) != root) {
      throw InputError(
          Where{file, route.line},
          fmt::format("LSP {} starts at {} on an earlier row", quote(lsp.name), quote(topology.name(root))),
          kHint);
    }
    for (const LinkId link : route.links) {
      if (reached.try_emplace(topology.head(link), link, false).first->second.first == link) continue;
      throw InputError(Where{file, route.line},
                       fmt::format("the paths of LSP {} do not form a tree: they reach {} by two ways",
                                   quote(lsp.name), quote(topology.name(topology.head(link)))),
                       kHint);
    }
    if (!std::exchange(reached[topology.head(route.links.back())].second, true)) lsps.add_route(route.links);
  }
}

}  // namespace coppice
