// Measures a multicast plan by sending one payload for each flow. docs/figures.md defines each figure.
#pragma once
#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "dataplane/capacity/utilisation.hpp"
#include "dataplane/protection/figures.hpp"
#include "dataplane/traffic.hpp"
#include "plan/plan.hpp"
#include "support/parallel.hpp"
#include "support/problems.hpp"

namespace coppice {

struct MulticastMeasurement {
  std::size_t payload_bytes = kDefaultPayloadBytes;
  Traffic traffic;
  PerLink<double> link_copies;
  PerLink<double> link_load;
  PerLink<double> background_load;         ///< Empty if there is none.
  std::optional<Utilisation> utilisation;  ///< Where capacities are known.
  std::optional<ProtectionMeasurement>
      protection;  ///< Of a protected plan. Its failures are in `failures` too.
  PerRouter<std::size_t> state;
  std::size_t forwarding_routers = 0;                  ///< Those that pass traffic on.
  std::vector<Row> flows;                              ///< Only if asked for.
  std::vector<Traffic> flow_traffic;                   ///< Likewise.
  std::map<std::string, std::size_t> flows_by_scheme;  ///< In a mixed plan.
  std::vector<std::string> full_routers;               ///< At or over their limit.
  bool standard = true;    ///< Only MPLS labels, or headers as the RFCs define them.
  bool deployed = true;    ///< Standard, and only of kinds that routers on sale run.
  Problems failures;       ///< The plan is wrong.
  Problems broken_limits;  ///< The plan is right, but the routers cannot hold it.

  [[nodiscard]] Row figures() const;
  /// These go last in a row, so that the columns of release 0.1.0 keep their places.
  [[nodiscard]] Row breakdown() const;
};

struct MeterOptions {
  bool each_flow = false;
  bool flow_traffic = false;
  Progress progress{};
  bool short_cuts = true;  ///< Without them every copy is forwarded, which gives the same figures.
  bool protection = true;  ///< Whether to try the failures that a protected plan is meant to survive.

  /// For the run through the intact network.
  [[nodiscard]] Progress intact_progress(const Plan& plan) const;
  /// Nothing if the plan is not protected, or `protection` is off.
  std::optional<ProtectionMeasurement> measure_protection(const Plan& plan, Problems& failures) const;
};

MulticastMeasurement measure_multicast(const Plan& plan, const MeterOptions& options = {});

/// The same figures for a plan that is never whole in memory. `plan_batch(first, last)` plans those flows by
/// themselves, from any thread. No flows may share an entry but at edge routers, and none is unicast or a
/// backup.
MulticastMeasurement measure_in_batches(std::size_t flows,
                                        const std::function<Plan(std::size_t, std::size_t)>& plan_batch,
                                        const MeterOptions& options = {});

}  // namespace coppice
