#include "formats/meaning/rate_units.hpp"

namespace coppice {

CapacityUnit capacity_unit(const Network& network, const Reading& reading) {
  if (reading.options().bare_capacity) return CapacityUnit::kBare;
  if (!network.has(&LinkProperties::capacity)) return CapacityUnit::kNoCapacities;
  return network.capacity_unit == kRateUnit ? CapacityUnit::kKnown : CapacityUnit::kBare;
}

void compare_units(const std::string& file, bool rates_have_unit, CapacityUnit capacities,
                   const Reading& reading) {
  reading.note_rate_unit(rates_have_unit ? kRateUnit : "");
  if (rates_have_unit && capacities == CapacityUnit::kBare) {
    reading.warn(file +
                 ": the rates are now in Mbit/s, so capacities, which have no unit, are taken to be too" +
                 (reading.options().bare_capacity ? "" : "; --column capacity:UNIT=HEADING gives them one"));
  } else if (!rates_have_unit && capacities == CapacityUnit::kKnown) {
    reading.warn(file +
                 ": the rates have no unit, so they are taken to be in Mbit/s as the capacities are; "
                 "--column rate:UNIT=HEADING gives them one");
  }
}

}  // namespace coppice
