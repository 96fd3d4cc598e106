#include "jobs/groom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "demand/random_demands.hpp"
#include "jobs/assumptions/assumptions.hpp"
#include "jobs/progress/stages.hpp"
#include "jobs/tours/tour_labels.hpp"
#include "network/components.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// The thesis draws 7.5 demands for each pair on average, which would swamp a large network.
constexpr std::size_t kMostDrawn = 2000;

bool draws_demands(const NetworkFile& file, const GroomRequest& request) {
  return !request.demands && (file.demands.empty() || request.random_demands);
}

std::vector<Demand> open_demands(const NetworkFile& file, const Topology& topology,
                                 const GroomRequest& request, const Session& session) {
  if (!draws_demands(file, request)) return traffic_demands(file, session);
  const std::vector<RouterId> endpoints = demand_endpoints(topology, session.warn);
  const std::size_t count = request.random_demands.value_or(
      std::min(endpoints.size() * (endpoints.size() - 1) * 15 / 2, kMostDrawn));
  if (!request.random_demands)
    session.warn(fmt::format("no demands were given: drew {} of OC-1, OC-3 and OC-12",
                             with_commas(static_cast<std::int64_t>(count))));
  return random_demands(endpoints, count, request.seed);
}

GroomRules chosen_rules(const GroomRequest& request, const std::vector<Demand>& demands,
                        const Session& session) {
  GroomRules rules = request.rules;
  rules.capacity = request.capacity.value_or(rules.capacity);
  if (!rules.transmitters) rules.transmitters = request.ports;
  if (!rules.receivers) rules.receivers = request.ports;
  const double largest = std::ranges::max(demands, {}, &Demand::rate).rate;
  if (!request.capacity && !request.demands && largest > rules.capacity) {
    rules.capacity = largest;
    session.warn(
        fmt::format("the file's rates are not in OC-1: assumed that a wavelength holds the largest, {:g}; "
                    "--capacity sets it",
                    largest));
  }
  return rules;
}

struct Pairing {
  Architecture architecture;
  Chosen<GroomMethod> method;
  bool quick = false;
};

std::vector<Pairing> chosen_pairings(const GroomRequest& request) {
  std::vector<Chosen<GroomMethod>> methods = request.methods;
  if (methods.empty()) methods.push_back(choose("s2s", groom_methods(), "method"));
  std::vector<Architecture> architectures = request.architectures;
  // There can be only one model, so it is of the thesis's own architecture.
  if (architectures.empty() && request.wanted.model) architectures = {Architecture::kLighttours};
  if (architectures.empty()) architectures = {Architecture::kLightpaths, Architecture::kLighttours};
  std::vector<Pairing> pairings;
  for (const Architecture architecture : architectures) {
    for (const Chosen<GroomMethod>& method : methods) pairings.push_back({architecture, method});
  }
  if (!request.methods.empty() || !request.architectures.empty()) return pairings;
  for (const Architecture architecture : architectures)
    pairings.push_back({architecture, choose("best", groom_methods(), "method"), true});
  return pairings;
}

/// Once wavelengths are scarce, each demand costs a search of most of the network.
void warn_of_long_grooming(const GroomPlan& blank, std::size_t plans, const Session& session) {
  constexpr std::size_t kWorkOfHalfAMinute = 150'000'000;
  if (blank.demands.size() * blank.topology().link_count() < kWorkOfHalfAMinute) return;
  session.warn(fmt::format("grooming {} on {} may take minutes{}", counted(blank.demands.size(), "demand"),
                           counted(blank.topology().router_count(), "router"),
                           plans > 1 ? "; --architecture and --method name fewer plans" : ""));
}

bool passed(const MeasuredGrooming& plan) { return plan.measured.failures.empty(); }

bool is_better(const MeasuredGrooming& a, const MeasuredGrooming& b) {
  const auto transmitters = [](const MeasuredGrooming& plan) {
    return plan.measured.figures["transmitters"].integer();
  };
  return a.merit.beats(b.merit) || (!b.merit.beats(a.merit) && transmitters(a) < transmitters(b));
}

