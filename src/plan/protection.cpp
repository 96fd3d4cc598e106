#include "plan/protection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace coppice {
namespace {

std::vector<LinkId> both_directions(const std::set<std::size_t>& positions) {
  std::vector<LinkId> links;
  for (const std::size_t position : positions)
    links.insert(links.end(), {link_id(2 * position), link_id(2 * position + 1)});
  return links;
}

}  // namespace

std::string name_link(const Topology& topology, std::size_t position) {
  const RouterId a = topology.tail(link_id(2 * position));
  const RouterId b = topology.head(link_id(2 * position));
  const auto is_other = [&](LinkId link) { return index(link) / 2 != position; };
  const bool parallel = std::ranges::any_of(topology.links_between(a, b), is_other) ||
                        std::ranges::any_of(topology.links_between(b, a), is_other);
  return fmt::format("{} - {}{}", topology.name(a), topology.name(b),
                     parallel ? fmt::format(" (link {})", position) : "");
}

std::string_view protection_name(Protection protection) {
  return protection == Protection::kLink ? "link" : "node";
}

std::vector<FailureCase> failure_cases(const Topology& topology, Protection protection,
                                       std::span<const Risk> risks) {
  std::vector<FailureCase> cases;
  for (std::size_t position = 0; position < topology.network().links.size(); ++position)
    cases.push_back({FailureCase::Kind::kLink, name_link(topology, position), both_directions({position})});
  for (const Risk& risk : risks) {
    cases.push_back({FailureCase::Kind::kRisk, "risk " + risk.name,
                     both_directions({risk.links.begin(), risk.links.end()})});
  }
  for (const RouterId router : topology.routers()) {
    if (protection != Protection::kNode || !topology.forwards(router)) continue;
    std::set<std::size_t> positions;
    for (const LinkId link : topology.ports(router)) positions.insert(index(link) / 2);
    for (const LinkId link : topology.links_into(router)) positions.insert(index(link) / 2);
    cases.push_back(
        {FailureCase::Kind::kRouter, "router " + topology.name(router), both_directions(positions), router});
  }
  return cases;
}

}  // namespace coppice
