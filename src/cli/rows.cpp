#include "cli/rows.hpp"

#include <algorithm>

namespace coppice {

Parameter by_flag() {
  return Parameter::choice("by", "show one plan in detail instead", {"flow", "router", "link"});
}

Parameter plan_flag() { return Parameter::text("plan", "FILE", "save the plan, for verify and trace"); }

Row identify(const Row& parameters, std::string_view key) {
  Row others = Row::record();
  for (const std::string& name : parameters.keys()) {
    if (name != key) others.set(name, parameters[name]);
  }
  return Row::record(
      {{key, parameters[key].is_null() ? "custom" : parameters[key].to_string()}, {"parameters", others}});
}

bool any_nonzero(const std::vector<Row>& rows, std::string_view key) {
  return std::ranges::any_of(rows, [&](const Row& row) { return row[key].real() != 0; });
}

Table link_table(const Topology& topology, const PerLink<std::size_t>& copies, const PerLink<double>& load) {
  using Style = Column::Style;
  Table table{.columns = {{"from", "from", Style::kText},
                          {"to", "to", Style::kText},
                          {"copies", "copies"},
                          {"load", "load\n(rate)", Style::kAmount}}};
  for (const LinkId link : topology.links()) {
    table.rows.push_back(Row::record({{"from", topology.name(topology.tail(link))},
                                      {"to", topology.name(topology.head(link))},
                                      {"copies", copies[link]},
                                      {"load", load[link]},
                                      {"capacity", topology.properties(link).capacity}}));
  }
  if (any_nonzero(table.rows, "capacity")) table.columns.push_back({"capacity", "capacity", Style::kAmount});
  return table;
}

}  // namespace coppice
