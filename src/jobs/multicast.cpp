#include "jobs/multicast.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "demand/rates.hpp"
#include "multicast/change.hpp"
#include "multicast/trees/label_writer.hpp"

namespace coppice {
namespace {

bool is_auto(const Chosen<Scheme>& scheme) { return scheme.entry->name == "auto"; }

std::shared_ptr<MulticastProblem> make_problem(const MulticastRequest& request,
                                               std::shared_ptr<const Routes> routes, Groups groups,
                                               const Session& session) {
  auto problem = std::make_shared<MulticastProblem>(std::move(routes), std::move(groups));
  problem->payload_bytes = request.payload_bytes;
  problem->limits = request.limits;
  problem->allowed = request.allowed;
  problem->seed = request.seed;
  problem->search = request.search.start(request.seed, {}, false);
  problem->warn = session.warn;
  return problem;
}

/// Those that apply; but what needs a single plan gets `auto`, if there are limits. It tries each of the
/// others, so none of them is cheaper.
std::vector<Chosen<Scheme>> compared_schemes(const Wanted& wanted, const MulticastProblem& problem) {
  const std::vector<Chosen<Scheme>> allowed = allowed_schemes(problem.allowed);
  std::vector<Chosen<Scheme>> chosen;
  for (const Scheme& scheme : multicast_schemes()) {
    if (!scheme.compared(problem)) continue;
    if (scheme.name == "auto" && wanted.one_plan()) chosen.clear();
    const auto named = std::ranges::find(allowed, &scheme, &Chosen<Scheme>::entry);
    if (named != allowed.end()) chosen.push_back(*named);
    if (scheme.name == "auto" || (scheme.needs_allowing && !problem.is_limited()))
      chosen.push_back({&scheme, Settings(scheme.parameters, scheme.name)});
  }
  return chosen;
}

struct ChangeCosts {
  std::optional<ChurnCost> churn{};
  FailureCosts failures{};
};

ChangeCosts change_costs(const std::shared_ptr<const MulticastProblem>& problem, const Chosen<Scheme>& scheme,
                         const SchemePlan& plan, std::optional<std::size_t> churn, const Failures& failures) {
  ChangeCosts costs;
  if (!churn && !failures.wanted()) return costs;
  const ChangeStudy study(problem, scheme, plan);
  if (churn) {
    const Rewrites rewrites = study.churn(*churn, problem->search.progress);
    costs.churn = {static_cast<double>(rewrites.entries) / static_cast<double>(*churn),
                   static_cast<double>(rewrites.ingress) / static_cast<double>(*churn)};
  }
  if (!failures.wanted()) return costs;
  const std::size_t unreachable = measure_multicast(plan).traffic.unreachable;
  const auto repair = [&](const PerLink<bool>& down) {
    const auto [repaired, rewrites] = study.repair(down);
    const MulticastMeasurement measured = measure_multicast(repaired);
    const Traffic& after = measured.traffic;
    return Repair{rewrites, after.unreachable + after.missed + after.expired_receivers - unreachable,
                  std::ranges::max(measured.link_load)};
  };
  costs.failures = failures.measure(plan, repair, problem->search.progress);
  return costs;
}

/// A plan that is wrong always fails the job. Limits fail it only if no plan keeps them.
std::vector<std::string> list_failures(const std::vector<MeasuredScheme>& plans, const std::string& advice) {
  std::vector<std::string> failures;
  for (const MeasuredScheme& plan : plans) {
    for (const std::string& line : plan.measured.failures.lines())
      failures.push_back(fmt::format("{}: {}", plan.label, line));
  }
  if (std::ranges::any_of(plans, [](const auto& plan) { return plan.measured.broken_limits.empty(); }))
    return failures;
  if (!advice.empty()) {
    failures.push_back(advice);
    return failures;
  }
  for (const MeasuredScheme& plan : plans)
    failures.push_back(
        fmt::format("{} does not fit: {}", plan.label, plan.measured.broken_limits.lines().front()));
  return failures;
}

}  // namespace

FieldTable fields_of(MulticastRequest& request) {
  FieldTable table;
  add_fields(table, request.network);
  add_fields(table, request.groups);
  table.add(request.schemes,
            Parameter::text("scheme", "SCHEME",
                            "a scheme from the list below; may be repeated (default: compare the quick "
                            "ones, and auto if there are limits)"),
            multicast_schemes());
  table.add(request.payload_bytes,
            Parameter::integer("payload", "the payload that headers are weighed against", 1, 1e6)
                .shown_as("BYTES"));
  table.add(request.limits.max_entries,
            Parameter::integer("max-entries",
                               "multicast entries that a router can hold; its own max_entries attribute wins",
                               0, 1e9));
  table.add(
      request.limits.max_header,
      Parameter::integer("max-header", "the longest header that routers can read", 0, 1e9).shown_as("BITS"));
  table.add(request.limits.max_stretch,
            Parameter::real("max-stretch", "no receiver's path may be longer than this times its shortest", 1,
                            1e9));
  table.add(request.allowed,
            Parameter::text("allow", "SCHEME",
                            "a scheme that the routers can run, or mpls for all that need only labels; may "
                            "be repeated. Neither mpls nor the default, all, includes tree-sid")
                .repeatable()
                .suggesting(names_in(multicast_schemes())));
  table.add(request.churn,
            Parameter::integer("churn", "what this many random joins and leaves cost", 1, limits::kFlows));
  add_fields(table, request.failures);
  add_fields(table, request.search);
  add_fields(table, request.wanted, false);
  table.add(request.seed, seed_parameter());
  table.exclusive({"by", "churn"});
  return table;
}

bool is_deployable(const MeasuredScheme& plan) {
  const MulticastMeasurement& measured = plan.measured;
  return measured.failures.empty() && measured.broken_limits.empty() && measured.traffic.storms == 0 &&
         measured.traffic.missed == 0 && measured.traffic.ideal_load > 0;
}

bool is_cheaper(const MeasuredScheme& a, const MeasuredScheme& b) {
  const auto cost = [](const MeasuredScheme& plan) {
    return plan.measured.traffic.wire_cost(plan.measured.payload_bytes);
  };
  if (clearly_less(cost(b), cost(a))) return false;
  return clearly_less(cost(a), cost(b)) ||
         std::ranges::max(a.measured.state) < std::ranges::max(b.measured.state);
}

std::optional<std::size_t> recommended(const MulticastOutcome& outcome) {
  return best_row(outcome.plans, is_deployable, is_cheaper);
}

MulticastOutcome compare_multicast(const MulticastRequest& request, const Session& session,
                                   const PlanVisitor<Plan>& keep) {
  allowed_schemes(request.allowed);  // A misspelt name is refused before any work.
  const Reading reading = start_reading(request.network, session);
  const NetworkFile file = open_network(request.network, reading);
  const auto routes = route_network(file.network, request.network, session);
  const Topology& topology = routes->topology();
  const Failures failures(request.failures, request.wanted, topology);
  const auto problem = make_problem(
      request, routes, open_groups(request.groups, request.network, file, topology, request.seed, reading),
      session);
  const std::vector<Chosen<Scheme>> schemes =
      request.schemes.empty() ? compared_schemes(request.wanted, *problem) : request.schemes;
  request.wanted.check_plans(schemes.size(), "--scheme p2mp");
  if (!request.allowed.empty() && std::ranges::none_of(schemes, is_auto))
    session.warn("--allow has no effect without the scheme auto");

  reading.finish();
  session.inputs_ready();
  MulticastOutcome outcome{network_seen(routes, file.demands.size()), request.wanted.by};
  outcome.to_save = {request.wanted, schemes.size()};
  std::string advice;
  SteinerForests forests;
  for (const Chosen<Scheme>& scheme : schemes) {
    const std::string label = scheme.settings.label();
    problem->search = request.search.start(request.seed, session.progress(label), false);
    SchemePlan plan;
    ChangeCosts changes;
    try {
      plan = plan_multicast(problem, scheme, forests);
      changes = change_costs(problem, scheme, plan, request.churn, failures);
    } catch (const TooLarge& error) {
      if (!request.schemes.empty()) throw;
      session.warn(fmt::format("{} is left out: {}; {}", label, error.what(), error.hint()));
      continue;
    }
    MeasuredScheme& measured = outcome.plans.emplace_back(
        measure_scheme(plan, label, outcome.by, problem->search.progress, plan.notes));
    measured.churn = changes.churn;
    measured.failures = std::move(changes.failures);
    if (!plan.notes.advice.empty()) advice = plan.notes.advice;
    if (keep) keep(plan);
    outcome.to_save.offer(plan, outcome.plans.size() - 1, recommended(outcome));
  }
  outcome.failures = list_failures(outcome.plans, advice);
  return outcome;
}

SchemePlan plan_scheme(const MulticastRequest& request, std::shared_ptr<const Routes> routes, Groups groups,
                       const Session& session) {
  return plan_multicast(make_problem(request, std::move(routes), std::move(groups), session),
                        request.schemes.front());
}

MeasuredScheme measure_scheme(const Plan& plan, std::string label, std::optional<Detail> by,
                              const Progress& progress, const PlannerNotes& notes) {
  return {
      std::move(label),  plan.parameters,
      plan.flow_count,   measure_multicast(plan, {.each_flow = by == Detail::kFlow, .progress = progress}),
      notes.certificate, notes.bounded_figure};
}

Scheme label_scheme(std::string name, std::function<LabelTable(LabelTables&)> fill) {
  return {
      .name = std::move(name),
      .install = [fill = std::move(fill)](const MulticastProblem&, const Settings&, Tables& tables,
                                          SteinerForests&) { return ingress_encoder(fill(tables.labels)); }};
}

}  // namespace coppice
