// Simulates the set-up of multicast LSPs under each trigger.
#pragma once
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "jobs/inputs.hpp"
#include "jobs/options.hpp"
#include "signalling/simulation.hpp"

namespace coppice {

enum class PimMode : std::uint8_t { kSparse, kDense };

struct SignalRequest {
  NetworkInput network{};
  GroupsInput groups{.default_count = 1};
  Input<Script> events{};  ///< As objects, they stand in for the groups too.
  std::size_t packets = 100;
  std::optional<double> interval_ms{};

  std::optional<std::size_t> sessions{};
  double arrival_rate = SessionRecipe().per_second;
  double traffic_ms = SessionRecipe().traffic_ms;
  double silence_ms = SessionRecipe().silence_ms;

  std::vector<signalling::Trigger> triggers{};  ///< Empty compares all that apply, but the source-driven one.
  PimMode mode = PimMode::kSparse;
  std::optional<std::string> rendezvous{};
  bool join_messages = false;
  std::optional<std::size_t> labels{};
  bool no_conversion = false;
  double idle_ms = to_ms(signalling::Protocol().idle);
  std::optional<double> hold_down_ms{};
  double linger_ms = to_ms(signalling::Protocol().linger);
  double convergence_ms = to_ms(signalling::Protocol().convergence);
  double processing_ms = to_ms(signalling::Protocol().processing);

  bool log = false;
  bool capture = false;  ///< Each happening is watched, which takes a single trigger.
  Wanted wanted{};
  std::uint64_t seed = kDefaultSeed;
};
FieldTable fields_of(SignalRequest& request);

/// A line of the timeline. Its happening's stream is gone, so this keeps a copy.
struct LogLine {
  signalling::Happening happening;
  std::optional<Stream> stream;
};

struct Membership {
  Stream stream;
  RouterId member;
  signalling::Reception got;
};

/// The messages of one stream, and the refusals that its members met.
struct StreamLog {
  std::vector<LogLine> lines{};  ///< Only the first.
  std::size_t messages = 0;
};

struct SignalRun {
  signalling::Protocol protocol{};
  signalling::Measurements measured{};
  std::vector<LogLine> log{};  ///< Only for a timeline, and only its first lines.
  std::size_t lines_left_out = 0;
  /// Only for a report, and only of the first streams: by group and source.
  std::map<std::pair<std::string, RouterId>, StreamLog> streams{};
  std::vector<Membership> members{};  ///< Only by flow.
};

struct SignalOutcome {
  NetworkSeen network{};
  std::optional<Detail> by{};
  bool log = false;
  std::size_t sessions = 0;
  std::size_t streams = 0;  ///< If there are no sessions.
  std::vector<SignalRun> runs{};
};

SignalOutcome compare_triggers(const SignalRequest& request, const Session& session,
                               const std::function<void(const signalling::Happening&)>& watch = {});

}  // namespace coppice
