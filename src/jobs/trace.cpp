#include "jobs/trace.hpp"

#include <algorithm>

#include "dataplane/forwarder.hpp"
#include "dataplane/label_meter.hpp"
#include "dataplane/optical/light_meter.hpp"
#include "dataplane/optical/tour_meter.hpp"
#include "dataplane/trace.hpp"
#include "dataplane/ttl.hpp"
#include "jobs/failures.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// The position of a flow's name, exact or else in another letter case. Throws InputError with the nearest.
std::size_t require_flow(const std::string& wanted, const std::vector<std::string>& names) {
  auto found = std::ranges::find(names, wanted);
  if (found == names.end() && std::ranges::count(names, fold(wanted), fold) == 1)
    found = std::ranges::find(names, fold(wanted), fold);
  if (found == names.end())
    throw InputError("the plan has no flow named " + quote(wanted), suggest(wanted, names));
  return static_cast<std::size_t>(found - names.begin());
}

std::size_t count_reached(const Plan& plan, const Flow& flow, const Flight& flight) {
  PerRouter<double> received(plan.topology().router_count());
  for (const std::uint32_t at : flight.deliveries) received[flight.copies[at].router] += flight.carried(at);
  if (const auto expiry = find_expiry(*plan.tables, flow, flight)) {
    for (const RouterId receiver : expiry->receivers) received[receiver] = 0;
  }
  return static_cast<std::size_t>(std::ranges::count_if(
      flow.group.receivers, [&](RouterId receiver) { return received[receiver] >= 1 - kShareTolerance; }));
}

/// A packet that is lost fails nothing: only a loop or a lookup does.
TraceOutcome follow_repair(const Plan& plan, const Flow& flow, const FailureCase& failure) {
  const Topology& topology = plan.topology();
  PerLink<bool> down(topology.link_count());
  for (const LinkId link : failure.links) down[link] = true;
  Forwarder forwarder(plan);
  RepairSeen seen{failure.name};
  seen.meets = std::ranges::any_of(forwarder.run(flow).copies,
                                   [&](const Copy& copy) { return copy.link != kNoLink && down[copy.link]; });
  forwarder.fail(down);
  const Flight& flight = forwarder.run(flow);
  const auto note_sender = [&](std::vector<std::string>& names, const Copy& copy) {
    const std::string& name = topology.name(topology.tail(copy.link));
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const std::uint32_t at : flight.repairs) note_sender(seen.repairers, flight.copies[at]);
  for (const Copy& copy : flight.copies) {
    if (copy.drop == Copy::Drop::kLost) note_sender(seen.losers, copy);
  }
  seen.reached = count_reached(plan, flow, flight);
  Problems failures;
  add_faults(topology, flow.group.name, flight, failures);
  return {.trace = PacketTrace{.group = flow.group,
                               .packets = flow.packets().size(),
                               .copies = trace_rows(topology, flow, flight),
                               .repair = std::move(seen)},
          .failures = failures.lines()};
}

TraceOutcome follow(Plan plan, const TraceRequest& request, const Session& session) {
  plan = as_sent(std::move(plan), request.saturate, session);
  std::vector<std::string> names;
  plan.each_flow([&](std::size_t, const Flow& each) { names.push_back(each.group.name); });
  Flow flow;
  plan.read_flow(require_flow(*request.flow, names), flow);
  if (!request.fail.empty()) return follow_repair(plan, flow, named_failure(request.fail, plan.topology()));
  plan.flow_count = 1;
  plan.read_flow = [flow](std::size_t, Flow& out) { out = flow; };

  PacketTrace trace{flow.group, flow.packets().size(),
                    trace_rows(plan.topology(), flow, Forwarder(plan).run(flow))};
  Problems failures;
  if (plan.kind == Plan::Kind::kLabels) {
    failures = measure_labels(plan, {.protection = false}).failures;
    (flow.routes.empty() ? trace.arrives_whole : trace.keeps_route) = failures.empty();
  } else {
    const MulticastMeasurement measured = measure_multicast(plan, {.protection = false});
    trace.traffic = measured.traffic;
    if (!request.saturate) failures = measured.failures;
  }
  return {.trace = std::move(trace), .failures = failures.lines()};
}

