#include "plan/tours.hpp"

#include <algorithm>

namespace coppice {
namespace {

std::size_t port_limit(const Router& router, std::string_view attribute, std::optional<std::size_t> for_all) {
  const auto own = router.attribute(attribute);
  return own ? static_cast<std::size_t>(std::clamp(*own, 0.0, 1e9)) : for_all.value_or(SIZE_MAX);
}

}  // namespace

std::size_t GroomRules::transmitters_at(const Router& router) const {
  return port_limit(router, "transmitters", transmitters);
}

std::size_t GroomRules::receivers_at(const Router& router) const {
  return port_limit(router, "receivers", receivers);
}

Row GroomPlan::parameters() const {
  Row row = Row::record({{"architecture", rules.lighttours ? "g+" : "g"}});
  row.merge(method);
  row.merge(Row::record({{"wavelengths", rules.wavelengths},
                         {"capacity", rules.capacity},
                         {"conversion", rules.conversion},
                         {"single_hop", rules.single_hop}}));
  if (rules.transmitters) row.set("transmitters", rules.transmitters);
  if (rules.receivers) row.set("receivers", rules.receivers);
  if (rules.max_hops) row.set("max_hops", rules.max_hops);
  if (rules.max_km) row.set("max_km", rules.max_km);
  return row;
}

double length_km(const Topology& topology, std::span<const LinkId> links) {
  double km = 0;
  for (const LinkId link : links) km += topology.properties(link).length_km.value_or(0);
  return km;
}

}  // namespace coppice
