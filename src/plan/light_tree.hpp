// Light-trees. Light may enter a router again by another fibre, and every input has a splitter of its own,
// so a tree is made of visits and not of routers.
#pragma once
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "demand/group.hpp"
#include "network/routes.hpp"
#include "optics/nodes.hpp"
#include "support/value.hpp"

namespace coppice {

struct Visit {
  RouterId router{};
  LinkId link = kNoLink;  ///< From the parent; kNoLink at the root.
  std::uint32_t parent = 0;
};

/// The root first, and each parent before its children.
using Visits = std::vector<Visit>;

/// The same tree in depth-first order, so that each subtree is one range. The root must be first.
Visits depth_first(const Visits& visits);

/// In each of these time slots, a request's data is on the links into these visits.
struct Burst {
  std::vector<std::uint32_t> slots;
  std::vector<std::uint32_t> visits;
};

struct GroomedRequest {
  Group group;
  std::vector<Burst> bursts{};
};

struct LightTree {
  Group group;    ///< What it was built for.
  Visits visits;  ///< Depth first.
  std::size_t wavelength = 0;
  std::vector<GroomedRequest> requests{};  ///< If there are none, its own group has the whole wavelength.
};

struct BlockedRequest {
  Group group;
  std::string reason;
};

inline constexpr std::size_t kMostSlots = 10'000;

/// The time slots that a rate takes: it is rounded up.
std::size_t slots_needed(double rate);

struct LightPlan {
  std::shared_ptr<const Routes> routes;
  Row method = Row::record();  ///< How it was made.
  Optics optics{};
  std::optional<std::size_t> wavelengths{};
  std::size_t slots = 4;  ///< Of a wavelength, at 2-STCg nodes.
  std::vector<LightTree> trees{};
  std::vector<BlockedRequest> blocked{};

  [[nodiscard]] const Topology& topology() const { return routes->topology(); }
  [[nodiscard]] Row parameters() const;
  [[nodiscard]] std::size_t flow_count() const;
};

}  // namespace coppice
