#include "multicast/auto/candidate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dataplane/state.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Advice is kept for each of the four limits by itself, and last for raising several.
constexpr std::size_t kSeveral = 4;

/// To four digits, on the side that keeps the sentence true.
double rounded(double utilisation, bool up) {
  if (utilisation == 0 || utilisation == INFINITY) return utilisation;
  const double scale = std::pow(10, 3 - std::floor(std::log10(utilisation)));
  const double slack = kUtilisationTolerance / 2;
  return (up ? std::ceil(utilisation * scale * (1 - slack)) : std::floor(utilisation * scale * (1 + slack))) /
         scale;
}

std::string proof(const MulticastProblem& problem, double least_peak) {
  const auto limit = problem.limits.max_utilisation;
  if (!limit) return "";
  if (least_peak == INFINITY) return ". This is proved: a link of capacity 0 must carry traffic";
  if (exceeds(least_peak, *limit))
    return fmt::format(". This is proved: no allowed plan has a utilisation below {:g}",
                       rounded(least_peak, false));
  return fmt::format(
      ". This is not proved: the bound on utilisation is only {:g}, and more --effort, or more schemes to "
      "--allow, may find a plan",
      rounded(least_peak, false));
}

}  // namespace

bool serves(const Traffic& flow, const RouterLimits& limits) {
  return flow.storms + flow.missed + flow.expired_flows == 0 &&
         flow.header_max <= limits.max_header.value_or(SIZE_MAX) &&
         keeps_stretch(flow.max_stretch, limits.max_stretch);
}

std::pair<const MeasuredMix*, std::string> nearest_miss(const MulticastProblem& problem,
                                                        const std::vector<MeasuredMix>& candidates,
                                                        double least_peak) {
  const Topology& topology = problem.topology();
  const MeasuredMix* nearest = nullptr;
  std::pair<double, double> least_rise{INFINITY, 0};
  std::vector<std::pair<double, std::string>> advice(kSeveral + 1, {INFINITY, ""});
  for (const MeasuredMix& candidate : candidates) {
    const Traffic& traffic = candidate.measured.traffic;
    if (!candidate.is_sound() || traffic.expired_flows > 0) continue;  // No flag raises a TTL.
    std::vector<std::tuple<std::size_t, double, std::string>> rises;
    RouterId fullest = kNoRouter;
    double rise = 1;
    for (const RouterId router : topology.routers()) {
      const auto limit = entry_limit(topology.router(router), problem.limits.max_entries);
      const double needed =
          limit ? static_cast<double>(candidate.measured.state[router] + 1) / static_cast<double>(*limit + 1)
                : 0;
      if (needed > rise) std::tie(rise, fullest) = std::pair(needed, router);
    }
    if (fullest != kNoRouter) {
      rises.emplace_back(0, rise,
                         fmt::format("{} to {}",
                                     topology.router(fullest).attribute("max_entries")
                                         ? "max_entries of router " + quote(topology.name(fullest))
                                         : "--max-entries",
                                     candidate.measured.state[fullest]));
    }
    if (const auto limit = problem.limits.max_header; limit && traffic.header_max > *limit)
      rises.emplace_back(1, static_cast<double>(traffic.header_max + 1) / static_cast<double>(*limit + 1),
                         fmt::format("--max-header to {}", traffic.header_max));
    if (!keeps_stretch(traffic.max_stretch, problem.limits.max_stretch))
      rises.emplace_back(2, traffic.max_stretch / problem.limits.max_stretch.value_or(1),
                         fmt::format("--max-stretch to {:.2f}", std::ceil(100 * traffic.max_stretch) / 100));
    if (candidate.overloads) {
      if (candidate.peak == INFINITY) continue;  // Nor a capacity of 0.
      rises.emplace_back(
          3, candidate.peak / std::max(problem.limits.max_utilisation.value_or(1), kUtilisationTolerance),
          fmt::format("--max-utilisation to {:g}", rounded(candidate.peak, true)));
    }
    if (rises.empty()) continue;
    double factor = 1;
    std::vector<std::string> words;
    for (const auto& [limit, by, text] : rises) {
      factor *= by;
      words.push_back(text);
    }
    auto& kept = advice[rises.size() == 1 ? std::get<0>(rises.front()) : kSeveral];
    kept = std::min(kept, {factor, listed(words)});
    const std::pair miss{static_cast<double>(rises.size()), factor};
    if (miss < least_rise) std::tie(least_rise, nearest) = std::pair(miss, &candidate);
  }
  std::vector<std::string> ways;
  for (std::size_t i = 0; i < advice.size(); ++i) {
    if (!advice[i].second.empty() && (i < kSeveral || ways.empty()))
      ways.push_back("raise " + advice[i].second);
  }
  ways.emplace_back("--allow more schemes");
  const MeasuredMix& shown = nearest != nullptr ? *nearest : candidates.front();
  const char* cause = shown.measured.traffic.expired_flows > 0 ? "a path is too long for its TTL; " : "";
  return {&shown, fmt::format("no plan meets the limits: {}{}{}", cause, join(ways, ", or "),
                              proof(problem, least_peak))};
}

}  // namespace coppice
