#include "plan/parameters.hpp"

namespace coppice {

Row PlanParameters::to_row() const {
  Row row = made_by;
  const auto add = [&](std::string_view key, const Value& value) {
    if (!value.is_null()) row.set(key, value);
  };
  add("payload", payload_bytes);
  add("max_entries", limits.max_entries);
  add("max_header", limits.max_header);
  add("max_stretch", limits.max_stretch);
  add("utilisation_limit", limits.max_utilisation);
  add("php", php);
  if (objective) add("objective", objective == LabelObjective::kBusiestRouter ? "max" : "total");
  add("blocked", blocked);
  add("blocked_rate", blocked_rate);
  add("capacity", capacities.from_network ? Value("file") : capacities.for_all);
  add("label_bits", label_bits);
  add("max_depth", max_depth);
  add("max_tunnel", max_tunnel);
  if (protect) add("protect", protection_name(*protect));
  return row;
}

}  // namespace coppice
