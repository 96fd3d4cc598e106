// Checks a label plan by sending a packet along each LSP, and measures it. docs/labels.md defines each
// figure.
#pragma once
#include <vector>

#include "dataplane/multicast_meter.hpp"
#include "optics/payload_mix.hpp"

namespace coppice {

/// Counts that are not integers weigh each copy by its share.
struct LabelMeasurement {
  PerRouter<std::size_t> labels;
  PerRouter<std::size_t> pushed;  ///< Distinct labels that each router writes.
  std::size_t largest_space = 0;
  double link_copies = 0;
  double lookups = 0;  ///< The entries that it would take to share nothing.
  double depth_sum = 0;
  std::size_t max_depth = 0;
  std::size_t longest_tunnel = 0;     ///< In links.
  std::size_t expired_receivers = 0;  ///< Egresses beyond the reach of the TTL.
  PerLink<double> link_lsps;
  PerLink<double> link_load;
  std::optional<Utilisation> utilisation;  ///< Where the plan is held to capacities.
  std::optional<ProtectionMeasurement>
      protection;          ///< Of a protected plan. Its failures are in `failures` too.
  std::vector<Row> flows;  ///< Only if asked for.
  Problems failures;
  Problems broken_limits;

  [[nodiscard]] Row figures(const PayloadMix& mix = PayloadMix()) const;
};

LabelMeasurement measure_labels(const Plan& plan, const MeterOptions& options = {});

}  // namespace coppice
