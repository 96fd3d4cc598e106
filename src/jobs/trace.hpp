// Follows one flow through a saved plan.
#pragma once
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "dataplane/bursts.hpp"
#include "dataplane/light.hpp"
#include "dataplane/multicast_meter.hpp"
#include "jobs/saved_plan.hpp"

namespace coppice {

struct TraceRequest {
  Input<SavedPlan> plan{};
  std::optional<std::string> flow{};
  bool saturate = false;
};
FieldTable fields_of(TraceRequest& request);

struct PacketTrace {
  Group group{};
  std::size_t packets = 0;
  std::vector<Row> copies{};
  std::optional<Traffic> traffic{};  ///< Of a multicast flow.
  bool keeps_route = false;          ///< Of an LSP.
  bool arrives_whole = false;        ///< Of an LSP with no route.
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
