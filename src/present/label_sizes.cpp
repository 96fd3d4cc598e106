#include "present/label_sizes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "optics/aols.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

Value saving(std::size_t labels, double unshared) {
  return unshared == 0 ? Value() : Value(1 - static_cast<double>(labels) / unshared);
}

/// A blocked demand is no flow, so only the plan's maker can say. Null if it did not.
Value blocked_rate(const PlanParameters& parameters) {
  if (parameters.blocked.value_or(0) == 0) return 0.0;
  return parameters.blocked_rate;
}

}  // namespace

Row size_figures(const Row& row, const MeasuredMethod& plan, const PayloadMix& mix) {
  const auto count = [&](std::string_view key) { return static_cast<std::size_t>(row[key].integer()); };
  const auto links_used =
      std::ranges::count_if(plan.measured.link_lsps, [](double lsps) { return lsps > 0; });
  const double line = delay_line_length(count("label_bits"));
  return Row::record({{"saving", saving(count("labels_total"), plan.measured.lookups)},
                      {"links_used", links_used},
                      {"labels_per_link",
                       links_used == 0 ? 0 : row["labels_total"].real() / static_cast<double>(links_used)},
                      {"blocked_rate", blocked_rate(plan.parameters)},
                      {"switch_ports_in", count("delay_lines_in") + count("correlators")},
                      {"switch_ports_out", count("correlators") + count("delay_lines_out")},
                      {"delay_length_in", line * row["delay_lines_in"].real()},
                      {"delay_length_out", line * row["delay_lines_out"].real()},
                      {"mean_payload_bytes", mix.mean_bytes()},
                      {"mpls_overhead", row["mean_depth"].real() * kLabelBits / (8 * mix.mean_bytes())}});
}

void add_savings(Table& routers, const Topology& topology, const MeasuredMethod& plan) {
  routers.columns.insert(routers.columns.end(), {{"rank", "rank"},
                                                 {"labels_unshared", "labels if\nnone shared"},
                                                 {"saving", "saving", Column::Style::kPercent, 1}});
  for (const RouterId router : topology.routers()) {
    const double unshared = plan.spread.lookups[router];
    routers.rows[index(router)].merge(
        Row::record({{"rank", plan.spread.rank[router]},
                     {"labels_unshared", amount(unshared)},
                     {"saving", saving(plan.measured.labels[router], unshared)}}));
  }
}

void add_link_labels(Table& links, const Topology& topology, const MeasuredMethod& plan) {
  links.columns.push_back({"labels", "labels"});
  for (std::size_t i = 0; i < links.rows.size(); ++i)
    links.rows[i].set("labels", plan.spread.link_labels[topology.links()[i]]);
}

std::string describe_savings(const Table& routers) {
  std::map<std::int64_t, std::pair<double, double>> by_rank;  // The sum of the savings, and their number.
  for (const Row& row : routers.rows) {
    if (row["rank"].is_null() || row["saving"].is_null()) continue;
    auto& [sum, count] = by_rank[row["rank"].integer()];
    sum += row["saving"].real();
    ++count;
  }
  std::vector<std::string> parts;
  parts.reserve(by_rank.size());
  for (const auto& [rank, savings] : by_rank)
    parts.push_back(fmt::format("{:.1f}% at {}", 100 * savings.first / savings.second, rank));
  return parts.empty()
             ? ""
             : "Mean saving by rank, which is hops to the nearest egress: " + join(parts, ", ") + ".";
}

}  // namespace coppice
