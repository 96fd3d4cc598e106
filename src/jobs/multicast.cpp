#include "jobs/multicast.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dataplane/short_cuts/own_trees.hpp"
#include "formats/tables/demands_file.hpp"
#include "jobs/assumptions/assumptions.hpp"
#include "jobs/progress/stages.hpp"
#include "jobs/protection/schemes.hpp"
#include "multicast/change.hpp"
#include "multicast/trees/label_writer.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// With fewer, the plan is small, and each batch would be too.
constexpr std::size_t kLeastGroupsForBatches = 10'000;

bool is_auto(const Chosen<Scheme>& scheme) { return scheme.entry->name == "auto"; }

bool is_auto_run(const MulticastRequest& request, const MulticastProblem& problem) {
  return request.schemes.empty() ? problem.is_limited() : std::ranges::any_of(request.schemes, is_auto);
}

std::shared_ptr<MulticastProblem> make_problem(const MulticastRequest& request,
                                               std::shared_ptr<const Routes> routes, Groups groups,
                                               const Session& session) {
  auto problem = std::make_shared<MulticastProblem>(std::move(routes), std::move(groups));
  problem->payload_bytes = request.payload_bytes;
  problem->limits = request.limits;
  problem->objective = request.objective;
  problem->capacity = request.capacity;
  problem->allowed = request.allowed;
  if (request.protection.level && request.allowed.empty() && is_auto_run(request, *problem))
    problem->allowed = {"mpls", "bier"};
  problem->seed = request.seed;
  problem->search = request.search.start(request.seed, {}, false);
  problem->warn = session.warn;
  if (request.background.objects)
    problem->background = std::make_shared<const std::vector<Demand>>(*request.background.objects);
  const bool balances = request.objective == MulticastObjective::kUtilisation;
  if ((request.limits.max_utilisation || balances) && problem->capacities().empty()) {
    throw InputError(fmt::format("{} needs capacities, and no link has one",
                                 balances ? "--objective utilisation" : "--max-utilisation"),
                     "give the network a capacity column, or every link one with --capacity");
  }
  return problem;
}

void add_background(MulticastProblem& problem, const DemandsInput& input, const Reading& reading) {
  if (!input) return;
  const std::string of_groups = reading.take_rate_unit();
  std::vector<Demand> demands = input.get([&](const Source& text) {
    std::vector<Demand> read = read_demands(text, problem.topology().network(), reading);
    // Against bare capacities, a heading's unit is not applied.
    if (const std::string own = reading.take_rate_unit();
        !own.empty() && !of_groups.empty() && own != of_groups) {
      throw InputError(
          Where{text.name},
          fmt::format("its rates are in {} and the groups' in {}, and the capacities could be in either", own,
                      of_groups),
          "give each its unit, as in --column rate:gbps=HEADING; capacities are then in Mbit/s");
    }
    return read;
  });
  std::erase_if(demands,
                [](const Demand& demand) { return demand.rate == 0 || demand.source == demand.target; });
  if (const std::size_t lost = spread_background(*problem.routes, demands).unreachable; lost > 0)
    reading.warn(counted(lost, "background demand has", "background demands have") +
                 " no path, and no link carries them");
  if (problem.capacities().empty())
    reading.warn("no link has a capacity, so --background shows only with --by link; --capacity sets one");
  problem.background = std::make_shared<const std::vector<Demand>>(std::move(demands));
}

/// Those that apply; but what needs a single plan gets `auto`, if there are limits. It tries each of the
/// others, so none of them is cheaper.
std::vector<Chosen<Scheme>> compared_schemes(const MulticastRequest& request,
                                             const MulticastProblem& problem) {
  const std::vector<Chosen<Scheme>> allowed = allowed_schemes(problem.allowed);
  std::vector<Chosen<Scheme>> chosen;
  for (const Scheme& scheme : multicast_schemes()) {
    if (!scheme.compared(problem) || (request.protection.level && !can_protect(scheme))) continue;
    if (scheme.name == "auto" && request.wanted.one_plan()) chosen.clear();
    const auto named = std::ranges::find(allowed, &scheme, &Chosen<Scheme>::entry);
    if (named != allowed.end()) chosen.push_back(*named);
    if (scheme.name == "auto" || (scheme.needs_allowing && !problem.is_limited()))
      chosen.push_back({&scheme, Settings(scheme.parameters, scheme.name)});
  }
  return chosen;
}

