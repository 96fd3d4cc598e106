// Protecting a plan, and following a flow round a failure.
#include "jobs/protection/protection.hpp"

#include "api/handles.hpp"
#include "formats/tables/risks_csv.hpp"
#include "present/trace.hpp"

namespace coppice::api {
namespace {

const coppice::Plan& packets_of(const Plan& plan) {
  const auto* packets = std::get_if<coppice::Plan>(&Access::of(plan).saved.plan);
  if (packets == nullptr) throw Error("this plan is of light, and has no packets to take round a failure");
  return *packets;
}

Network network_of(const coppice::Plan& plan) { return Access::make<Network>({plan.routes, Session().warn}); }

}  // namespace

std::vector<Risk> load_risks(const Network& network, const std::string& path) {
  const Warn& warn = Access::of(network).warn;
  const Topology& topology = topology_of(network);
  std::vector<Risk> risks;
  for (const auto& [name, links] :
       guarded([&] { return read_risks(read_source(path, warn), topology, warn); })) {
    risks.push_back({name});
    for (const std::size_t position : links) {
      const coppice::Link& link = topology.network().links[position];
      risks.back().links.emplace_back(index(link.source), index(link.target));
    }
  }
  return risks;
}

Plan protect(const Plan& plan, Protection protection, const std::vector<Risk>& risks) {
  const coppice::Plan& working = packets_of(plan);
  const Network network = network_of(working);
  return guarded([&] {
    require_protectable(working);
    std::vector<coppice::Risk> shared;
    for (const auto& [name, links] : risks) {
      if (name.empty() || links.empty()) throw Error("a risk needs a name and a link");
      shared.push_back({name});
      for (const auto& [a, b] : links)
        add_to_risk(shared.back(), working.topology(), checked(network, a), checked(network, b), {});
    }
    SavedPlan saved = Access::of(plan).saved;
    saved.plan = protect_plan(working, static_cast<coppice::Protection>(protection), std::move(shared));
    return Access::make<Plan>({std::move(saved), Access::of(plan).warn});
  });
}

Measurement trace_flow(const Plan& plan, const std::string& flow,
                       const std::vector<std::pair<Router, Router>>& failed) {
  const Network network = network_of(packets_of(plan));
  TraceRequest request{{Access::of(plan).saved}, flow};
  for (const auto& [a, b] : failed)
    request.fail.insert(request.fail.end(), {network.name(a), network.name(b)});
  return guarded([&] { return measurement(present(coppice::trace_flow(request, {Access::of(plan).warn}))); });
}

}  // namespace coppice::api
