#include "jobs/lighttree.hpp"
#include "jobs/assumptions/assumptions.hpp"
#include "jobs/progress/stages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace coppice {
namespace {

using MethodKind = LightMethod::Kind;

struct Pairing {
  NodeType node;
  const LightMethod* method;
};

bool grooms_exactly(const LightMethod* method) { return method->kind == MethodKind::kExactGrooming; }

bool suits(const LightMethod* method, const NodeModel& node) {
  return grooms_exactly(method) ? node.type == NodeType::k2Stcg
                                : node.is_binary() || method->kind == MethodKind::kThesis;
}

/// Each node with each method that suits it.
std::vector<Pairing> chosen_pairings(const LightRequest& request) {
  std::vector<const LightMethod*> methods;
  for (const Chosen<LightMethod>& method : request.methods) methods.push_back(method.entry);
  if (methods.empty()) methods = {choose("thesis", light_methods(), "method").entry};
  const auto searches = [](const LightMethod* method) { return method->kind != MethodKind::kThesis; };
  std::vector<NodeType> nodes = request.nodes;
  if (std::ranges::any_of(methods, grooms_exactly)) {
    if (nodes.empty()) nodes = {NodeType::k2Stcg};
    const bool others_idle = std::ranges::all_of(methods, grooms_exactly) && nodes.size() > 1;
    if (std::ranges::count(nodes, NodeType::k2Stcg) == 0 || others_idle)
      throw InputError("--method exact-grooming is for 2stcg nodes only", "use --node 2stcg");
    if (request.wavelengths)
      throw InputError("--method exact-grooming finds the fewest wavelengths that carry every flow",
                       "leave out --wavelengths");
  }
  if (nodes.empty() && std::ranges::any_of(methods, searches)) nodes = {NodeType::k2Stc};
  if (nodes.empty()) {
    for (std::size_t type = 0; type < kNodeNames.size(); ++type) nodes.push_back(static_cast<NodeType>(type));
  }

  std::vector<Pairing> pairings;
  for (const NodeType type : nodes) {
    const NodeModel node{type};
    if (!node.is_binary() && std::ranges::all_of(methods, searches))
      throw InputError(fmt::format("--method {} builds binary trees, which a {} node has no use for",
                                   methods.front()->name, node.name()),
                       "use --node 2stc, or --method thesis");
    for (const LightMethod* method : methods) {
      if (suits(method, node)) pairings.push_back({type, method});
      if (method->kind == MethodKind::kExact && request.optics.fibre_db_per_km > 0)
        throw InputError("--method exact has no model of fibre loss", "use --method best");
    }
  }
  return pairings;
}

void warn_of_ports(const Topology& topology, std::size_t ports, const Session& session) {
  std::size_t most = 0;
  for (const RouterId router : topology.routers()) most = std::max(most, topology.ports(router).size());
  if (most > ports) {
    session.warn(fmt::format(
        "losses are those of {}-port nodes, but a router has {} fibres; --node-ports sets the size", ports,
        most));
  }
}

}  // namespace

FieldTable fields_of(LightRequest& request) {
  FieldTable table;
  add_fields(table, request.network, "km, where the network has lengths");
  add_fields(table, request.groups);
  table.add(request.nodes,
            Parameter::text("node", "NODE",
                            "sad, tac, ns-tac, 2stc or 2stcg; may be repeated (default: compare all)"),
            kNodeNames);
  table.add(
      request.methods,
      Parameter::text("method", "METHOD", "a method from the list below; may be repeated (default thesis)"),
      light_methods());
  Optics& optics = request.optics;
  table.add(optics.node.ports,
            Parameter::integer("node-ports", "the size of every node, which sets its loss", 2, 1 << 16)
                .shown_as("P"));
  table.add(optics.node.loss_case,
            Parameter::choice("loss-case",
                              "how many switches the light crosses; ideal counts only splitting and tapping",
                              {"best", "average", "worst", "ideal"}));
  table.add(optics.node.sad_switches,
            Parameter::real("sad-switches",
                            "that the light crosses in a sad node (default: from 1 to P, by --loss-case)", 0,
                            1 << 16)
                .shown_as("N"));
  table.add(optics.budget_db,
            Parameter::real("budget-db", "the most loss that a receiver can bear", 0, 1e6).shown_as("DB"));
  table.add(optics.fibre_db_per_km,
            Parameter::real("fibre-loss", "of the fibre itself", 0, 100).shown_as("DB_PER_KM"));
  table.add(optics.span_km,
            Parameter::real("span-km", "a line amplifier undoes the loss of each full span of this length",
                            0.001, 1e6)
                .shown_as("KM"));
  table.add(request.wavelengths,
            Parameter::integer("wavelengths", "on each fibre (default: no limit)", 1, limits::kFlows)
                .shown_as("W"));
  table.add(request.slots,
            Parameter::integer(
                "capacity", "time slots of a wavelength at 2stcg nodes; a group takes its rate, rounded up",
                1, kMostSlots)
                .shown_as("C"));
  add_fields(table, request.search);
  add_fields(table, request.wanted, false);
  table.add(request.seed, seed_parameter());
  return table;
}

