#include "dataplane/shared_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/text.hpp"

namespace coppice {
namespace {

bool are_same(const LabelTable& a, const LabelTable& b) {
  if (a.size() != b.size()) return false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Entry first = a.entry_at(i);
    const Entry second = b.entry_at(i);
    const auto same_way = [&](const Branch& x, const Branch& y) {
      return x.link == y.link && std::ranges::equal(first.push(x), second.push(y));
    };
    const auto same_branch = [&](const Branch& x, const Branch& y) {
      return same_way(x, y) && std::ranges::equal(first.equal(x), second.equal(y), same_way);
    };
    if (a.label_at(i) != b.label_at(i) || !std::ranges::equal(first.branches, second.branches, same_branch))
      return false;
  }
  return true;
}

}  // namespace

void join_shared_inputs(const Plan& plan, LabelMeasurement& measured) {
  const Topology& topology = plan.topology();
  const LabelTables& tables = plan.tables->labels;
  for (const LinkId link : topology.links()) {
    const LinkId first = plan.parameters.shared_inputs.of(link);
    if (first == link) continue;
    measured.link_lsps[first] += std::exchange(measured.link_lsps[link], 0);
    measured.link_load[first] += std::exchange(measured.link_load[link], 0);
    const RouterId router = topology.head(link);
    if (tables.space() == LabelSpace::kPlatform ||
        are_same(tables.at(router, link), tables.at(router, first)))
      continue;
    measured.failures.add(
        fmt::format("router {} has different entries for the links from {} and {}, which are one input",
                    quote(topology.name(router)), quote(topology.name(topology.tail(first))),
                    quote(topology.name(topology.tail(link)))));
  }
}

}  // namespace coppice
