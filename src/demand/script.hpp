// What happens to multicast streams and links, and when.
#pragma once
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "demand/group.hpp"
#include "network/topology.hpp"

namespace coppice {

/// In nanoseconds.
using Time = std::int64_t;
inline constexpr Time kNever = INT64_MAX;
/// About 30 years, so that sums of a few times cannot overflow.
inline constexpr double kLatestMs = 1e12;

inline Time from_ms(double ms) { return std::llround(ms * 1e6); }
inline double to_ms(Time time) { return static_cast<double>(time) / 1e6; }

/// One source of one group.
struct Stream {
  std::string group;
  RouterId source{};
};

struct Action {
  enum class Kind : std::uint8_t { kJoin, kLeave, kSend, kFail, kRepair, kReserve };
  Time at = 0;
  Kind kind = Kind::kJoin;
  std::uint32_t stream = 0;  ///< Within its script.
  RouterId router{};         ///< That joins or leaves.
  LinkId link = kNoLink;     ///< That fails, is repaired, or has a label reserved.
  std::uint32_t number = 0;  ///< Packets to send; or the label to reserve, with 0 for all.
};

struct Script {
  std::vector<Stream> streams;
  std::vector<Action> actions;  ///< By time.
};

/// Every receiver joins at time 0, and every source then sends `packets`.
Script script_of(const Topology& topology, const Groups& groups, std::uint32_t packets);

/// Sessions that arrive as a Poisson process, each with a random source and members.
struct SessionRecipe {
  double per_second = 8;
  std::size_t members = 3;
  double traffic_ms = 1000;  ///< The mean of an exponential law.
  double silence_ms = 1000;  ///< Of a membership: half before the traffic, and half after.
  Time interval = 0;
  std::uint64_t seed = 1;
};

/// Each call gives the next session, so that they need never be in memory together.
std::function<Script()> random_sessions(std::vector<RouterId> endpoints, const SessionRecipe& recipe);

}  // namespace coppice
