// A multicast scheme turns groups into tables and headers. Each is one source file, and one line in
// registry.cpp.
#pragma once
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "dataplane/multicast_meter.hpp"
#include "demand/group.hpp"
#include "plan/plan.hpp"
#include "support/parameters.hpp"

namespace coppice {

struct MulticastProblem {
  MulticastProblem(std::shared_ptr<const Routes> network, Groups demands);

  std::shared_ptr<const Routes> routes;
  Groups groups;
  /// Routers at which packets can leave: edge routers and any other that a group names, or all if the network
  /// has no edge routers.
  PerRouter<bool> receives;
  std::size_t payload_bytes = kDefaultPayloadBytes;
  RouterLimits limits;
  std::uint64_t seed = 1;
  Warn warn = [](const std::string&) {};

  [[nodiscard]] const Topology& topology() const { return routes->topology(); }
  /// Whether a router both forwards and receives, so that delivery is one more of its ports.
  [[nodiscard]] bool delivers_locally(RouterId router) const {
    return receives[router] && !topology().is_edge(router);
  }
  /// Calls `visit(position, group)` for each group in order.
  void each_group(const std::function<void(std::size_t, const Group&)>& visit) const;
};

/// Adds the packets for the group at a position, which the flow already holds. It may hold scratch memory,
/// since each thread uses a copy of its own, and may refer to the problem and the tables, which outlive it.
using Encoder = std::function<void(std::size_t, Flow&)>;

struct Scheme {
  std::string name;
  std::string summary;
  ParameterList parameters;
  /// Fills the routers' tables. Throws InputError for parameters that contradict each other.
  std::function<Encoder(const MulticastProblem&, const Settings&, Tables&)> install;
  bool compared = true;  ///< Part of the comparison that runs when no scheme is named.
};

const std::vector<Scheme>& multicast_schemes();

Plan plan_multicast(const std::shared_ptr<const MulticastProblem>& problem, const Chosen<Scheme>& scheme);

}  // namespace coppice
