#include "report/repairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dataplane/forwarder.hpp"
#include "formats/text/csv_writer.hpp"
#include "present/link_loads.hpp"
#include "present/protection.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Links and routers listed for the failures of one plan. Each failure gets one flow all the same.
constexpr std::size_t kRoomForRepairs = 60'000;
constexpr std::size_t kRoomOfARepair = 30;
constexpr std::size_t kFewestGains = 30;

template <class Ids>
std::string spaced(const Ids& ids) {
  std::string text;
  for (const auto id : ids) text.append(text.empty() ? "" : " ").append(std::to_string(index(id)));
  return text;
}

std::set<LinkId> links_crossed(const Flight& flight) {
  std::set<LinkId> links;
  for (const Copy& copy : flight.copies) {
    if (copy.link != kNoLink && copy.drop != Copy::Drop::kLost) links.insert(copy.link);
  }
  return links;
}

Row draw_repair(const Topology& topology, const Flow& flow, const FailureCase& failure,
                const std::set<LinkId>& usual, const Flight& flight) {
  std::vector<LinkId> kept;
  std::vector<LinkId> added;
  for (const LinkId link : links_crossed(flight)) {
    const auto is_there = [&](std::uint32_t at) { return flight.copies[at].link == link; };
    (usual.contains(link) && std::ranges::none_of(flight.repairs, is_there) ? kept : added).push_back(link);
  }
  PerRouter<double> got(topology.router_count());
  for (const std::uint32_t at : flight.deliveries) got[flight.copies[at].router] += flight.carried(at);
  std::vector<RouterId> receivers = flow.group.receivers;
  std::erase(receivers, failure.router);
  std::vector<RouterId> lost = receivers;
  std::erase_if(lost, [&](RouterId receiver) { return got[receiver] > 1 - kShareTolerance; });
  std::set<std::string> repairers;
  for (const std::uint32_t at : flight.repairs)
    repairers.insert(printable(topology.name(topology.tail(flight.copies[at].link))));
  return Row::record(
      {{"name", flow.group.name},
       {"source", index(flow.group.source)},
       {"summary",
        fmt::format(
            "reaches {} of {}; {}", receivers.size() - lost.size(), counted(receivers.size(), "receiver"),
            repairers.empty() ? "no backup is used"
                              : "a backup takes over at " + listed({repairers.begin(), repairers.end()}))},
       {"receivers", spaced(receivers)},
       {"links", spaced(kept)},
       {"repair", spaced(added)},
       {"strays", ""},
       {"marked", spaced(lost)}});
}

/// The links that gain most, as "id:gain".
std::string link_gains(const FailureTrial& trial, std::size_t most) {
  std::vector<LoadChange> gains = trial.changes;
  std::erase_if(gains, [](const LoadChange& each) { return each.change <= 0; });
  std::ranges::stable_sort(gains, std::greater<>(), &LoadChange::change);
  std::vector<std::string> pairs;
  for (const LoadChange& each : std::span(gains).first(std::min(gains.size(), most)))
    pairs.push_back(fmt::format("{}:{:.6g}", index(each.link), each.change));
  return join(pairs, " ");
}

}  // namespace

Value repaired_flows(const Plan& plan) {
  const Topology& topology = plan.topology();
  const auto failures = failure_cases(topology, plan.parameters.protect.value(), plan.parameters.risks);
  PerLink<std::vector<std::size_t>> failures_of(topology.link_count());
  for (std::size_t i = 0; i < failures.size(); ++i) {
    for (const LinkId link : failures[i].links) failures_of[link].push_back(i);
  }
  std::vector<Value> drawn(failures.size(), Value::list());
  std::vector<std::size_t> used(failures.size());
  PerLink<bool> down(topology.link_count());
  Forwarder intact(plan);
  Forwarder failed(plan);
  failed.fail(down);
  plan.each_flow([&](std::size_t, const Flow& flow) {
    const Flight& flight = intact.run(flow);
    std::set<std::size_t> met;
    for (const Copy& copy : flight.copies) {
      if (copy.link == kNoLink) continue;
      for (const std::size_t i : failures_of[copy.link]) {
        if (used[i] * failures.size() < kRoomForRepairs) met.insert(i);
      }
    }
    if (met.empty()) return;
    const std::set<LinkId> usual = links_crossed(flight);
    for (const std::size_t i : met) {
      const FailureCase& failure = failures[i];
      if (failure.router == flow.group.source || flow.group.receivers == std::vector{failure.router})
        continue;
      for (const LinkId link : failure.links) down[link] = true;
      drawn[i].push(draw_repair(topology, flow, failure, usual, failed.run(flow)));
      for (const LinkId link : failure.links) down[link] = false;
      used[i] += kRoomOfARepair + usual.size() + flow.group.receivers.size();
    }
  });
  return Value::list(std::move(drawn));
}

void add_trials(Value& view, const Topology& topology, const ProtectionMeasurement& measured) {
  Value failures = Value::list();
  for (const FailureTrial& trial : measured.trials) {
    failures.push(Row::record(
        {{"name", printable(trial.failure.name)},
         {"links", spaced(trial.failure.links)},
         {"router", trial.failure.router == kNoRouter ? Value() : Value(index(trial.failure.router))},
         {"exposed", trial.exposure.exposed},
         {"protectable", trial.exposure.protectable},
         {"protected", trial.exposure.kept},
         {"peak", trial.peak_link_load},
         {"utilisation", trial.max_utilisation},
         {"fullest", trial.fullest == kNoLink ? "" : printable(direction_name(topology, trial.fullest))},
         {"gains", link_gains(trial, std::max(kFewestGains, kRoomForRepairs / measured.trials.size()))}}));
  }
  view.set("failures", std::move(failures));
  std::vector<Row> unprotected = unprotected_rows(topology, measured);
  std::string csv;
  write_csv_table(unprotected, [&](std::string_view text) { csv += text; });
  view.set("unprotected", Value::list(std::move(unprotected)));
  view.set("unprotected_csv", csv);
}

}  // namespace coppice
