#include "jobs/signal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/networks/router_names.hpp"
#include "formats/tables/events_csv.hpp"
#include "jobs/assumptions/assumptions.hpp"
#include "jobs/progress/stages.hpp"
#include "network/components.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using signalling::Happening;
using signalling::Protocol;
using signalling::Trigger;

constexpr std::size_t kLogLines = 100'000;
constexpr std::size_t kReportedStreams = 40;
constexpr std::size_t kLinesOfAStream = 5000;
constexpr signalling::Label kScarceLabels = 8;
constexpr signalling::Label kMostWavelengths = 4096;
constexpr std::size_t kExampleMembers = 3;
constexpr double kLongestDelayMs = 1e7;

void check_request(const SignalRequest& request) {
  if (request.mode == PimMode::kDense && request.rendezvous)
    throw InputError("dense mode has no rendezvous point", "leave out --rp, or use --mode sparse");
  if (request.no_conversion && request.labels.value_or(0) > kMostWavelengths)
    throw InputError(fmt::format("--no-conversion takes at most {} --labels, since they are wavelengths",
                                 kMostWavelengths));
  if (request.groups.count > signalling::kMostStreams)
    throw InputError("that is over the limit of " + counted(signalling::kMostStreams, "flow") +
                     " at one time");
  const double span_ms = request.sessions
                             ? 1000 * static_cast<double>(*request.sessions) / request.arrival_rate
                             : static_cast<double>(request.packets) * request.interval_ms.value_or(1);
  if (span_ms > kLatestMs / 40)
    throw InputError("that is more simulated time than the clock can hold", "simulate less than 250 days");
}

std::vector<Trigger> chosen_triggers(const SignalRequest& request) {
  const bool dense = request.mode == PimMode::kDense;
  const std::vector<Trigger>& named = request.triggers;
  if (dense && std::ranges::count(named, Trigger::kRequest) > 0)
    throw InputError("the request-driven trigger rides on joins, and dense mode has none");
  if (!named.empty()) {
    for (const auto& [name, given] :
         {std::pair("by", request.wanted.by.has_value()), {"log", request.log}, {"pcap", request.capture}})
      require_one_plan(name, given, named.size(), "--trigger traffic");
    return named;
  }
  if (request.wanted.by || request.log || request.capture) return {Trigger::kTraffic};
  if (dense) return {Trigger::kTraffic, Trigger::kTopology};
  return {Trigger::kTraffic, Trigger::kRequest, Trigger::kTopology};
}

Protocol chosen_protocol(const SignalRequest& request, const Topology& topology, const Session& session) {
  const bool scarce = request.sessions || request.no_conversion;
  Protocol protocol{
      .dense = request.mode == PimMode::kDense,
      .join_messages = request.join_messages,
      .labels = narrow(request.labels.value_or(scarce ? kScarceLabels : signalling::kMostLabels)),
      .conversion = !request.no_conversion,
      .idle = from_ms(request.idle_ms),
      .linger = from_ms(request.linger_ms),
      .convergence = from_ms(request.convergence_ms),
      .processing = from_ms(request.processing_ms)};
  if (request.sessions) {
    protocol.hold_down = kNever;
    protocol.interval = std::clamp(protocol.idle / 2, from_ms(1), from_ms(100));
  }
  if (request.hold_down_ms) protocol.hold_down = from_ms(*request.hold_down_ms);
  if (request.interval_ms) protocol.interval = from_ms(*request.interval_ms);
  if (protocol.interval > protocol.idle)
    session.warn("packets are further apart than --idle-ms, so entries expire between them");
  if (request.rendezvous)
    protocol.rendezvous = RouterNames(topology.network()).require(*request.rendezvous, {});
  if (protocol.rendezvous && topology.is_overloaded(*protocol.rendezvous)) {
    throw InputError("the rendezvous point " + quote(topology.name(*protocol.rendezvous)) +
                         " is overloaded, and passes nothing on",
                     "choose another router with --rp");
  }
  return protocol;
}

std::string_view usual_metric(const Network& network) {
  return network.has(&LinkProperties::delay_ms) || network.has(&LinkProperties::length_km) ? "delay" : "file";
}

