#include "dataplane/trace.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <utility>

#include "headers/steps.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::string fate(const Copy& copy, Delivery delivery, bool forwarded) {
  if (copy.drop == Copy::Drop::kLost) return "lost";
  std::vector<std::string> events;
  if (copy.looped) events.emplace_back("looped");
  if (delivery == Delivery::kWanted) events.emplace_back("delivered");
  if (delivery == Delivery::kDuplicate) events.emplace_back("duplicate");
  if (delivery == Delivery::kLeak) events.emplace_back("leaked");
  if (forwarded) events.emplace_back(copy.link == kNoLink ? "sent" : "forwarded");
  if (copy.drop == Copy::Drop::kFault) {
    events.emplace_back("failed");
  } else if (copy.drop == Copy::Drop::kStorm) {
    events.emplace_back("cut off");
  } else if (!forwarded && delivery == Delivery::kNone) {
    events.emplace_back("dropped");
    if (copy.drop == Copy::Drop::kTtl) events.emplace_back("TTL expired");
    if (copy.drop == Copy::Drop::kRefused) events.emplace_back(traits(copy.kind).refusal);
  }
  return join(events, ", ");
}

}  // namespace

std::vector<Delivery> classify_deliveries(const Topology& topology, const Flow& flow, const Flight& flight) {
  PerRouter<bool> receives(topology.router_count());
  PerRouter<double> received(topology.router_count());
  for (const RouterId receiver : flow.group.receivers) receives[receiver] = true;
  std::vector<Delivery> deliveries(flight.copies.size(), Delivery::kNone);
  const auto due = static_cast<double>(flow.copies);
  for (const std::uint32_t at : flight.deliveries) {
    const RouterId router = flight.copies[at].router;
    const double before = std::exchange(received[router], received[router] + flight.carried(at));
    if (deliveries[at] != Delivery::kNone) continue;
    const bool is_wanted = before < due - kShareTolerance || received[router] <= due + kShareTolerance;
    deliveries[at] = is_wanted ? Delivery::kWanted : Delivery::kDuplicate;
    if (!receives[router]) deliveries[at] = Delivery::kLeak;
  }
  for (std::size_t at = 0; at < deliveries.size(); ++at) deliveries[at] = deliveries[flight.leader(at)];
  return deliveries;
}

std::vector<Row> trace_rows(const Topology& topology, const Flow& flow, const Flight& flight) {
  const std::vector<Delivery> deliveries = classify_deliveries(topology, flow, flight);
  std::vector<bool> forwarded(flight.copies.size());
  for (const Copy& copy : flight.copies) {
    if (copy.link != kNoLink) forwarded[copy.parent] = true;
  }
  std::vector<Row> rows;
  std::map<std::tuple<std::size_t, LinkId, std::vector<Label>, std::string, std::string>, std::size_t> places;
  std::size_t packet = 0;
  for (std::size_t at = 0; at < flight.copies.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.link == kNoLink) {
      ++packet;
      // A source that only sends has no story of its own: its copies tell it.
      if (forwarded[at] && deliveries[at] == Delivery::kNone && copy.drop == Copy::Drop::kNone) continue;
    }
    const std::size_t leader = flight.leader(at);
    const bool on_link = copy.link != kNoLink;
    Value labels = Value::list();
    for (const Label label : flight.labels(copy)) labels.push(label);
    rows.push_back(
        Row::record({{"packet", packet},
                     {"hop", copy.hops},
                     {"from", on_link ? Value(topology.name(topology.tail(copy.link))) : Value()},
                     {"to", copy.drop == Copy::Drop::kLost ? Value() : Value(topology.name(copy.router))},
                     {"labels", std::move(labels)},
                     {"header", flight.header(copy).hex()},
                     {"header_bits", on_link ? wire_bits(topology, copy) : 0},
                     {"fate", fate(flight.copies[leader], deliveries[at], forwarded[leader])},
                     {"share", flight.share(at)}}));
    Row& row = rows.back();
    if (!flight.repairs.empty()) row.set("backup", std::ranges::binary_search(flight.repairs, at));
    if (!flight.splits()) continue;
    const auto [place, is_new] = places.try_emplace(
        {packet, copy.link, flight.labels(copy), row["header"].text(), row["fate"].text()}, rows.size() - 1);
    if (is_new) continue;
    row.set("share", row["share"].real() + rows[place->second]["share"].real());
    rows[std::exchange(place->second, rows.size() - 1)] = Row();
  }
  std::erase_if(rows, [](const Row& row) { return row.is_null(); });
  return rows;
}

}  // namespace coppice
