// A short cut for an LSP with one route. Its one packet is taken through the real tables, but no record is
// kept of its copies. Anything unusual is left to the forwarder, which is also this file's model in the
// tests.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dataplane/lsps/swap_chains.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// Reusable, by one thread.
class RouteWalk {
 public:
  explicit RouteWalk(const Plan& plan);

  /// Whether the packet keeps to the route, is never copied or split, and is delivered at its end. The flow
  /// must have one route and one receiver, and send one packet with no header by one branch.
  bool follow(const Flow& flow, const SwapChains& chains);

  struct Counts {
    std::size_t lookups = 0;
    std::size_t depth_sum = 0;
    std::size_t deepest = 0;
    std::size_t tunnel = 0;  ///< As LabelMeasurement::longest_tunnel.
  };
  // If so.
  std::vector<LinkId> links;
  Counts counts;

 private:
  static constexpr std::size_t kDeepest = 256;
  static constexpr std::uint64_t kBarred = UINT64_MAX;

  /// Whether the route joins the flow's ends, and has no router that is overloaded or there twice.
  bool is_plain(const Flow& flow);

  const Topology& topology_;
  const LabelTables& tables_;
  bool php_;
  PerRouter<std::uint64_t> visits_;  ///< The serial of the last route through it.
  std::uint64_t serial_ = 0;
};

}  // namespace coppice