std::shared_ptr<const Routes> delayed_network(Network network, const NetworkInput& input,
                                              const Session& session) {
  const std::string_view metric = usual_metric(network);
  complete_delays(network, session.warn);
  const auto routes = route_network(std::move(network), input, session, metric);
  const Topology& topology = routes->topology();
  for (const LinkId link : topology.links()) {
    if (!topology.exists(reverse(link)))
      session.warn("one-way links are not used, since signalling runs against the traffic");
    if (topology.properties(link).delay_ms > kLongestDelayMs)
      throw InputError(Where{input.name},
                       fmt::format("a link from {} has a delay of over {:g} ms",
                                   quote(topology.name(topology.tail(link))), kLongestDelayMs));
  }
  return routes;
}

/// On `amazon`, the paper's case study. Elsewhere, one group of three members.
Groups example(const Topology& topology, const SignalRequest& request, const Session& session,
               Protocol& protocol) {
  if (ascii_lower(request.network.name) == "amazon" && topology.router_count() == 10) {
    if (!protocol.dense && !protocol.rendezvous) protocol.rendezvous = router_id(6);
    return stored_groups({{"video", router_id(8), {router_id(0), router_id(5), router_id(9)}}});
  }
  std::vector<RouterId> routers = demand_endpoints(topology, session.warn);
  const std::size_t members = std::min(kExampleMembers, routers.size() - 1);
  Random::stream(request.seed, 0).choose(routers, members + 1);
  routers.resize(members + 1);
  return stored_groups({{"g1", routers.front(), {routers.begin() + 1, routers.end()}}});
}

Script open_script(const NetworkFile& file, const Topology& topology, const SignalRequest& request,
                   const Session& session, const Reading& reading, Protocol& protocol) {
  const std::uint32_t packets = narrow(request.packets);
  Script script;
  if (request.groups.listed || request.groups.drawn()) {
    script = script_of(topology,
                       open_groups(request.groups, request.network, file, topology, request.seed, reading),
                       packets);
  } else if (!request.events) {
    script = script_of(topology, example(topology, request, session, protocol), packets);
  }
  if (!request.events) return script;
  return request.events.get([&](const Source& text) {
    return read_events(text, topology, std::move(script), {protocol.interval, packets}, reading);
  });
}

std::function<Script()> open_sessions(const Topology& topology, const SignalRequest& request,
                                      const Session& session, Time interval) {
  const std::vector<RouterId> endpoints = demand_endpoints(topology, session.warn);
  const std::size_t members =
      request.groups.receivers.value_or(std::min(kExampleMembers, endpoints.size() - 1));
  if (members >= endpoints.size())
    throw InputError(fmt::format("--group-size {} is too many: a source has only {} to choose from", members,
                                 endpoints.size() - 1));
  return random_sessions(endpoints, {request.arrival_rate, members, request.traffic_ms, request.silence_ms,
                                     interval, request.seed});
}

/// Each packet is simulated on its way to each member.
void warn_of_long_simulation(const SignalRequest& request, const Script& script, Time interval,
                             std::size_t triggers, const Session& session) {
  constexpr double kDeliveriesOfHalfAMinute = 1e8;
  std::vector<double> members(script.streams.size());
  for (const Action& action : script.actions) {
    if (action.kind == Action::Kind::kJoin) ++members[action.stream];
  }
  double deliveries =
      static_cast<double>(request.sessions.value_or(0) * request.groups.receivers.value_or(kExampleMembers)) *
      request.traffic_ms / to_ms(interval);
  for (const Action& action : script.actions)
    deliveries += action.kind == Action::Kind::kSend ? action.number * members[action.stream] : 0;
  if (deliveries * static_cast<double>(triggers) < kDeliveriesOfHalfAMinute) return;
  session.warn(fmt::format("delivering up to {:.0f} million packets may take minutes{}",
                           deliveries * static_cast<double>(triggers) / 1e6,
                           triggers > 1 ? "; --trigger names fewer triggers" : ""));
}