std::optional<std::size_t> best_lightpaths(const GroomOutcome& outcome) {
  return best_row(
      outcome.plans, [](const MeasuredGrooming& each) { return passed(each) && !each.plan.rules.lighttours; },
      is_better);
}

/// Only the best plan can still be shown, and only the best for G can still help a search.
void drop_beaten_plans(GroomOutcome& outcome) {
  const std::size_t best = recommended(outcome).value_or(0);
  const std::optional<std::size_t> best_for_g = best_lightpaths(outcome);
  for (std::size_t row = 0; row < outcome.plans.size(); ++row) {
    if (row == best || row == best_for_g) continue;
    outcome.plans[row].plan.tours = std::vector<Tour>();
    outcome.plans[row].plan.demands = std::vector<GroomedDemand>();
  }
}

/// The saved plan's row goes first, where a script looks for it.
void choose_plan_to_save(GroomOutcome& outcome) {
  const auto best = outcome.to_save.among_several ? recommended(outcome) : 0;
  if (!outcome.to_save.wanted || !best) return;
  outcome.moved_first = *best;
  const auto moved = outcome.plans.begin() + static_cast<std::ptrdiff_t>(*best);
  std::rotate(outcome.plans.begin(), moved, moved + 1);
  outcome.to_save.offer(outcome.plans.front().plan, 0, 0);
}

}  // namespace

