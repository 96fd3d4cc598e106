// A mix that has been measured, and what to say when none fits.
#pragma once
#include <string>
#include <utility>

#include "multicast/auto/mix.hpp"

namespace coppice {

struct MeasuredMix {
  Mix mix;
  MulticastMeasurement measured;
  Label first_taken;  ///< Trees must keep their labels below it.
  double peak = 0;    ///< The utilisation of its fullest link, if that is limited or minimised.
  bool overloads = false;

  [[nodiscard]] bool fits() const { return measured.broken_limits.empty() && !overloads && is_sound(); }
  [[nodiscard]] bool is_sound() const { return measured.failures.empty() && measured.traffic.storms == 0; }
  [[nodiscard]] double cost() const { return wire_load(measured.traffic); }
  [[nodiscard]] double wire_load(const Traffic& traffic) const {
    return 8 * static_cast<double>(measured.payload_bytes) * traffic.link_load + traffic.header_load;
  }
};

/// Whether a flow, by itself, arrives and keeps the limits.
bool serves(const Traffic& flow, const RouterLimits& limits);

/// The candidate that is nearest to fitting, and advice: for each limit, the least that it would have to be
/// if the others stay. No plan has a utilisation below `least_peak`.
std::pair<const MeasuredMix*, std::string> nearest_miss(const MulticastProblem& problem,
                                                        const std::vector<MeasuredMix>& candidates,
                                                        double least_peak);

}  // namespace coppice