/// What the node does at a visit in each of a request's slots.
std::vector<BurstStep> steps_at(const std::vector<BurstStep>& steps, const GroomedRequest& request,
                                const LightTree& tree, std::uint32_t visit) {
  std::vector<BurstStep> found;
  for (const BurstStep& step : steps) {
    const auto carries = [&](const Burst& burst) {
      return std::ranges::count(burst.slots, step.slot) > 0 &&
             std::ranges::any_of(burst.visits, [&](std::uint32_t at) {
               return at == visit || tree.visits[at].parent == visit;
             });
    };
    if (step.visit == visit && std::ranges::any_of(request.bursts, carries)) found.push_back(step);
  }
  return found;
}

LightTrace follow_light(const LightPlan& plan, const LightTree& tree, const GroomedRequest* request) {
  LightTrace trace{tree.group, plan.optics, tree.wavelength, tree.visits};
  if (request != nullptr) {
    std::vector<std::uint32_t> origins;
    Problems reported_by_the_meter;
    const std::vector<BurstStep> steps = run_bursts(plan, tree, reported_by_the_meter);
    trace.group = request->group;
    trace.visits = footprint(tree, *request, origins);
    trace.tree = tree.group.name;
    for (const std::uint32_t visit : origins) trace.steps.push_back(steps_at(steps, *request, tree, visit));
  }
  trace.lit = shine(plan.topology(), plan.optics, trace.visits, trace.group.receivers);
  return trace;
}

TraceOutcome follow(LightPlan plan, const TraceRequest& wanted, const Session& /*session*/) {
  std::vector<std::pair<const LightTree*, const GroomedRequest*>> flows;
  for (const LightTree& tree : plan.trees) {
    if (tree.requests.empty()) flows.emplace_back(&tree, nullptr);
    for (const GroomedRequest& request : tree.requests) flows.emplace_back(&tree, &request);
  }
  std::vector<std::string> names;
  for (const auto& [tree, request] : flows)
    names.push_back((request != nullptr ? request->group : tree->group).name);
  for (const BlockedRequest& request : plan.blocked) names.push_back(request.group.name);
  const std::size_t chosen = require_flow(*wanted.flow, names);
  if (chosen >= flows.size())
    return {.trace = BlockedTrace{names[chosen], plan.blocked[chosen - flows.size()].reason}};
  LightTrace trace = follow_light(plan, *flows[chosen].first, flows[chosen].second);
  plan.trees = {*flows[chosen].first};
  return {.trace = std::move(trace), .failures = measure_light(plan).failures.lines()};
}

/// By its name, or as "source>target" for the first of that pair.
std::size_t require_demand(const GroomPlan& plan, const std::string& wanted) {
  std::vector<std::string> names;
  for (const GroomedDemand& each : plan.demands) {
    if (wanted == plan.topology().name(each.demand.source) + '>' + plan.topology().name(each.demand.target))
      return names.size();
    names.push_back(demand_name(names.size()));
  }
  return require_flow(wanted, names);
}

TraceOutcome follow(GroomPlan plan, const TraceRequest& request, const Session& /*session*/) {
  const std::size_t demand = require_demand(plan, *request.flow);
  const TourMeasurement measured = measure_tours(plan);
  return {.trace = TourTrace{std::move(plan), demand, measured.tour_load},
          .failures = measured.failures.lines()};
}

}  // namespace

FieldTable fields_of(TraceRequest& request) {
  FieldTable table;
  add_fields(table, request.plan);
  table.add(
      request.flow,
      Parameter::text("flow", "FLOW", "the name of a group, an LSP or a demand in the plan").positional());
  table.add(request.saturate, saturate_parameter());
  table.add(
      request.fail,
      Parameter::text(
          "fail", "A B",
          "with all links between two routers down, and the tables unchanged; repeat it for several at once")
          .repeatable(2));
  return table;
}

TraceOutcome trace_flow(const TraceRequest& request, const Session& session) {
  SavedPlan saved = open_plan(request.plan, session);
  const NetworkSeen network = network_seen(saved);
  if (!request.fail.empty() && !std::holds_alternative<Plan>(saved.plan))
    throw InputError("--fail needs a plan of multicast or labels",
                     "an optical plan has no backups to follow");
  TraceOutcome outcome =
      std::visit([&](auto& plan) { return follow(std::move(plan), request, session); }, saved.plan);
  outcome.network = network;
  outcome.failures.insert(outcome.failures.begin(), saved.defects.begin(), saved.defects.end());
  return outcome;
}

}  // namespace coppice