/// A scheme's stages, in units of one plain check.
struct SchemeWeights {
  SchemeWeights(const Scheme& scheme, const MulticastRequest& request, const Failures& failures)
      : planning(scheme.planning_weight *
                 (scheme.planning_weight > kLeastSearchWeight ? std::min(request.search.effort, 10.0) : 1)),
        churn(request.churn ? 2 + static_cast<double>(*request.churn) / 10 : 0),
        repairs(3 * static_cast<double>(failures.count())),
        checking(protection_for(scheme, request.protection) ? 20 : 1) {}
  [[nodiscard]] double sum() const { return planning + churn + repairs + checking; }

  static constexpr double kLeastSearchWeight = 10;
  double planning;
  double churn;
  double repairs;
  double checking;
};

/// Shared trees take most of the time: a group is tried from every root, and against every tree.
void warn_of_long_comparison(const MulticastProblem& problem, const Session& session) {
  constexpr double kWorkOfAMinute = 8e9;
  const auto groups = static_cast<double>(problem.groups.count);
  const auto routers = static_cast<double>(problem.topology().router_count());
  if (groups * (routers * routers + groups) < kWorkOfAMinute) return;
  session.warn(fmt::format("comparing every scheme for {} on {} may take minutes; --scheme names fewer",
                           counted(problem.groups.count, "group"),
                           counted(problem.topology().router_count(), "router")));
}

struct ChangeCosts {
  std::optional<ChurnCost> churn{};
  FailureCosts failures{};
};

/// Plans again only the groups that cross the failure.
Repair repair_apart(const MulticastProblem& problem, const Chosen<Scheme>& scheme, const OwnTrees& trees,
                    const PerLink<bool>& down, std::size_t unreachable_before) {
  const auto routes = std::make_shared<const Routes>(problem.topology().network(), down);
  const std::vector<std::size_t> crossing = trees.crossing(down);
  OwnTrees::Change change = trees.compare(
      down, crossing,
      plan_some(problem, scheme, routes, crossing.size(), [&](std::size_t i) { return crossing[i]; }));
  return {change.rewrites, change.unserved - unreachable_before, std::move(change.link_load), change.cut_off};
}

/// A plan that nothing needs afterwards is made and measured piece by piece, and so is never whole in memory.
MeasuredScheme measure_apart(const MulticastProblem& problem, const Chosen<Scheme>& scheme,
                             std::optional<Detail> by, const Progress& progress) {
  const auto plan_batch = [&](std::size_t first, std::size_t last) {
    return plan_some(problem, scheme, problem.routes, last - first,
                     [first](std::size_t i) { return first + i; });
  };
  return {scheme.settings.label(),
          plan_batch(0, 0).parameters,
          problem.groups.count,
          measure_in_batches(problem.groups.count, plan_batch,
                             {.each_flow = by == Detail::kFlow, .progress = progress}),
          {},
          {}};
}

