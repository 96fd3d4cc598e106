#include "dataplane/lsps/swap_chains.hpp"

#include <algorithm>

namespace coppice {

SwapChains::SwapChains(const Plan& plan) : first_(plan.topology().router_count()) {
  constexpr std::uint32_t kUnplaced = UINT32_MAX;
  const Topology& topology = plan.topology();
  const LabelTables& tables = plan.tables->labels;
  if (tables.space() != LabelSpace::kPlatform) return;
  std::size_t count = 0;
  for (const RouterId router : topology.routers()) {
    first_[router] = count;
    count += tables.at(router).size();
  }
  if (count > 2 * plan.flow_count) return;
  std::fill_n(places_.extend(count), count, kUnplaced);
  steps_.room(count);

  const auto lay_out = [&](RouterId router, std::size_t position) {
    while (places_[first_[router] + position] == kUnplaced) {
      places_[first_[router] + position] = narrow(steps_.size());
      steps_.push_back({kNoLink, narrow(position)});
      const auto branches = tables.at(router).entry_at(position).branches;
      if (branches.size() != 1 || !branches[0].swaps() || branches[0].link == kDeliver) return;
      router = topology.head(branches[0].link);
      position = tables.at(router).position_of(branches[0].packed_push);
      if (position == tables.at(router).size()) return;
      const std::uint32_t placed = places_[first_[router] + position];
      steps_[steps_.size() - 1] = {branches[0].link, placed == kUnplaced ? narrow(steps_.size()) : placed};
    }
  };
  for (const RouterId router : topology.routers()) {
    for (std::size_t position = 0; position < tables.at(router).size(); ++position) lay_out(router, position);
  }
}

}  // namespace coppice
