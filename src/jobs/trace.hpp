// Follows one flow through a saved plan.
#pragma once
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "dataplane/multicast_meter.hpp"
#include "dataplane/optical/bursts.hpp"
#include "dataplane/optical/light.hpp"
#include "jobs/saved_plan.hpp"

namespace coppice {

struct TraceRequest {
  Input<SavedPlan> plan{};
  std::optional<std::string> flow{};
  bool saturate = false;
  std::vector<std::string> fail{};  ///< Two routers for each link.
};
FieldTable fields_of(TraceRequest& request);

/// What became of a packet when links were down.
struct RepairSeen {
  std::string failure{};
  std::vector<std::string> repairers{};  ///< The routers that used a backup.
  std::vector<std::string> losers{};     ///< Those that lost a copy.
  std::size_t reached = 0;               ///< Receivers that get a whole packet.
  bool meets = false;                    ///< In the intact network, it crosses one of the links.
};

struct PacketTrace {
  Group group{};
  std::size_t packets = 0;
  std::vector<Row> copies{};
  std::optional<Traffic> traffic{};  ///< Of a multicast flow.
  bool keeps_route = false;          ///< Of an LSP.
  bool arrives_whole = false;        ///< Of an LSP with no route.
  std::optional<RepairSeen> repair{};
};

struct LightTrace {
  Group group{};
  Optics optics{};
  std::size_t wavelength = 0;
  Visits visits{};
  std::vector<LitVisit> lit{};
  // Of a request that is groomed onto a tree: that tree, and what each visit does in the request's slots.
  std::optional<std::string> tree{};
  std::vector<std::vector<BurstStep>> steps{};
};

struct BlockedTrace {
  std::string flow{};
  std::string reason{};
};

struct TourTrace {
  GroomPlan plan{};
  std::size_t demand = 0;
  std::vector<double> tour_load{};
};

struct TraceOutcome {
  NetworkSeen network{};
  std::variant<PacketTrace, LightTrace, BlockedTrace, TourTrace> trace{};
  std::vector<std::string> failures{};
};

TraceOutcome trace_flow(const TraceRequest& request, const Session& session);

}  // namespace coppice