ChangeCosts change_costs(const std::shared_ptr<const MulticastProblem>& problem, const Chosen<Scheme>& scheme,
                         const SchemePlan& plan, std::optional<std::size_t> churn, const Failures& failures,
                         const SchemeWeights& weights, Stages& stages) {
  ChangeCosts costs;
  if (!churn && !failures.wanted()) return costs;
  const bool apart = plans_groups_apart(*scheme.entry);
  const auto study = churn || !apart ? std::optional(ChangeStudy(problem, scheme, plan)) : std::nullopt;
  if (churn) {
    const Rewrites rewrites =
        study->churn(*churn, stages.next("churn for " + scheme.settings.label(), weights.churn));
    costs.churn = {static_cast<double>(rewrites.entries) / static_cast<double>(*churn),
                   static_cast<double>(rewrites.ingress) / static_cast<double>(*churn)};
  }
  if (!failures.wanted()) return costs;
  const std::size_t unreachable = measure_multicast(plan, {.protection = false}).traffic.unreachable;
  const auto trees = apart ? std::optional(OwnTrees(plan)) : std::nullopt;
  const auto repair = [&](const PerLink<bool>& down) {
    if (trees) return repair_apart(*problem, scheme, *trees, down, unreachable);
    const auto [repaired, rewrites] = study->repair(down);
    const MulticastMeasurement measured = measure_multicast(repaired, {.protection = false});
    const Traffic& after = measured.traffic;
    return Repair{rewrites, after.unreachable + after.missed + after.expired_receivers - unreachable,
                  measured.link_load};
  };
  costs.failures =
      failures.measure(plan, repair, stages.next("repairing " + scheme.settings.label(), weights.repairs));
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
  table.add(request.limits.max_utilisation,
            Parameter::real("max-utilisation",
                            "no link may carry more than this share of its capacity, such as 0.9", 0, 1e9));
  table.add(request.capacity,
            Parameter::real("capacity", "of every link, each way, in place of the file's", 0, limits::kRate));
  table.add(request.background, Parameter::input("background", "FILE",
                                                 "unicast traffic that loads the links first: a table of "
                                                 "source,target,rate, or a traffic matrix"));
  table.add(
      request.objective,
      Parameter::choice("objective",
                        "what auto minimises: the wire cost, or the fullest link's utilisation and then that",
                        {"cost", "utilisation"}));
  table.add(request.allowed,
            Parameter::text("allow", "SCHEME",
                            "a scheme that the routers can run, or mpls for all that need only labels; may "
                            "be repeated. Neither mpls nor the default, all, includes tree-sid")
                .repeatable()
                .suggesting(names_in(multicast_schemes())));
  table.add(request.churn,
            Parameter::integer("churn", "what this many random joins and leaves cost", 1, limits::kFlows));
  add_fields(table, request.failures);
  add_fields(table, request.protection);
  add_fields(table, request.search);
  add_fields(table, request.wanted, false);
  table.add(request.seed, seed_parameter());
  table.exclusive({"by", "churn"});
  return table;
}

MulticastOutcome compare_multicast(const MulticastRequest& request, const Session& session,
                                   const PlanVisitor<Plan>& keep) {
  allowed_schemes(request.allowed);  // A misspelt name is refused before any work.
  check_protection(request.protection, request.schemes, request.allowed);
  const Reading reading = start_reading(request.network, session, request.capacity.has_value());
  const NetworkFile file = open_network(request.network, reading);
  const auto routes = route_network(file.network, request.network, session);
  const Topology& topology = routes->topology();
  const Failures failures(request.failures, request.wanted, topology);
  reading.note_rate_unit("");  // The network's own demands play no part.
  const auto problem = make_problem(
      request, routes, open_groups(request.groups, request.network, file, topology, request.seed, reading),
      session);
  add_background(*problem, request.background, reading);
  const std::vector<Risk> risks = request.protection.open_risks(topology, reading);
  const std::vector<Chosen<Scheme>> schemes =
      request.schemes.empty() ? compared_schemes(request, *problem) : request.schemes;
  request.wanted.check_plans(schemes.size(), "--scheme p2mp");
  if (!request.allowed.empty() && std::ranges::none_of(schemes, is_auto))
    session.warn("--allow has no effect without the scheme auto");
  if (request.objective != MulticastObjective::kCost && std::ranges::none_of(schemes, is_auto))
    session.warn("--objective has no effect without the scheme auto");

  if (request.schemes.empty()) warn_of_long_comparison(*problem, session);

  reading.finish();
  session.inputs_ready();
  MulticastOutcome outcome{network_seen(routes, file.demands.size()), request.wanted.by};
  assume_network(outcome.network, request.network, file.network);
  assume_groups(outcome.network, request.groups, request.network, file, request.seed);
  outcome.objective = request.objective;
  outcome.by_coverage = request.protection.level.has_value();
  outcome.to_save = {request.wanted, schemes.size()};
  std::string advice;
  SteinerForests forests;
  double total = 0;
  for (const Chosen<Scheme>& scheme : schemes) total += SchemeWeights(*scheme.entry, request, failures).sum();
  Stages stages(session, total);
  const bool needs_plans = keep || request.wanted.plan || request.churn || failures.wanted() ||
                           request.protection.level || problem->groups.count < kLeastGroupsForBatches;
  for (const Chosen<Scheme>& scheme : schemes) {
    const SchemeWeights weights(*scheme.entry, request, failures);
    const std::string label = scheme.settings.label();
    if (!needs_plans && plans_groups_apart(*scheme.entry)) {
      outcome.plans.push_back(measure_apart(*problem, scheme, outcome.by, stages.next(label, weights.sum())));
      continue;
    }
    problem->search = request.search.start(request.seed, stages.next(label, weights.planning), false);
    ProtectedScheme made;
    ChangeCosts changes;
    try {
      made =
          plan_protected(problem, scheme, forests, protection_for(*scheme.entry, request.protection), risks);
      changes = change_costs(made.problem, scheme, made.working, request.churn, failures, weights, stages);
    } catch (const TooLarge& error) {
      if (!request.schemes.empty()) throw;
      session.warn(fmt::format("{} is left out: {}; {}", label, error.what(), error.hint()));
      continue;
    }
    const Plan& plan = made.whole;
    const PlannerNotes& notes = made.working.notes;
    MeasuredScheme& measured = outcome.plans.emplace_back(
        measure_scheme(plan, label, outcome.by, stages.next("checking " + label, weights.checking), notes));
    measured.churn = changes.churn;
    measured.failures = std::move(changes.failures);
    if (!notes.advice.empty()) advice = notes.advice;
    if (keep) keep(plan);
    outcome.to_save.offer(plan, outcome.plans.size() - 1, recommended(outcome));
  }
  stages.explain_overrun(request.search.time_limit);
  warn_of_overloads(outcome, session);
  outcome.failures = list_failures(outcome.plans, advice);
  return outcome;
}

