// A packet plan: the tables that routers hold, and the packets that each source sends.
#pragma once
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "demand/group.hpp"
#include "headers/kinds.hpp"
#include "network/routes.hpp"
#include "plan/parameters.hpp"

namespace coppice {

/// What a source makes of one payload. A packet with branches leaves by them. One without is handed to the
/// source's own tables, as if it had just arrived.
struct Packet {
  HeaderKind kind = HeaderKind::kNone;
  BitString header;
  Branches branches;
  std::optional<Label> label;  ///< With no branches: the label that the source looks up.
};

/// Reusable: packets keep their memory from one flow to the next.
class Flow {
 public:
  Group group;
  std::string scheme;                         ///< In a mixed plan, the one that carries this flow.
  std::vector<std::vector<RouterId>> routes;  ///< Of an LSP: the routers on the way to each egress.
  std::optional<std::size_t> wavelength;  ///< Of an LSP, where each wavelength has label spaces of its own.
  std::size_t copies = 1;                 ///< Of each packet, that each receiver should get.

  Packet& add_packet(HeaderKind kind);
  void clear_packets() { used_ = 0; }
  [[nodiscard]] std::span<const Packet> packets() const { return std::span(packets_).first(used_); }
  [[nodiscard]] std::span<Packet> packets() { return std::span(packets_).first(used_); }

 private:
  std::vector<Packet> packets_;
  std::size_t used_ = 0;
};

/// Fills in the flow at a position. It may hold scratch memory: each thread uses a copy of its own.
using FlowReader = std::function<void(std::size_t, Flow&)>;

struct Plan {
  enum class Kind : std::uint8_t { kMulticast, kLabels };

  Kind kind = Kind::kMulticast;
  PlanParameters parameters;
  std::shared_ptr<const Routes> routes;
  std::shared_ptr<const Tables> tables;
  /// Flows are made on demand, so the headers of millions of groups need never be in memory together.
  std::size_t flow_count = 0;
  FlowReader read_flow;
  bool own_trees = false;  ///< No two flows share a tree, so that none need be looked for.

  [[nodiscard]] const Topology& topology() const { return routes->topology(); }
  /// Calls `visit(position, flow)` for each in order.
  void each_flow(const std::function<void(std::size_t, Flow&)>& visit) const;
};

/// The same plan with each header at its worst, such as a filter with every bit set, as an attacker or a
/// fault would send it.
Plan saturated(Plan plan);
/// Whether the plan has any header that `saturated` changes.
bool can_saturate(const Plan& plan);
/// Whether its routers drop such packets on purpose.
bool drops_saturated(const Plan& plan);

}  // namespace coppice
