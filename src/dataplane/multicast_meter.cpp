#include "dataplane/multicast_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "dataplane/flow_meter.hpp"
#include "dataplane/protection/meter.hpp"
#include "dataplane/state.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void merge(MulticastMeasurement& part, MulticastMeasurement& whole) {
  whole.traffic.add(part.traffic);
  for (const LinkId link : IdRange<LinkId>{whole.link_copies.size()}) {
    whole.link_copies[link] += part.link_copies[link];
    whole.link_load[link] += part.link_load[link];
  }
  std::ranges::move(part.flows, std::back_inserter(whole.flows));
  std::ranges::move(part.flow_traffic, std::back_inserter(whole.flow_traffic));
  for (const auto& [scheme, count] : part.flows_by_scheme) whole.flows_by_scheme[scheme] += count;
  whole.standard = whole.standard && part.standard;
  whole.deployed = whole.deployed && part.deployed;
  whole.failures.add(part.failures);
  whole.broken_limits.add(part.broken_limits);
}

void check_state(const Plan& plan, MulticastMeasurement& whole) {
  const Topology& topology = plan.topology();
  const auto max_entries = plan.parameters.limits.max_entries;
  for (const RouterId router : topology.routers()) {
    whole.forwarding_routers += topology.forwards(router) ? 1U : 0U;
    const auto limit = entry_limit(topology.router(router), max_entries);
    if (limit && topology.forwards(router) && whole.state[router] >= *limit)
      whole.full_routers.push_back(topology.name(router));
    if (!limit || whole.state[router] <= *limit) continue;
    whole.broken_limits.add(fmt::format("router {} holds {}, over its limit of {}",
                                        quote(topology.name(router)),
                                        counted(whole.state[router], "entry", "entries"), *limit));
  }
}

void measure_links(const Plan& plan, MulticastMeasurement& whole) {
  if (plan.parameters.background)
    whole.background_load = spread_background(*plan.routes, *plan.parameters.background).load;
  whole.utilisation =
      measure_utilisation(plan.topology(), link_capacities(plan), whole.link_load, whole.background_load);
  const auto limit = plan.parameters.limits.max_utilisation;
  if (!limit || !whole.utilisation || !exceeds(whole.utilisation->max, *limit)) return;
  whole.broken_limits.add(fmt::format("{} is {:.4g}% full, over the limit of {:g}%",
                                      whole.utilisation->name_fullest(plan.topology()),
                                      100 * whole.utilisation->max, 100 * *limit));
}

}  // namespace

constexpr double kIntactPart = 0.1;

Progress MeterOptions::intact_progress(const Plan& plan) const {
  return protection && plan.parameters.protect ? part_of(progress, 0, kIntactPart) : progress;
}

std::optional<ProtectionMeasurement> MeterOptions::measure_protection(const Plan& plan,
                                                                      Problems& failures) const {
  if (!protection || !plan.parameters.protect) return std::nullopt;
  ProtectionMeasurement measured =
      try_failures(plan, *plan.parameters.protect, part_of(progress, kIntactPart, 1), short_cuts);
  failures.add(measured.failures);
  return measured;
}

Row MulticastMeasurement::breakdown() const {
  const std::size_t state_total = std::accumulate(state.begin(), state.end(), std::size_t{0});
  Row row = traffic.breakdown();
  row.merge(Row::record({{"state_all", amount(static_cast<double>(state_total + traffic.member_entries) +
                                              traffic.unicast_entries)},
                         {"state_mean", figure_ratio(state_total, forwarding_routers)}}));
  return row;
}

Row MulticastMeasurement::figures() const {
  const std::size_t state_total = std::accumulate(state.begin(), state.end(), std::size_t{0});
  Row row = traffic.figures(payload_bytes);
  row.merge(
      Row::record({{"state_total", state_total},
                   {"state_max", state.empty() ? 0 : std::ranges::max(state)},
                   {"rsrr", 1 - figure_ratio(state_total, traffic.ideal_state)},
                   {"multicast_efficiency", 1 - figure_ratio(traffic.link_copies, traffic.unicast_copies)},
                   {"useless_bandwidth", figure_ratio(traffic.link_copies, traffic.ideal_copies) - 1},
                   {"peak_link_load", link_load.empty() ? 0 : std::ranges::max(link_load)},
                   {"fits", broken_limits.empty()},
                   {"standard", standard},
                   {"deployed", deployed}}));
  if (flows_by_scheme.empty()) return row;
  Row schemes = Row::record();
  for (const auto& [scheme, count] : flows_by_scheme) schemes.set(scheme, count);
  row.merge(Row::record(
      {{"schemes", schemes}, {"full_routers", Value::list({full_routers.begin(), full_routers.end()})}}));
  return row;
}

MulticastMeasurement measure_multicast(const Plan& plan, const MeterOptions& options) {
  const Topology& topology = plan.topology();
  MulticastMeasurement whole = blank_measurement(plan);
  whole.state = multicast_state(topology, *plan.tables);
  check_state(plan, whole);
  check_field_widths(topology, *plan.tables, whole.broken_limits);

  PlanMemo memo(plan);
  const auto measure_piece = [&](std::size_t first, std::size_t last) {
    return [part = measure_flows(plan, options, memo, first, last), &whole] { merge(*part, whole); };
  };
  parallel_pieces(plan.flow_count, measure_piece, options.intact_progress(plan));
  measure_links(plan, whole);
  check_tables(*plan.routes, *plan.tables, whole.failures);
  whole.protection = options.measure_protection(plan, whole.failures);
  return whole;
}

MulticastMeasurement measure_in_batches(std::size_t flows,
                                        const std::function<Plan(std::size_t, std::size_t)>& plan_batch,
                                        const MeterOptions& options) {
  const Plan empty = plan_batch(0, 0);
  const Topology& topology = empty.topology();
  MulticastMeasurement whole = blank_measurement(empty);
  whole.state = PerRouter<std::size_t>(topology.router_count());
  const auto measure_piece = [&](std::size_t first, std::size_t last) {
    const Plan batch = plan_batch(first, last);
    PlanMemo memo(batch);
    const auto part = measure_flows(batch, options, memo, 0, batch.flow_count);
    part->state = multicast_state(topology, *batch.tables);
    check_tables(*batch.routes, *batch.tables, part->failures);
    return [part, &whole, &topology] {
      merge(*part, whole);
      for (const RouterId router : topology.routers()) whole.state[router] += part->state[router];
    };
  };
  parallel_pieces(flows, measure_piece, options.progress);

  const Problems of_flows = std::exchange(whole.broken_limits, {});
  check_state(empty, whole);
  for (const RouterId router : topology.routers())
    check_last_label(topology, router, kFirstLabel - 1 + whole.state[router], whole.broken_limits);
  whole.broken_limits.add(of_flows);
  measure_links(empty, whole);
  return whole;
}

}  // namespace coppice
