#include "present/network.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "present/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostOverloadedNamed = 5;

std::string coverage(const Topology& topology, std::optional<double> LinkProperties::*property,
                     const std::string& unit) {
  std::vector<double> values;
  for (const LinkId link : topology.links()) {
    if (const auto value = topology.properties(link).*property) values.push_back(*value);
  }
  if (values.empty()) return "none";
  const auto show = [](double number) { return fmt::format("{:.10g}", number); };
  const auto [least, most] = std::ranges::minmax(values);
  const auto links = std::ranges::count_if(
      topology.network().links, [&](const Link& link) { return (link.forward.*property).has_value(); });
  return fmt::format(
      "{}{}{}{}", least == most ? "" : show(least) + " to ", show(most), unit.empty() ? "" : " " + unit,
      values.size() == topology.links().size() ? ""
                                               : ", on " + counted(static_cast<std::size_t>(links), "link"));
}

Table summary(const NetworkFile& file, const Topology& topology, const Row& figures) {
  const Network& network = topology.network();
  const auto placed = static_cast<std::size_t>(std::ranges::count_if(
      network.routers, [](const Router& router) { return router.position.has_value(); }));
  Table table{.columns = {{"what", "what", Column::Style::kText}, {"found", "found", Column::Style::kText}}};
  const auto add = [&](const char* what, const std::string& found) {
    table.rows.push_back(Row::record({{"what", what}, {"found", found}}));
  };
  add("format", file.format);
  add("adjacent pairs", with_commas(figures["adjacent_pairs"].integer()));
  add("components", with_commas(figures["components"].integer()));
  std::vector<std::string> overloaded;
  for (const Router& router : network.routers) {
    if (router.overloaded) overloaded.push_back(printable(router.name));
  }
  if (const std::size_t count = overloaded.size(); count > kMostOverloadedNamed) {
    overloaded.resize(kMostOverloadedNamed);
    overloaded.push_back(counted(count - kMostOverloadedNamed, "other"));
  }
  if (!overloaded.empty()) add("overloaded", listed(overloaded));
  add("directions", network.directed() ? "differ on some links" : "alike on every link");
  add("coordinates", placed == 0 ? "none"
                                 : fmt::format("{}, on {}", network.geographic ? "degrees" : "not degrees",
                                               counted(placed, "router")));
  add("metric", coverage(topology, &LinkProperties::metric, ""));
  add("length", coverage(topology, &LinkProperties::length_km, "km"));
  add("delay", coverage(topology, &LinkProperties::delay_ms, "ms"));
  add("capacity", coverage(topology, &LinkProperties::capacity, network.capacity_unit));
  add("demands", with_commas(std::ssize(file.demands)));
  if (!file.terminals.empty()) add("terminals", with_commas(std::ssize(file.terminals)));
  return table;
}

Table headings_table(const std::vector<HeadingTaken>& headings) {
  Table table{.title = "How each heading was taken; --column changes it"};
  for (const char* key : {"heading", "meaning", "unit"})
    table.columns.push_back({key, key, Column::Style::kText});
  for (const auto& [file, heading, meaning, unit] : headings) {
    table.rows.push_back(Row::record({{"heading", heading},
                                      {"meaning", meaning},
                                      {"unit", unit},
                                      {"file", file.substr(file.rfind('/') + 1)}}));
  }
  if (std::ranges::any_of(headings,
                          [&](const HeadingTaken& each) { return each.file != headings.front().file; }))
    table.columns.push_back({"file", "file", Column::Style::kText});
  return table;
}

}  // namespace

Result present(const NetworkOutcome& outcome) {
  const Topology& topology = *outcome.network.topology;
  Result result{.network = network_figures(outcome.network)};
  result.table = {.title = describe_network(topology), .rows = {result.network}};
  result.details = {summary(outcome.file, topology, result.network)};
  if (!outcome.headings.empty()) result.details.push_back(headings_table(outcome.headings));
  return result;
}

}  // namespace coppice
