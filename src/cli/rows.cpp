#include "cli/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/text.hpp"

namespace coppice {

Parameter by_flag() {
  return Parameter::choice("by", "show one plan in detail instead", {"flow", "router", "link"});
}

Parameter plan_flag() { return Parameter::text("plan", "FILE", "save the plan, for verify and trace"); }

Row identify(const Row& parameters, std::string_view key, std::string_view second_key) {
  Row others = Row::record();
  for (const std::string& name : parameters.keys()) {
    if (name != key && name != second_key) others.set(name, parameters[name]);
  }
  Row row = Row::record();
  for (const std::string_view name : {key, second_key}) {
    if (!name.empty()) row.set(name, parameters[name].is_null() ? "custom" : parameters[name].to_string());
  }
  row.set("parameters", others);
  return row;
}

std::string describe_blocking(const std::vector<std::string_view>& reasons) {
  std::map<std::string_view, std::int64_t> counts;
  for (const std::string_view reason : reasons) ++counts[reason];
  std::vector<std::string> parts;
  for (const auto& [reason, count] : counts)
    parts.push_back(fmt::format("{} because {}", with_commas(count), reason));
  return reasons.empty() ? "" : "Blocked: " + join(parts, "; ") + ". --by flow lists them.";
}

bool any_nonzero(const std::vector<Row>& rows, std::string_view key) {
  return std::ranges::any_of(rows, [&](const Row& row) { return row[key].real() != 0; });
}

Table link_table(const Topology& topology, const PerLink<std::size_t>& copies, const PerLink<double>& load,
                 const std::string& counted_as) {
  using Style = Column::Style;
  Table table{.columns = {{"from", "from", Style::kText},
                          {"to", "to", Style::kText},
                          {counted_as, counted_as},
                          {"load", "load\n(rate)", Style::kAmount}}};
  for (const LinkId link : topology.links()) {
    table.rows.push_back(Row::record({{"from", topology.name(topology.tail(link))},
                                      {"to", topology.name(topology.head(link))},
                                      {counted_as, copies[link]},
                                      {"load", load[link]},
                                      {"capacity", topology.properties(link).capacity}}));
  }
  if (any_nonzero(table.rows, "capacity")) table.columns.push_back({"capacity", "capacity", Style::kAmount});
  return table;
}

}  // namespace coppice
