// coppice multicast: plan with each scheme, and measure each plan by forwarding.
#include <fmt/core.h>

#include "cli/help.hpp"
#include "cli/inputs.hpp"
#include "cli/multicast_results.hpp"
#include "cli/rows.hpp"
#include "formats/packet_plan_file.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

std::vector<Chosen<Scheme>> chosen_schemes(const Settings& flags) {
  std::vector<Chosen<Scheme>> chosen;
  for (const std::string& text : flags.list("scheme"))
    chosen.push_back(choose(text, multicast_schemes(), "scheme"));
  if (!chosen.empty()) return chosen;
  for (const Scheme& scheme : multicast_schemes()) {
    if (scheme.compared) chosen.push_back({&scheme, Settings(scheme.parameters, scheme.name)});
  }
  return chosen;
}

Result run(const Settings& flags, const Session& session) {
  const std::vector<Chosen<Scheme>> schemes = chosen_schemes(flags);
  require_single(flags, {"plan", "by"}, schemes.size(), "--scheme p2mp");
  OptionalOutput plan_file(flags, "plan");
  const NetworkFile file = open_network(flags, session);
  const auto routes = route_network(file.network, flags, session);
  auto problem =
      std::make_shared<MulticastProblem>(routes, open_groups(file, routes->topology(), flags, session));
  problem->payload_bytes = flags.count("payload");
  problem->limits = {flags.optional_count("max-entries"), flags.optional_count("max-header")};
  problem->seed = flags.count("seed");
  problem->warn = session.warn;

  MulticastResults results(flags.text("by"));
  std::vector<std::string> failures;
  std::vector<std::string> broken_limits;
  bool any_fits = false;
  for (const Chosen<Scheme>& scheme : schemes) {
    const std::string label = scheme.settings.label();
    const Progress progress = session.progress(label);
    Plan plan;
    try {
      plan = plan_multicast(problem, scheme);
    } catch (const TooLarge& error) {
      if (flags.given("scheme")) throw;
      session.warn(fmt::format("{} is left out: {}; {}", label, error.what(), error.hint()));
      continue;
    }
    const MulticastMeasurement measured = results.add(plan, label, progress);
    for (const std::string& line : measured.failures.lines())
      failures.push_back(fmt::format("{}: {}", label, line));
    if (measured.broken_limits.empty()) {
      any_fits = true;
    } else {
      broken_limits.push_back(
          fmt::format("{} does not fit: {}", label, measured.broken_limits.lines().front()));
    }
    plan_file.write([&](const Sink& sink) { write_packet_plan(plan, sink); });
  }

  Result result = std::move(results).finish();
  result.network = network_figures(routes->topology(), file.demands.size());
  result.failures = std::move(failures);
  if (!any_fits) result.failures.insert(result.failures.end(), broken_limits.begin(), broken_limits.end());
  return result;
}

}  // namespace

Command multicast_command() {
  return {"multicast",
          "compare multicast schemes by router state, bandwidth and header bits",
          network_flags() + group_flags(1000) +
              ParameterList{
                  Parameter::text("scheme", "SCHEME",
                                  "a scheme from the list below; may be repeated (default: compare all)")
                      .repeatable(),
                  Parameter::integer("payload", "the payload that headers are weighed against", 1, 1e6)
                      .by_default(kDefaultPayloadBytes)
                      .shown_as("BYTES"),
                  Parameter::integer(
                      "max-entries",
                      "multicast entries that a router can hold; its own max_entries attribute wins", 0, 1e9),
                  Parameter::integer("max-header", "the longest header that routers can read", 0, 1e9)
                      .shown_as("BITS"),
                  by_flag(), plan_flag()},
          {"coppice multicast nsfnet --edge-routers 107",
           "coppice multicast cost266 --sizes zipf --scheme iar:ar=50 --scheme mpss:m=256,k=4,ttl",
           "coppice multicast abilene --edge-routers 50 --scheme bier --plan plan.json"},
          run,
          [] { return registry_help("Schemes", multicast_schemes()); }};
}

}  // namespace coppice
