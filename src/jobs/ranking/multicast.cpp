// Which multicast plan the conclusion names.
#include "jobs/multicast.hpp"

#include <algorithm>
#include <tuple>

#include "demand/rates.hpp"

namespace coppice {

bool is_deployable(const MeasuredScheme& plan) {
  const MulticastMeasurement& measured = plan.measured;
  return measured.failures.empty() && measured.broken_limits.empty() && measured.traffic.storms == 0 &&
         measured.traffic.missed == 0 && measured.traffic.ideal_load > 0;
}

bool is_cheaper(const MeasuredScheme& a, const MeasuredScheme& b) {
  const auto cost = [](const MeasuredScheme& plan) {
    return plan.measured.traffic.wire_cost(plan.measured.payload_bytes);
  };
  if (clearly_less(cost(b), cost(a))) return false;
  return clearly_less(cost(a), cost(b)) ||
         std::ranges::max(a.measured.state) < std::ranges::max(b.measured.state);
}

bool covers_less(const MulticastOutcome& outcome, const MeasuredScheme& a, const MeasuredScheme& b) {
  const auto coverage = [](const MeasuredScheme& plan) {
    return plan.measured.protection ? plan.measured.protection->exposure.coverage().value_or(1) : 0;
  };
  return outcome.by_coverage && coverage(a) < coverage(b);
}

std::optional<std::size_t> recommended(const MulticastOutcome& outcome) {
  const auto is_better = [&](const MeasuredScheme& a, const MeasuredScheme& b) {
    if (covers_less(outcome, a, b) || covers_less(outcome, b, a)) return covers_less(outcome, b, a);
    const auto& [ours, theirs] = std::tie(a.measured.utilisation, b.measured.utilisation);
    if (outcome.objective == MulticastObjective::kUtilisation && ours && theirs) {
      if (exceeds(ours->max, theirs->max) || exceeds(theirs->max, ours->max)) return ours->max < theirs->max;
    }
    return is_cheaper(a, b);
  };
  return best_row(outcome.plans, is_deployable, is_better);
}

}  // namespace coppice
