// Which label plans the conclusion names.
#include "jobs/labels.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace coppice {

std::vector<std::size_t> recommended(const LabelsOutcome& outcome) {
  const auto count = [&](std::size_t row) {
    const PerRouter<std::size_t>& labels = outcome.plans[row].measured.labels;
    return outcome.by_busiest ? std::ranges::max(labels)
                              : std::accumulate(labels.begin(), labels.end(), std::size_t{0});
  };
  std::vector<std::size_t> sound;
  for (std::size_t row = 0; row < outcome.plans.size(); ++row) {
    const LabelMeasurement& measured = outcome.plans[row].measured;
    if (measured.failures.empty() && measured.broken_limits.empty()) sound.push_back(row);
  }
  const auto keep_least = [&](double (*figure)(const MeasuredMethod&)) {
    double least = HUGE_VAL;
    for (const std::size_t row : sound) least = std::min(least, figure(outcome.plans[row]));
    std::erase_if(sound, [&](std::size_t row) { return exceeds(figure(outcome.plans[row]), least); });
  };
  keep_least([](const MeasuredMethod& plan) { return plan.parameters.blocked_rate.value_or(0); });
  keep_least([](const MeasuredMethod& plan) {
    return plan.measured.protection ? 1 - plan.measured.protection->exposure.coverage().value_or(1) : 0;
  });
  if (outcome.utilisation_bound)
    keep_least([](const MeasuredMethod& plan) {
      return plan.measured.utilisation ? plan.measured.utilisation->max : 0;
    });

  std::map<std::size_t, std::size_t> best_at_depth;
  for (const std::size_t row : sound) {
    const LabelMeasurement& measured = outcome.plans[row].measured;
    std::size_t& best =
        best_at_depth.try_emplace(std::max<std::size_t>(measured.max_depth, 1), row).first->second;
    if (count(row) <= count(best)) best = row;
  }
  std::vector<std::size_t> rows;
  for (const auto& [depth, row] : best_at_depth) {
    if (rows.empty() || count(row) < count(rows.back())) rows.push_back(row);
  }
  return rows;
}

}  // namespace coppice