LogLine kept_copy(Happening happening) {
  const Stream* stream = std::exchange(happening.stream, nullptr);
  return {happening, stream != nullptr ? std::optional(*stream) : std::nullopt};
}

/// Each stream has room of its own, so that neither a busy one nor the joins at the start crowd out the rest.
void note_for_report(SignalRun& run, const Happening& happening) {
  if (happening.stream == nullptr || (!happening.arrives && happening.what != "is blocked")) return;
  const std::pair key(happening.stream->group, happening.stream->source);
  if (run.streams.size() >= kReportedStreams && !run.streams.contains(key)) return;
  StreamLog& log = run.streams[key];
  if (happening.arrives) ++log.messages;
  if (log.lines.size() < kLinesOfAStream) log.lines.push_back(kept_copy(happening));
}

/// They fill in the run's timeline and members, and are valid while it stays where it is.
signalling::Watchers watchers_of(SignalRun& run, const SignalRequest& request,
                                 const std::function<void(const Happening&)>& watch) {
  signalling::Watchers watchers;
  if (request.log || request.wanted.report || watch) {
    watchers.happening = [&run, &request, &watch](const Happening& happening) {
      if (watch) watch(happening);
      if (request.wanted.report) note_for_report(run, happening);
      if (!request.log) return;
      if (run.log.size() == kLogLines) {
        ++run.lines_left_out;
      } else {
        run.log.push_back(kept_copy(happening));
      }
    };
  }
  if (request.wanted.by == Detail::kFlow) {
    watchers.membership = [&run](const Stream& stream, RouterId member, const signalling::Reception& got) {
      run.members.push_back({stream, member, got});
    };
  }
  return watchers;
}

}  // namespace

SignalOutcome compare_triggers(const SignalRequest& request, const Session& session,
                               const std::function<void(const Happening&)>& watch) {
  check_request(request);
  const std::vector<Trigger> triggers = chosen_triggers(request);
  const Reading reading = start_reading(request.network, session);
  const NetworkFile file = open_network(request.network, reading);
  const auto routes = delayed_network(file.network, request.network, session);
  const Topology& topology = routes->topology();
  Protocol protocol = chosen_protocol(request, topology, session);
  const Script script =
      request.sessions ? Script() : open_script(file, topology, request, session, reading, protocol);
  // Each trigger gets a copy, and so the same sessions.
  const auto sessions =
      request.sessions ? open_sessions(topology, request, session, protocol.interval) : nullptr;
  warn_of_long_simulation(request, script, protocol.interval, triggers.size(), session);

  reading.finish();
  session.inputs_ready();
  SignalOutcome outcome{network_seen(routes, file.demands.size()), request.wanted.by, request.log,
                        request.sessions.value_or(0), script.streams.size()};
  assume_network(outcome.network, request.network, file.network, usual_metric(file.network));
  if (request.sessions) {
    assume_drawn(outcome.network, "sessions", "with their members and times", request.seed, "--events");
  } else if (request.groups.drawn()) {
    assume_groups(outcome.network, request.groups, request.network, file, request.seed);
  } else if (!request.groups.listed && !request.events) {
    outcome.network.assumptions.emplace_back(
        "The one group is an example: the paper's on amazon, and elsewhere drawn at random; --groups gives "
        "your own.");
  }
  Stages stages(session, static_cast<double>(triggers.size()));
  for (const Trigger trigger : triggers) {
    protocol.trigger = trigger;
    SignalRun run{protocol};
    for (const Stream& stream : script.streams) {
      if (request.wanted.report && run.streams.size() < kReportedStreams)
        run.streams[{stream.group, stream.source}];
    }
    signalling::Watchers watchers = watchers_of(run, request, watch);
    watchers.progress =
        stages.next(std::string(signalling::kTriggerNames[static_cast<std::size_t>(trigger)]), 1);
    run.measured =
        sessions ? simulate_sessions(topology, protocol, *request.sessions, std::function(sessions), watchers)
                 : simulate(topology, protocol, script, watchers);
    outcome.runs.push_back(std::move(run));
  }
  return outcome;
}

}  // namespace coppice
