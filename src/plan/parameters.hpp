// What a packet plan needs in order to be measured, and how it was made.
#pragma once
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "demand/demand.hpp"
#include "network/topology.hpp"
#include "plan/protection.hpp"
#include "support/value.hpp"

namespace coppice {

inline constexpr std::size_t kDefaultPayloadBytes = 1000;

/// What the user's routers can do.
struct RouterLimits {
  std::optional<std::size_t> max_entries{};
  std::optional<std::size_t> max_header{};
  std::optional<double> max_stretch{};
  std::optional<double> max_utilisation{};  ///< Of any link, with the background traffic.
};

/// The load that each link may carry: what the network gives it, or else one figure for all, or else any.
struct LinkCapacities {
  bool from_network = false;
  std::optional<double> for_all{};

  [[nodiscard]] std::optional<double> of(const Topology& topology, LinkId link) const {
    return from_network ? topology.properties(link).capacity : for_all;
  }
};

/// Unicast traffic that loads the links before any multicast does.
using Background = std::shared_ptr<const std::vector<Demand>>;

/// Links that reach a router as one, as the ways to board a lighttour do. They have one load and one
/// capacity, and in the interface label space one table, of which each holds a copy.
struct SharedInputs {
  PerLink<LinkId> first{};  ///< For each link, the one that stands for it. Empty if each stands for itself.

  [[nodiscard]] LinkId of(LinkId link) const { return first.empty() || link == kNoLink ? link : first[link]; }
  [[nodiscard]] bool is_copy(LinkId link) const { return of(link) != link; }
};

/// What a search for labels minimises.
enum class LabelObjective : std::uint8_t { kTotal, kBusiestRouter };

struct PlanParameters {
  /// The scheme or method and its settings. They are shown, and never consulted. A key that stands for one of
  /// the fields below only keeps that field's place in `to_row`.
  Row made_by = Row::record();

  // Of a multicast plan.
  std::optional<std::size_t> payload_bytes{};
  RouterLimits limits{};
  Background background{};  ///< May be null. No part of `to_row`.

  // Of a label plan.
  std::optional<bool> php{};
  std::optional<LabelObjective> objective{};
  std::optional<std::size_t> blocked{};  ///< Demands that got no route, and so are no flow of the plan.
  std::optional<double> blocked_rate{};
  LinkCapacities
      capacities{};  ///< A multicast plan has only `for_all`, and is otherwise held to its network's.
  std::optional<std::size_t> label_bits{};
  std::optional<std::size_t> max_depth{};
  std::optional<std::size_t> max_tunnel{};  ///< In links.
  SharedInputs shared_inputs{};             ///< No part of `to_row`.

  // Of either.
  std::optional<Protection> protect{};
  std::vector<Risk> risks{};  ///< No part of `to_row`.

  /// As results and plan files have them.
  [[nodiscard]] Row to_row() const;
};

}  // namespace coppice