FieldTable fields_of(GroomRequest& request) {
  FieldTable table;
  add_fields(table, request.network);
  add_fields(table, request.demands);
  table.add(
      request.random_demands,
      Parameter::integer("random-demands", "this many demands of OC-1, OC-3 and OC-12", 1, limits::kFlows));
  table.add(
      request.architectures,
      Parameter::text("architecture", "g|g+",
                      "lightpaths, or tours that traffic may board midway; may be repeated (default: both)"),
      kArchitectureNames);
  table.add(request.methods,
            Parameter::text("method", "METHOD",
                            "a method from the list below; may be repeated. With neither this nor "
                            "--architecture, a quick best is compared too (default s2s)"),
            groom_methods());
  GroomRules& rules = request.rules;
  table.add(rules.wavelengths, Parameter::integer("wavelengths", "on each fibre", 1, 10'000).shown_as("W"));
  table.add(request.capacity,
            Parameter::real("capacity", "of a wavelength, in the demands' unit", 1e-18, limits::kRate)
                .by_default(rules.capacity)
                .shown_as("C"));
  table.add(
      rules.transmitters,
      Parameter::integer("transmitters",
                         "at each router (default: no limit); its own attribute of this name wins", 0, 1e9));
  table.add(rules.receivers, Parameter::integer("receivers", "likewise", 0, 1e9));
  table.add(request.ports, Parameter::integer("ports", "both of those", 0, 1e9));
  table.add(rules.conversion, Parameter::flag("conversion", "a tour may change wavelength at any router"));
  table.add(rules.single_hop, Parameter::flag("single-hop", "a demand may ride only one tour"));
  table.add(rules.max_hops,
            Parameter::integer("max-hops", "the most links in one tour", 1, limits::kRouters));
  table.add(
      rules.max_km,
      Parameter::real("max-km", "the greatest length of one tour", 0, limits::kQuantity).shown_as("KM"));
  table.bind(
      Parameter::text("labels", "METHOD",
                      "count each plan's labels too, as labels --virtual does with this --method")
          .suggesting(names_in(label_methods())),
      [&request](const Value& text, const Opener&) {
        request.labels = choose(text.text(), label_methods(), "label method");
      },
      [&request] { return request.labels ? Value(request.labels->entry->name) : Value(); });
  table.add(request.label_space,
            Parameter::choice("label-space", "what such a label is unique within: a router, or a tour",
                              {"platform", "interface"})
                .by_default("platform"));
  table.needs("label-space", "labels");
  add_fields(table, request.search);
  add_fields(table, request.wanted, true);
  table.add(request.seed, seed_parameter());
  table.exclusive({"demands", "random-demands"});
  return table;
}

void add_measured(GroomOutcome& outcome, GroomPlan plan, const std::string& label,
                  const Certificate& certificate) {
  TourMeasurement measured = measure_tours(plan);
  for (const std::string& line : measured.failures.lines())
    outcome.failures.push_back(
        fmt::format("{} {}: {}", kArchitectureNames[plan.rules.lighttours ? 1 : 0], label, line));
  const GroomMerit merit(plan);
  outcome.plans.push_back({label, std::move(plan), merit, std::move(measured), certificate});
}

std::optional<std::size_t> recommended(const GroomOutcome& outcome) {
  return best_row(outcome.plans, passed, is_better);
}

GroomOutcome compare_grooming(const GroomRequest& request, const Session& session,
                              const PlanVisitor<GroomPlan>& keep, const milp::Observer& on_model) {
  const std::vector<Pairing> pairings = chosen_pairings(request);
  request.wanted.check_model(pairings.size() == 1 && pairings.front().method.entry->name == "exact",
                             "--architecture g --method exact");
  if (request.network.metric)
    session.warn("--metric has no effect here: tours are chosen by their links and hops");

  const Reading reading = start_reading(request.network, session, true);
  const NetworkFile file = open_network(request.network, reading, request.demands);
  const auto as_given = std::make_shared<const Topology>(file.network);
  const std::vector<Demand> demands = open_demands(file, *as_given, request, session);
  GroomPlan blank{.routes = std::make_shared<const Routes>(optical_network(file.network, session)),
                  .rules = chosen_rules(request, demands, session)};
  for (const Demand& demand : demands) blank.demands.push_back({demand});
  warn_of_long_grooming(blank, pairings.size(), session);

  reading.finish();
  session.inputs_ready();
  GroomOutcome outcome{.network = {as_given, demands.size()},
                       .by = request.wanted.by,
                       .could_search = request.methods.empty(),
                       .to_save = {request.wanted, pairings.size()}};
  if (draws_demands(file, request))
    assume_drawn(outcome.network, "demands", "of rate 1, 3 or 12", request.seed, "--demands");
  // In units of one run of s2s.
  const auto weight = [](const Chosen<GroomMethod>& method, bool quick) -> double {
    return method.entry->name == "s2s" ? 1 : quick ? 4 : method.entry->name == "best" ? 20 : 200;
  };
  const double labelling = request.labels ? 1 : 0;
  double total = 0;
  for (const Pairing& pairing : pairings) total += weight(pairing.method, pairing.quick) + labelling;
  Stages stages(session, total);
  std::map<Architecture, GroomPlan> by_s2s;  // Only in the default comparison, for its quick searches.
  for (const auto& [architecture, method, quick] : pairings) {
    GroomPlan plan = blank;
    plan.rules.lighttours = architecture == Architecture::kLighttours;
    const std::string label = method.settings.label();
    // G has been through all the same methods by now, or none.
    const std::optional<std::size_t> rival = best_lightpaths(outcome);
    const GroomGoal goal{
        request.search.start(
            request.seed, stages.next((plan.rules.lighttours ? "g+ " : "g ") + label, weight(method, quick)),
            method.entry->name == "exact"),
        on_model, quick, rival ? &outcome.plans[*rival].plan : nullptr,
        quick ? &by_s2s.at(architecture) : nullptr};
    session.watch(goal.search.deadline);
    const Certificate certificate = plan_grooming(plan, method, goal);
    if (!quick && pairings.back().quick) by_s2s.emplace(architecture, plan);
    add_measured(outcome, std::move(plan), label, certificate);
    add_label_figures(outcome, request, stages.inner(labelling));
    if (keep) keep(outcome.plans.back().plan);
    drop_beaten_plans(outcome);
  }
  stages.explain_overrun(request.search.time_limit);
  choose_plan_to_save(outcome);
  return outcome;
}

}  // namespace coppice
