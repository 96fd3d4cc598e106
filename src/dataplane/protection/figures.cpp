#include "dataplane/protection/figures.hpp"

#include <algorithm>
#include <array>

namespace coppice {

void Exposure::add(const Exposure& other) {
  for (const auto count :
       {&Exposure::exposed, &Exposure::protectable, &Exposure::kept, &Exposure::duplicates, &Exposure::loops})
    this->*count += other.*count;
  depth = std::max(depth, other.depth);
}

std::optional<double> Exposure::coverage() const {
  if (protectable == 0) return std::nullopt;
  return static_cast<double>(kept) / static_cast<double>(protectable);
}

std::string_view loss_reason(Loss loss) {
  constexpr std::array kReasons{"no path is left",
                                "the router has no backup that is live",
                                "its repair does not get there",
                                "its repair loops",
                                "a lookup fails",
                                "its repair is too long for the TTL"};
  return kReasons.at(static_cast<std::size_t>(loss));
}

Row ProtectionMeasurement::figures() const {
  double peak = 0;
  for (const FailureTrial& trial : trials) peak = std::max(peak, trial.peak_link_load);
  Row row = Row::record({{"exposed", exposure.exposed},
                         {"protectable", exposure.protectable},
                         {"protected", exposure.kept},
                         {"coverage", exposure.coverage()},
                         {"backup_loops", exposure.loops},
                         {"backup_duplicates", exposure.duplicates},
                         {"backup_depth", exposure.depth},
                         {"backup_peak_link_load", peak},
                         {"backup_entries", backup_entries}});
  if (!worst) return row;
  const FailureTrial& trial = trials[*worst];
  if (trial.max_utilisation) row.set("backup_max_utilisation", trial.max_utilisation);
  row.set("backup_worst_failure", trial.failure.name);
  return row;
}

}  // namespace coppice