SchemePlan plan_scheme(const MulticastRequest& request, std::shared_ptr<const Routes> routes, Groups groups,
                       const Session& session) {
  const Chosen<Scheme>& scheme = request.schemes.front();
  SchemePlan plan =
      plan_multicast(make_problem(request, std::move(routes), std::move(groups), session), scheme);
  plan.parameters.protect = protection_for(*scheme.entry, {});
  return plan;
}

void warn_of_overloads(const MulticastOutcome& outcome, const Session& session) {
  std::vector<std::string> others;
  const auto named = recommended(outcome);
  const MeasuredScheme* first = nullptr;
  for (std::size_t row = 0; row < outcome.plans.size(); ++row) {
    const MeasuredScheme& plan = outcome.plans[row];
    if (!plan.measured.utilisation || plan.measured.utilisation->overloaded_links == 0) continue;
    others.push_back(plan.label);
    if (first == nullptr || named == row) first = &plan;
  }
  if (first == nullptr || !first->measured.utilisation) return;
  std::erase(others, first->label);
  const Utilisation& used = *first->measured.utilisation;
  session.warn(fmt::format(
      "{} overloads {}: {} carries {:g}, and its capacity is {:g}{}", first->label,
      counted(used.overloaded_links, "link"), used.name_fullest(*outcome.network.topology),
      used.load[used.fullest], used.capacity[used.fullest],
      others.empty() ? ""
                     : fmt::format("; so {} {}", others.size() == 1 ? "does" : "do", join(others, ", "))));
}

MeasuredScheme measure_scheme(const Plan& plan, std::string label, std::optional<Detail> by,
                              const Progress& progress, const PlannerNotes& notes) {
  return {
      std::move(label),  plan.parameters,
      plan.flow_count,   measure_multicast(plan, {.each_flow = by == Detail::kFlow, .progress = progress}),
      notes.certificate, notes.bounded_figure};
}

Scheme label_scheme(std::string name, std::function<LabelTable(const MulticastProblem&, LabelTables&)> fill) {
  return {.name = std::move(name),
          .install = [fill = std::move(fill)](
                         const MulticastProblem& problem, const Settings&, Tables& tables,
                         SteinerForests&) { return ingress_encoder(fill(problem, tables.labels)); },
          .labels_only = true};
}

}  // namespace coppice