void add_measured(LightOutcome& outcome, const LightPlan& plan, const Certificate& certificate) {
  MeasuredLight added{.parameters = plan.parameters(),
                      .optics = plan.optics,
                      .flow_count = plan.flow_count(),
                      .measured = measure_light(plan, outcome.by == Detail::kFlow),
                      .certificate = certificate};
  for (const BlockedRequest& request : plan.blocked) added.blocking_reasons.push_back(request.reason);
  for (const std::string& line : added.measured.failures.lines())
    outcome.failures.push_back(fmt::format("{}: {}", plan.optics.node.name(), line));
  outcome.fibres = plan.routes;
  outcome.plans.push_back(std::move(added));
}

std::optional<std::size_t> recommended(const LightOutcome& outcome) {
  const auto qualifies = [](const MeasuredLight& plan) {
    return plan.measured.failures.empty() && !plan.measured.figures["worst_loss_db"].is_null();
  };
  const auto loss = [](const MeasuredLight& plan) {
    return std::pair(plan.measured.figures["blocked"].integer(),
                     plan.measured.figures["worst_loss_db"].real());
  };
  return best_row(outcome.plans, qualifies,
                  [&](const MeasuredLight& a, const MeasuredLight& b) { return loss(a) < loss(b); });
}

LightOutcome compare_light_trees(const LightRequest& request, const Session& session,
                                 const PlanVisitor<LightPlan>& keep) {
  const std::vector<Pairing> pairings = chosen_pairings(request);
  request.wanted.check_plans(pairings.size(), "--node 2stc");
  if (request.optics.span_km && request.optics.fibre_db_per_km == 0)
    session.warn("--span-km has no effect without --fibre-loss");
  const Reading reading = start_reading(request.network, session, true);
  const NetworkFile file = open_network(request.network, reading);
  const auto as_given = std::make_shared<const Topology>(file.network);
  const Groups groups = open_groups(request.groups, request.network, file, *as_given, request.seed, reading);
  const std::string_view metric = file.network.has(&LinkProperties::length_km) ? "km" : "file";
  const auto routes = route_network(optical_network(file.network, session), request.network, session, metric);
  warn_of_ports(*as_given, request.optics.node.ports, session);

  reading.finish();
  session.inputs_ready();
  LightOutcome outcome{.network = {as_given, file.demands.size()},
                       .by = request.wanted.by,
                       .could_search = request.methods.empty() && request.nodes.empty(),
                       .to_save = {request.wanted, pairings.size()}};
  assume_network(outcome.network, request.network, file.network, metric);
  assume_groups(outcome.network, request.groups, request.network, file, request.seed);
  // In units of one check.
  const auto weight = [&](const Pairing& pairing) -> double {
    if (pairing.method->kind == MethodKind::kThesis)
      return pairing.node == NodeType::k2Stcg ? 8 : pairing.node == NodeType::kSad ? 1 : 4;
    return pairing.method->kind == MethodKind::kBest ? 500 * request.search.effort : 5000;
  };
  double total = 0;
  for (const Pairing& pairing : pairings) total += weight(pairing) + 1;
  Stages stages(session, total);
  for (const auto& [node, method] : pairings) {
    LightPlan plan{.routes = routes,
                   .optics = request.optics,
                   .wavelengths = request.wavelengths,
                   .slots = request.slots};
    plan.optics.node.type = node;
    const std::string label = fmt::format("{} {}", plan.optics.node.name(), method->name);
    const SearchOptions search =
        request.search.start(request.seed, stages.next(label, weight({node, method})),
                             method->kind == MethodKind::kExact || grooms_exactly(method));
    session.watch(search.deadline);
    const Certificate certificate = plan_light_trees(plan, groups, *method, search);
    stages.next("checking " + label, 1);
    add_measured(outcome, plan, certificate);
    outcome.plans.back().bounds_wavelengths = grooms_exactly(method);
    if (keep) keep(plan);
    outcome.to_save.offer(plan, outcome.plans.size() - 1, recommended(outcome));
  }
  stages.explain_overrun(request.search.time_limit);
  return outcome;
}

}  // namespace coppice
