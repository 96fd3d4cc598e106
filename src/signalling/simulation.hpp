// A discrete-event simulation of how multicast LSPs are set up, after the paper on traffic-driven triggering
// from forwarding caches. docs/signalling.md has the rules.
#pragma once
#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "demand/script.hpp"
#include "network/topology.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace coppice::signalling {

/// From 1, for each direction of each link. 0 is none.
using Label = std::uint32_t;
inline constexpr Label kMostLabels = (1 << 20) - 16;

/// What a simulation may hold at one time: up to about 1.5 GB of each.
inline constexpr std::size_t kMostUnderWay = 10'000'000;  ///< Packets, messages and timers.
inline constexpr std::size_t kMostStreams = 500'000;

enum class Trigger : std::uint8_t { kTraffic, kRequest, kTopology, kSource };
inline constexpr std::array<std::string_view, 4> kTriggerNames{"traffic", "request", "topology", "source"};

struct Protocol {
  Trigger trigger = Trigger::kTraffic;
  bool dense = false;
  std::optional<RouterId> rendezvous{};
  bool join_messages = false;  ///< Sparse joins and prunes cross links. Otherwise they act at once.
  Label labels = kMostLabels;
  bool conversion = true;
  Time interval = from_ms(1);  ///< Between a source's packets.
  Time idle = from_ms(1000);
  Time hold_down = from_ms(1000);  ///< kNever for no second try.
  Time linger = from_ms(2000);     ///< Of a routing entry, after its member leaves.
  Time convergence = from_ms(50);
  Time processing = 0;  ///< Of each control message.

  /// Whether a packet makes a member signal, and labels go when their cache entry idles.
  [[nodiscard]] bool follows_traffic() const {
    return trigger == Trigger::kTraffic || trigger == Trigger::kSource;
  }
};

enum class Message : std::uint8_t { kMapping, kWithdraw, kNotify, kRequest, kReply, kJoin, kPrune, kGraft };
inline constexpr std::array<std::string_view, 8> kMessageNames{"mapping", "withdraw", "notify", "request",
                                                               "reply",   "join",     "prune",  "graft"};

/// One line of the timeline: a message as it is sent, or something that a router or a link does.
struct Happening {
  Time at;
  std::string_view what;
  const Stream* stream;
  RouterId router;
  RouterId peer = kNoRouter;
  Label label = 0;
  std::optional<Time> arrives{};  ///< Of a message.
};

struct LibRow {
  RouterId router;
  Stream stream;
  RouterId upstream;  ///< kNoRouter at the source.
  Label in_label;
  RouterId downstream;  ///< kNoRouter in a leaf row.
  Label out_label;
  Time installed;
};

/// What one member got, from its join to its leave.
struct Reception {
  std::size_t delivered = 0;
  std::size_t switched = 0;
  std::size_t lost = 0;
  std::size_t duplicates = 0;
  bool blocked = false;
  std::optional<std::uint32_t> first_switched{};  ///< A packet's number, from 0.
  std::optional<Time> first_switched_at{};
  std::optional<Time> setup{};
  std::optional<Time> first_delivery{};  ///< Like `setup`, from the source's first packet or a later join.
};

struct Watchers {
  std::function<void(const Happening&)> happening{};
  std::function<void(const Stream&, RouterId, const Reception&)> membership{};
  Progress progress{};
};

struct Measurements {
  std::size_t packets = 0;
  std::size_t members = 0;
  std::size_t delivered = 0;
  std::size_t switched = 0;
  std::size_t lost = 0;
  std::size_t duplicates = 0;
  std::size_t blocked = 0;
  std::size_t unreachable = 0;
  std::array<std::size_t, kMessageNames.size()> messages{};
  Samples setup_ms;
  std::optional<double> setup_max_ms;
  Samples first_delivery_ms;
  Samples blocking;             ///< Of batches of sessions, after the first.
  std::size_t labels_held = 0;  ///< When the last packet is sent.
  std::size_t labels_peak = 0;
  std::size_t labels_left = 0;
  std::size_t events_peak = 0;  ///< Packets, messages and timers that waited at one time.
  PerLink<std::size_t> link_packets;
  PerLink<std::size_t> link_labels_peak;
  std::vector<LibRow> lib;  ///< When the last packet is sent.
};

/// Each link needs a delay. One-way links are not used, since signalling runs against the traffic.
Measurements simulate(const Topology& topology, const Protocol& protocol, const Script& script,
                      const Watchers& watchers = {});
Measurements simulate_sessions(const Topology& topology, const Protocol& protocol, std::size_t count,
                               const std::function<Script()>& next_session, const Watchers& watchers = {});

}  // namespace coppice::signalling
