#include "formats/tables/rate_column.hpp"

#include <fmt/core.h>

#include "formats/meaning/rate_units.hpp"
#include "support/text.hpp"

namespace coppice {

void settle_rate_unit(CsvTable& table, std::size_t column, const Network& network, const Reading& reading) {
  if (!table.has(column)) return;
  const Placement& rates = table.placement(column);
  const CapacityUnit capacities = capacity_unit(network, reading);
  const bool in_values = table.values_have_units(column);
  // Whoever gives bare capacities beside rates in Gbit/s most likely means Gbit/s for both.
  if (rates.unit != nullptr && !rates.unit_chosen && !in_values && capacities == CapacityUnit::kBare) {
    reading.warn(fmt::format(
        "{}: capacities have no unit, so they are taken to be in {} as {} is, and no rate is converted; "
        "--column gives either a unit",
        table.file(), rates.unit->name, quote(rates.heading)));
    reading.note_rate_unit(rates.unit->name);
    table.ignore_unit(column);
    return;
  }
  compare_units(table.file(), rates.unit != nullptr || in_values, capacities, reading);
}

}  // namespace coppice
