// Each call fills in its job's request, which the job's own table then checks. The API's enums are in the
// order of the jobs'.
#include "api/handles.hpp"
#include "present/groom.hpp"
#include "present/labels.hpp"
#include "present/lighttree.hpp"
#include "present/signal.hpp"
#include "support/text.hpp"

namespace coppice::api {
namespace {

/// An option that is left out keeps the request's default.
template <class Field, class Option>
void take(Field& field, const std::optional<Option>& option) {
  if (option) field = static_cast<Field>(*option);
}
template <class Field, class Option>
void take(std::optional<Field>& field, const std::optional<Option>& option) {
  if (option) field = static_cast<Field>(*option);
}

template <class Request>
void take_search(Request& request, const Search& search) {
  take(request.search.effort, search.effort);
  request.search.time_limit = search.time_limit;
  take(request.seed, search.seed);
}

NetworkInput input_of(const Network& network) {
  NetworkInput input{.name = topology_of(network).network().name, .load = [network](const Reading&) {
                       NetworkFile file;
                       file.network = topology_of(network).network();
                       return file;
                     }};
  if (Access::of(network).has_chosen_metric) input.metric = "file";
  return input;
}

GroupsInput input_of(const Network& network, const std::vector<Group>& groups) {
  if (groups.empty()) throw Error("there are no groups");
  return {.listed = {inward(network, groups)}};
}

/// `job` makes one plan.
template <class Request, class Job>
Plan one_plan(const Session& session, Request& request, Job job) {
  check_fields(request);
  std::optional<AnyPlan> kept;
  const Result result = present(job(request, session, [&](const auto& plan) { kept = plan; }));
  if (!kept) throw Error(join(result.failures, "; "));
  return Access::make<Plan>(
      {{std::move(*kept)}, session.warn, [measured = measurement(result)] { return measured; }});
}

Plan plan_spelling(const Session& session, LabelsRequest request, const std::string& method,
                   const LabelOptions& options) {
  request.methods = {choose(method, label_methods(), "method")};
  request.routing = static_cast<LabelRouting>(options.routing);
  request.paths = options.paths;
  request.capacity = options.capacity;
  take(request.label_space, options.label_space);
  request.php = options.php;
  request.max_depth = options.max_depth;
  request.max_tunnel = options.max_tunnel;
  request.into_trees = options.into_trees;
  if (options.payload_mix) request.payload_mix = PayloadMix(*options.payload_mix);
  take(request.objective, options.objective);
  request.wavelengths = options.wavelengths;
  request.label_bits = options.label_bits;
  take_search(request, options.search);
  return one_plan(session, request, [](const auto&... given) { return compare_labels(given...); });
}

Measurement simulate(const Network& network, SignalRequest request, const SignalOptions& options) {
  request.network = input_of(network);
  for (const Trigger trigger : options.triggers)
    request.triggers.push_back(static_cast<signalling::Trigger>(trigger));
  if (options.dense) request.mode = PimMode::kDense;
  if (options.rp) request.rendezvous = network.name(*options.rp);
  request.join_messages = options.join_messages;
  request.labels = options.labels;
  request.no_conversion = options.no_conversion;
  take(request.packets, options.packets);
  request.interval_ms = options.interval_ms;
  take(request.idle_ms, options.idle_ms);
  request.hold_down_ms = options.hold_down_ms;
  take(request.linger_ms, options.linger_ms);
  take(request.processing_ms, options.processing_ms);
  check_fields(request);
  return measurement(present(compare_triggers(request, session_of(network))));
}

}  // namespace

Plan plan_labels(const Network& network, const std::vector<Demand>& demands, const std::string& method,
                 const LabelOptions& options) {
  return guarded([&] {
    return plan_spelling(session_of(network),
                         {.network = input_of(network), .demands = {inward(network, demands)}}, method,
                         options);
  });
}

Plan plan_labels(const Network& network, const std::vector<Lsp>& lsps, const std::string& method,
                 const LabelOptions& options) {
  return guarded([&] {
    return plan_spelling(session_of(network), {.network = input_of(network), .lsps = {inward(network, lsps)}},
                         method, options);
  });
}

Plan plan_random_labels(const Network& network, const RandomLsps& lsps, const std::string& method,
                        const LabelOptions& options) {
  return guarded([&] {
    return plan_spelling(session_of(network),
                         {.network = input_of(network),
                          .random_lsps = lsps.count,
                          .group_size = lsps.group_size,
                          .endpoints = lsps.endpoints},
                         method, options);
  });
}

Plan plan_light_trees(const Network& network, const std::vector<Group>& groups, const std::string& method,
                      const LightOptions& options) {
  return guarded([&] {
    LightRequest request{.network = input_of(network),
                         .groups = input_of(network, groups),
                         .nodes = {static_cast<NodeType>(options.node)},
                         .methods = {choose(method, light_methods(), "method")},
                         .wavelengths = options.wavelengths};
    take(request.optics.node.ports, options.node_ports);
    take(request.optics.node.loss_case, options.loss_case);
    take(request.optics.budget_db, options.budget_db);
    take(request.optics.fibre_db_per_km, options.fibre_loss);
    request.optics.span_km = options.span_km;
    take(request.slots, options.capacity);
    take_search(request, options.search);
    return one_plan(session_of(network), request, compare_light_trees);
  });
}

Plan plan_grooming(const Network& network, const std::vector<Demand>& demands, const std::string& method,
                   const GroomOptions& options) {
  return guarded([&] {
    GroomRequest request{.network = input_of(network),
                         .demands = {inward(network, demands)},
                         .architectures = {static_cast<coppice::Architecture>(options.architecture)},
                         .methods = {choose(method, groom_methods(), "method")},
                         .rules = {.conversion = options.conversion,
                                   .single_hop = options.single_hop,
                                   .transmitters = options.transmitters,
                                   .receivers = options.receivers,
                                   .max_hops = options.max_hops,
                                   .max_km = options.max_km},
                         .capacity = options.capacity};
    request.network.metric.reset();  // Tours are chosen by their links and hops.
    take(request.rules.wavelengths, options.wavelengths);
    take_search(request, options.search);
    return one_plan(session_of(network), request,
                    [](const auto&... given) { return compare_grooming(given...); });
  });
}

Plan plan_virtual_labels(const Plan& grooming, const std::string& method, const LabelOptions& options) {
  const Plan::State& given = Access::of(grooming);
  return guarded([&] { return plan_spelling({given.warn}, {.groomed = {given.saved}}, method, options); });
}

Measurement simulate_signalling(const Network& network, const std::vector<Group>& groups,
                                const SignalOptions& options) {
  return guarded([&] { return simulate(network, {.groups = input_of(network, groups)}, options); });
}

Measurement simulate_sessions(const Network& network, const Sessions& sessions,
                              const SignalOptions& options) {
  SignalRequest request{.sessions = sessions.count};
  request.groups.receivers = sessions.group_size;
  take(request.arrival_rate, sessions.arrival_rate);
  take(request.traffic_ms, sessions.traffic_ms);
  take(request.silence_ms, sessions.silence_ms);
  take(request.seed, sessions.seed);
  return guarded([&] { return simulate(network, request, options); });
}

}  // namespace coppice::api
