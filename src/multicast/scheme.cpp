#include "multicast/scheme.hpp"

#include <algorithm>
#include <utility>

#include "dataplane/state.hpp"

namespace coppice {

MulticastProblem::MulticastProblem(std::shared_ptr<const Routes> network, Groups demands)
    : routes(std::move(network)), groups(std::move(demands)), receives(topology().router_count()) {
  for (const RouterId router : topology().routers()) {
    receives[router] = topology().is_edge(router) || !topology().has_edge_routers();
  }
  for (const RouterId member : groups.members) receives[member] = true;
}

void MulticastProblem::each_group(const std::function<void(std::size_t, const Group&)>& visit) const {
  const auto read = groups.read;
  Group group;
  for (std::size_t position = 0; position < groups.count; ++position) {
    read(position, group);
    visit(position, group);
  }
}

PerLink<double> MulticastProblem::capacities() const {
  return link_capacities(topology(), {.from_network = !capacity, .for_all = capacity});
}

PerLink<double> MulticastProblem::background_load() const {
  return background ? spread_background(*routes, *background).load : PerLink<double>(topology().link_count());
}

bool MulticastProblem::has_entry_limits() const {
  return std::ranges::any_of(topology().network().routers, [&](const Router& router) {
    return entry_limit(router, limits.max_entries).has_value();
  });
}

bool MulticastProblem::is_limited() const {
  return has_entry_limits() || limits.max_header || limits.max_stretch || !allowed.empty() ||
         limits.max_utilisation || objective == MulticastObjective::kUtilisation;
}

Encoder install_again(const Chosen<Scheme>& scheme, const Reinstall& reinstall,
                      const MulticastProblem& changed, Tables& tables, SteinerForests& forests) {
  if (reinstall) return reinstall(changed, scheme.settings, tables, forests);
  return scheme.entry->install(changed, scheme.settings, tables, forests).encode;
}

SchemePlan plan_multicast(const std::shared_ptr<const MulticastProblem>& problem,
                          const Chosen<Scheme>& scheme, SteinerForests& forests) {
  auto tables = std::make_shared<Tables>(problem->topology());
  Installation installed = scheme.entry->install(*problem, scheme.settings, *tables, forests);

  SchemePlan plan;
  plan.notes = std::move(installed.notes);
  plan.reinstall = std::move(installed.reinstall);
  plan.forests = forests;
  plan.parameters = {.made_by = Row::record({{"scheme", scheme.entry->name}}),
                     .payload_bytes = problem->payload_bytes,
                     .limits = problem->limits,
                     .background = problem->background,
                     .capacities = {.for_all = problem->capacity}};
  plan.parameters.made_by.merge(scheme.settings.to_row());
  plan.routes = problem->routes;
  plan.tables = tables;
  plan.own_trees = scheme.entry->own_trees;
  plan.flow_count = problem->groups.count;
  // The problem and the tables are captured to keep them alive for the encoder.
  plan.read_flow = [problem, tables, read = problem->groups.read, encode = std::move(installed.encode)](
                       std::size_t position, Flow& flow) {
    read(position, flow.group);
    flow.clear_packets();
    flow.scheme.clear();
    flow.copies = 1;
    encode(position, flow);
  };
  return plan;
}

SchemePlan plan_multicast(const std::shared_ptr<const MulticastProblem>& problem,
                          const Chosen<Scheme>& scheme) {
  SteinerForests forests;
  return plan_multicast(problem, scheme, forests);
}

Plan plan_some(const MulticastProblem& problem, const Chosen<Scheme>& scheme,
               std::shared_ptr<const Routes> routes, std::size_t count,
               const std::function<std::size_t(std::size_t)>& position_of) {
  const auto some = std::make_shared<MulticastProblem>(problem);
  some->routes = std::move(routes);
  some->groups = some_groups(problem.groups, count, position_of);
  some->search.progress = {};
  if (count > 0) some->warn = [](const std::string&) {};
  return plan_multicast(some, scheme);
}

}  // namespace coppice
