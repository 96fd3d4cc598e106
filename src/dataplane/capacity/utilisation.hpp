// How full the links are. A link's load is the sum of its copies' rates, by their shares and without headers.
// Each direction and each parallel link has a capacity of its own.
#pragma once
#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "plan/plan.hpp"

namespace coppice {

/// How far over its capacity, or over a limit, a load may be by rounding.
inline constexpr double kUtilisationTolerance = 1e-9;

inline bool exceeds(double utilisation, double limit) {
  return utilisation > limit * (1 + kUtilisationTolerance);
}
/// 0 for an idle link, and infinite for a loaded one of capacity 0.
inline double utilisation_of(double load, double capacity) { return load > 0 ? load / capacity : 0; }

/// Infinite for a link with none. Empty if no link has one.
PerLink<double> link_capacities(const Topology& topology, const LinkCapacities& capacities);
/// Those that a plan is held to.
PerLink<double> link_capacities(const Plan& plan);

struct Utilisation {
  PerLink<double> capacity;
  PerLink<double> load;  ///< With the background.
  double max = 0;
  LinkId fullest = kNoLink;  ///< The first that has `max`. It has a capacity.
  std::size_t overloaded_links = 0;

  [[nodiscard]] double of(LinkId link) const { return utilisation_of(load[link], capacity[link]); }
  /// "the link from 'A' to 'B'".
  [[nodiscard]] std::string name_fullest(const Topology& topology) const;
};

/// Nothing if `capacity` is empty. `background` may be.
std::optional<Utilisation> measure_utilisation(const Topology& topology, PerLink<double> capacity,
                                               PerLink<double> load, const PerLink<double>& background = {});

struct BackgroundLoad {
  PerLink<double> load;
  std::size_t unreachable = 0;  ///< Demands with no path, which load nothing.
};

/// Splits each demand evenly at each hop, over the shortest paths that are open.
BackgroundLoad spread_background(const Routes& routes, std::span<const Demand> demands);

}  // namespace coppice
