// A network as a file describes it: routers and links with their attributes. `Topology` is the form that
// algorithms use.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "network/ids.hpp"
#include "support/error.hpp"

namespace coppice {

/// An edge router (PE) sends and receives, but no path passes through it unless it is `transit`.
enum class Role : std::uint8_t { kCore, kAggregation, kEdge };
std::string_view role_name(Role role);

/// Longitude and latitude if the network is `geographic`; otherwise a place in some drawing.
struct Point {
  double x = 0;
  double y = 0;
};
/// Great-circle distance between points in degrees, on a sphere of radius 6371 km.
double distance_km(Point a, Point b);

struct Router {
  std::string name{};  ///< Unique.
  std::string id{};    ///< What the file's links call it.
  Role role = Role::kCore;
  std::optional<Point> position{};
  std::vector<std::pair<std::string, double>> attributes{};  ///< The file's other numbers.
  bool transit = false;  ///< An edge router that also forwards: see network/transit.hpp.
  /// IS-IS's overload bit: paths may start and end here, but none passes through, whatever the role.
  bool overloaded = false;

  /// Ignores letter case and punctuation in the name.
  [[nodiscard]] std::optional<double> attribute(std::string_view key) const;
};

/// What a file may say about one direction of a link.
struct LinkProperties {
  std::optional<double> metric{};
  std::optional<double> length_km{};
  std::optional<double> delay_ms{};
  std::optional<double> capacity{};
  bool operator==(const LinkProperties&) const = default;
};

struct Link {
  RouterId source{};
  RouterId target{};
  LinkProperties forward{};
  std::optional<LinkProperties> backward{};  ///< Absent on a one-way link.
};

struct Network {
  std::string name;
  std::vector<Router> routers;
  std::vector<Link> links;  ///< No self-loops.
  bool geographic = false;
  std::string capacity_unit;  ///< Of capacities and of the file's demands. Empty if the file does not say.

  void connect(RouterId a, RouterId b, const LinkProperties& properties = {}) {
    links.push_back({a, b, properties, properties});
  }
  /// Whether some link is one-way or differs by direction.
  [[nodiscard]] bool directed() const;
  [[nodiscard]] bool has(std::optional<double> LinkProperties::*property) const;
};

inline constexpr double kDelayMsPerKm = 0.005;

/// Gives every link a length. One inside a site gets 0, and any other the mean of those known, or 1 km.
void complete_lengths(Network& network, const Warn& warn);
/// Gives every link a delay: from its length if it has one, and otherwise as lengths are completed.
void complete_delays(Network& network, const Warn& warn);

/// Sets each link's metric to the named one: "file", "hops", "km" or "delay".
void apply_metric(Network& network, std::string_view metric, const Warn& warn);

}  // namespace coppice
