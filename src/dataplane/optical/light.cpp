#include "dataplane/optical/light.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace coppice {
namespace {

/// Brightest first, since whether a visit drops the light changes what it passes on.
void propagate(const Topology& topology, const Optics& optics, const Visits& visits,
               std::span<const RouterId> receivers, std::vector<LitVisit>& lit) {
  std::vector<std::vector<std::uint32_t>> children(visits.size());
  for (std::uint32_t at = 1; at < visits.size(); ++at) children[visits[at].parent].push_back(at);
  PerRouter<bool> waiting(topology.router_count());
  for (const RouterId receiver : receivers) waiting[receiver] = true;

  using Item = std::pair<double, std::uint32_t>;
  std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
  queue.emplace(0, 0);
  while (!queue.empty()) {
    const std::uint32_t at = queue.top().second;
    queue.pop();
    LitVisit& here = lit[at];
    here.outputs = children[at].size();
    here.listens = waiting[visits[at].router];
    waiting[visits[at].router] = false;
    here.heard_db = here.input_db + optics.node.receiver_db(here.outputs);
    const double through_db = optics.node.through_db(here.outputs, here.listens);
    for (const std::uint32_t child : children[at]) {
      const double km = topology.properties(visits[child].link).length_km.value_or(0);
      lit[child].hops = here.hops + 1;
      lit[child].km = here.km + km;
      lit[child].hop_db = through_db + optics.fibre_db(km);
      lit[child].input_db = here.input_db + lit[child].hop_db;
      queue.emplace(lit[child].input_db, child);
    }
  }
}

/// From the leaves up, each amplifier goes as near the source as it can.
void place_amplifiers(const Optics& optics, const Visits& visits, std::vector<LitVisit>& lit) {
  constexpr double kNobodyBelow = -1;
  std::vector<double> below_db(visits.size(), kNobodyBelow);
  for (std::size_t at = visits.size() - 1; at > 0; --at) {
    if (lit[at].listens) below_db[at] = std::max(below_db[at], lit[at].heard_db - lit[at].input_db);
    if (below_db[at] == kNobodyBelow) continue;
    lit[at].amplifier = !within_budget(optics, lit[at].hop_db + below_db[at]);
    double& above = below_db[visits[at].parent];
    above = std::max(above, lit[at].hop_db + (lit[at].amplifier ? 0 : below_db[at]));
  }
}

void propagate_amplified(const Visits& visits, std::vector<LitVisit>& lit) {
  std::vector<double> since_db(visits.size());
  std::vector<double> worst_db(visits.size());
  for (std::size_t at = 0; at < visits.size(); ++at) {
    const double arriving_db = since_db[visits[at].parent] + lit[at].hop_db;
    worst_db[at] = std::max(worst_db[visits[at].parent], arriving_db);
    since_db[at] = lit[at].amplifier ? 0 : arriving_db;
    lit[at].amplified_db = std::max(worst_db[at], since_db[at] + lit[at].heard_db - lit[at].input_db);
  }
}

}  // namespace

std::vector<LitVisit> shine(const Topology& topology, const Optics& optics, const Visits& visits,
                            std::span<const RouterId> receivers) {
  std::vector<LitVisit> lit(visits.size());
  propagate(topology, optics, visits, receivers, lit);
  place_amplifiers(optics, visits, lit);
  propagate_amplified(visits, lit);
  return lit;
}

}  // namespace coppice
