#include "jobs/verify.hpp"

#include <algorithm>

namespace coppice {
namespace {

std::string maker(const Row& made_by, std::string_view key) {
  return made_by[key].is_null() ? "custom" : made_by[key].to_string();
}

MulticastOutcome check_multicast(const Plan& plan, const VerifyRequest& request, const Session& session) {
  MulticastOutcome outcome{.by = request.by};
  const MulticastMeasurement& measured =
      outcome.plans
          .emplace_back(measure_scheme(as_sent(plan, request.saturate, session),
                                       maker(plan.parameters.made_by, "scheme"), request.by,
                                       session.progress("verify")))
          .measured;
  outcome.network = network_seen(plan.routes, 0);
  warn_of_overloads(outcome, session);
  // A fill limit exists to drop just these packets, so the receivers that they miss say nothing against the
  // plan.
  Problems failures =
      request.saturate && drops_saturated(plan) ? measure_multicast(plan).failures : measured.failures;
  failures.add(measured.broken_limits);
  outcome.failures = failures.lines();
  return outcome;
}

/// A plan that names no capacity is held to its network's, as `labels` would hold it: unless those have a
/// unit and the rates may have none, being of generated demands or all the default.
Plan with_capacities(Plan plan, const Session& session) {
  LinkCapacities& capacities = plan.parameters.capacities;
  const Network& network = plan.topology().network();
  if (capacities.from_network || capacities.for_all || !network.has(&LinkProperties::capacity)) return plan;
  bool rates_given = false;
  if (!plan.parameters.blocked)  // Only routed demands have that count.
    plan.each_flow([&](std::size_t, const Flow& flow) { rates_given = rates_given || flow.group.rate != 1; });
  capacities.from_network = rates_given || network.capacity_unit.empty();
  if (!capacities.from_network)
    session.warn("the links' capacities are not applied, since the plan's rates have no unit");
  return plan;
}

LabelsOutcome check_labels(const Plan& plan, const VerifyRequest& request, const Session& session) {
  LabelsOutcome outcome{.by = request.by, .payload_mix = request.payload_mix.value_or(PayloadMix())};
  const MeasuredMethod& added =
      add_measured(outcome, as_sent(with_capacities(plan, session), request.saturate, session),
                   maker(plan.parameters.made_by, "method"), session.progress("verify"));
  std::ranges::copy(added.measured.broken_limits.lines(), std::back_inserter(outcome.failures));
  return outcome;
}

}  // namespace

FieldTable fields_of(VerifyRequest& request) {
  FieldTable table;
  add_fields(table, request.plan);
  table.add(request.saturate, saturate_parameter());
  table.add(request.by, by_parameter());
  add_fields(table, request.payload_mix);
  return table;
}

VerifyOutcome verify_plan(const VerifyRequest& request, const Session& session) {
  const SavedPlan saved = open_plan(request.plan, session);
  VerifyOutcome outcome{.failures = saved.defects, .saturate = request.saturate};
  const auto take = [&](auto measured) {
    measured.network = network_seen(saved);
    std::ranges::copy(measured.failures, std::back_inserter(outcome.failures));
    outcome.measured = std::move(measured);
  };
  if (const auto* light = std::get_if<LightPlan>(&saved.plan)) {
    LightOutcome measured{.by = request.by};
    add_measured(measured, *light, {});
    take(std::move(measured));
  } else if (const auto* groom = std::get_if<GroomPlan>(&saved.plan)) {
    GroomOutcome measured{.by = request.by};
    add_measured(measured, *groom, maker(groom->method, "method"), {});
    take(std::move(measured));
  } else if (const Plan& plan = std::get<Plan>(saved.plan); plan.kind == Plan::Kind::kLabels) {
    take(check_labels(plan, request, session));
  } else {
    take(check_multicast(plan, request, session));
    outcome.saturated = request.saturate && can_saturate(plan);
  }
  if (request.payload_mix && !std::holds_alternative<LabelsOutcome>(outcome.measured))
    session.warn("--payload-mix has no effect: this is not a label plan");
  return outcome;
}

}  // namespace coppice
