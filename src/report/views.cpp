#include "report/views.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "dataplane/forwarder.hpp"
#include "dataplane/label_meter.hpp"
#include "dataplane/optical/bursts.hpp"
#include "dataplane/optical/light.hpp"
#include "dataplane/optical/light_meter.hpp"
#include "dataplane/optical/tour_meter.hpp"
#include "dataplane/state.hpp"
#include "dataplane/trace.hpp"
#include "report/repairs.hpp"
#include "report/timelines.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Links and routers listed for one plan. It keeps a page of many schemes to a few megabytes.
constexpr std::size_t kRoom = 100'000;
constexpr std::size_t kRoomOfAFlow = 20;

struct DrawnFlow {
  std::string name;
  RouterId source;
  std::vector<RouterId> receivers;
  std::string summary{};
  std::vector<LinkId> links{};
  std::vector<LinkId> strays{};
  std::vector<RouterId> marked{};
  std::map<LinkId, double> shares{};  ///< What each of `links` carries, if the flow splits.
};

/// Joined by spaces, which is a fraction of the memory of a list of values.
template <class Id>
std::string id_list(std::vector<Id> ids) {
  std::ranges::sort(ids);
  ids.erase(std::ranges::unique(ids).begin(), ids.end());
  std::string text;
  for (const Id id : ids) text.append(text.empty() ? "" : " ").append(std::to_string(index(id)));
  return text;
}

class View {
 public:
  /// `marks` says what it means when a flow marks a router.
  View(std::string_view load_name, const PerRouter<std::size_t>& load, std::string_view marks,
       std::size_t flow_count)
      : view_(Row::record({{"load_name", load_name},
                           {"load", Value::list({load.begin(), load.end()})},
                           {"marks", marks},
                           {"flow_count", flow_count}})) {}

  [[nodiscard]] bool has_room() const { return used_ < kRoom; }
  void add(const DrawnFlow& flow) {
    if (!has_room()) return;
    Row row = Row::record({{"name", flow.name},
                           {"source", index(flow.source)},
                           {"summary", flow.summary},
                           {"receivers", id_list(flow.receivers)},
                           {"links", id_list(flow.links)},
                           {"strays", id_list(flow.strays)},
                           {"marked", id_list(flow.marked)}});
    std::vector<std::string> shares;
    for (const auto& [link, share] : flow.shares) shares.push_back(fmt::format("{:.4g}", share));
    if (!shares.empty()) row.set("shares", join(shares, " "));
    used_ += kRoomOfAFlow;
    for (const Value& list : row.items())
      used_ += static_cast<std::size_t>(std::ranges::count(list.text(), ' '));
    flows_.push(std::move(row));
  }
  Value finish() && {
    view_.set("flows", std::move(flows_));
    return std::move(view_);
  }

 private:
  Row view_;
  Value flows_ = Value::list();
  std::size_t used_ = 0;
};

/// A copy is a stray unless it is on the way to a receiver's first.
DrawnFlow draw_packet(const Plan& plan, const Flow& flow, const Flight& flight) {
  DrawnFlow drawn{flow.group.name, flow.group.source, flow.group.receivers};
  const std::vector<Delivery> deliveries = classify_deliveries(plan.topology(), flow, flight);
  std::vector<bool> useful(flight.copies.size());
  std::size_t longest = 0;
  double copies = 0;
  double strays = 0;
  for (std::size_t at = flight.copies.size(); at-- > 0;) {
    const Copy& copy = flight.copies[at];
    if (deliveries[at] == Delivery::kLeak || deliveries[at] == Delivery::kDuplicate)
      drawn.marked.push_back(copy.router);
    if (copy.link == kNoLink) continue;
    const bool wanted = useful[flight.leader(at)] || deliveries[at] == Delivery::kWanted;
    if (wanted) useful[copy.parent] = true;
    (wanted ? drawn.links : drawn.strays).push_back(copy.link);
    if (wanted && flight.splits()) drawn.shares[copy.link] += flight.share(at);
    copies += flight.share(at);
    if (!wanted) strays += flight.share(at);
    longest = std::max(longest, wire_bits(plan.topology(), copy));
  }
  if (plan.kind == Plan::Kind::kMulticast) {
    drawn.summary =
        fmt::format("{}; {} on links, {:.10g} stray; headers of up to {} bits",
                    counted(drawn.receivers.size(), "receiver"), counted_shares(copies, "copy", "copies"),
                    std::round(100 * strays) / 100, longest);
    return drawn;
  }
  const std::string way = flight.splits()
                              ? fmt::format("split over {}, of which a packet crosses {:.4g} on average",
                                            counted(drawn.shares.size(), "link"), copies)
                              : counted(drawn.links.size(), "link");
  drawn.summary = fmt::format("{}, with a stack of at most {}", way, longest / kLabelBits);
  return drawn;
}

/// Each direction that has a capacity, as "id:utilisation", or nothing if none has.
std::string link_levels(const Plan& plan) {
  if (link_capacities(plan).empty()) return "";
  const auto used = plan.kind == Plan::Kind::kLabels
                        ? measure_labels(plan, {.protection = false}).utilisation
                        : measure_multicast(plan, {.protection = false}).utilisation;
  std::vector<std::string> levels;
  for (const LinkId link : plan.topology().links()) {
    if (!used || !std::isfinite(used->capacity[link])) continue;
    // Rounding must not hide an overload.
    const double level = exceeds(used->of(link), 1) ? std::max(used->of(link), 1.00001) : used->of(link);
    levels.push_back(
        fmt::format("{}:{}", index(link), std::isfinite(level) ? fmt::format("{:.6g}", level) : "Infinity"));
  }
  return join(levels, " ");
}

DrawnFlow draw_light(const LightPlan& plan, const Group& group, const Visits& visits,
                     std::size_t wavelength) {
  DrawnFlow drawn{group.name, group.source, group.receivers};
  const std::vector<LitVisit> lit = shine(plan.topology(), plan.optics, visits, group.receivers);
  double worst_db = 0;
  for (std::size_t at = 1; at < visits.size(); ++at) {
    drawn.links.push_back(visits[at].link);
    if (!lit[at].listens) continue;
    worst_db = std::max(worst_db, lit[at].heard_db);
    if (!within_budget(plan.optics, lit[at].heard_db)) drawn.marked.push_back(visits[at].router);
  }
  drawn.summary = fmt::format("{} on wavelength {}; the worst of {} loses {:.1f} dB, and {} over the budget",
                              counted(drawn.links.size(), "link"), wavelength,
                              counted(group.receivers.size(), "receiver"), worst_db,
                              counted(drawn.marked.size(), "is", "are"));
  return drawn;
}

Value with_wavelengths(Value view, const Topology& topology, const PerLink<std::size_t>& lit) {
  PerLink<double> loads(topology.link_count());
  for (const LinkId link : topology.links()) loads[link] = static_cast<double>(lit[link]);
  add_view_loads(view, topology, "wavelengths in use", loads);
  return view;
}

}  // namespace

void add_view_loads(Value& view, const Topology& topology, std::string_view name,
                    const PerLink<double>& loads) {
  std::vector<std::string> pairs;
  for (const LinkId link : topology.links()) {
    if (loads[link] > 0) pairs.push_back(fmt::format("{}:{:.9g}", index(link), loads[link]));
  }
  view.set("link_load_name", name);
  view.set("link_loads", join(pairs, " "));
}

Value map_view(const Plan& plan) {
  const Topology& topology = plan.topology();
  const bool labels = plan.kind == Plan::Kind::kLabels;
  PerRouter<std::size_t> load =
      labels ? PerRouter<std::size_t>(topology.router_count()) : multicast_state(topology, *plan.tables);
  for (const RouterId router : topology.routers()) {
    if (labels)
      plan.tables->labels.each_table(topology, router, [&](LinkId arrival, const LabelTable& table) {
        if (!plan.parameters.shared_inputs.is_copy(arrival)) load[router] += table.size();
      });
  }
  View view(labels ? "labels" : "entries", load, "leak or duplicate", plan.flow_count);
  Forwarder forwarder(plan);
  const FlowReader read = plan.read_flow;
  Flow flow;
  for (std::size_t position = 0; position < plan.flow_count && view.has_room(); ++position) {
    read(position, flow);
    view.add(draw_packet(plan, flow, forwarder.run(flow)));
  }
  Value shown = std::move(view).finish();
  if (const std::string levels = link_levels(plan); !levels.empty()) shown.set("utilisation", levels);
  if (plan.parameters.protect) shown.set("repairs", repaired_flows(plan));
  return shown;
}

Value map_view(const LightPlan& plan) {
  const LightMeasurement measured = measure_light(plan);
  PerRouter<std::size_t> load(plan.topology().router_count());
  for (const RouterId router : plan.topology().routers()) load[router] = measured.routers[router].visits;
  View view("visits of light", load, "over the budget", plan.flow_count());
  std::vector<std::uint32_t> origins;
  for (const LightTree& tree : plan.trees) {
    if (!view.has_room()) break;
    if (tree.requests.empty()) view.add(draw_light(plan, tree.group, tree.visits, tree.wavelength));
    for (const GroomedRequest& request : tree.requests)
      view.add(draw_light(plan, request.group, footprint(tree, request, origins), tree.wavelength));
  }
  for (const auto& [group, reason] : plan.blocked)
    view.add({group.name, group.source, group.receivers, "blocked: " + reason});
  return with_wavelengths(std::move(view).finish(), plan.topology(), measured.link_wavelengths);
}

Value map_view(const GroomPlan& plan) {
  const Topology& topology = plan.topology();
  const TourMeasurement measured = measure_tours(plan);
  PerRouter<std::size_t> load(topology.router_count());
  for (const RouterId router : topology.routers()) load[router] = measured.routers[router].transmitters;
  View view("transmitters", load, "switched here", plan.demands.size());
  for (std::size_t position = 0; position < plan.demands.size(); ++position) {
    const auto& [demand, rides, reason] = plan.demands[position];
    DrawnFlow drawn{demand_name(position),
                    demand.source,
                    {demand.target},
                    fmt::format("rate {:g} to {}; {}", demand.rate, topology.name(demand.target),
                                rides.empty() ? "blocked: " + reason : counted(rides.size(), "virtual hop"))};
    for (const Ride& ride : rides) {
      std::ranges::copy(ridden_links(plan, ride), std::back_inserter(drawn.links));
      if (ride.from != demand.source) drawn.marked.push_back(ride.from);
    }
    view.add(drawn);
  }
  return with_wavelengths(std::move(view).finish(), topology, measured.link_wavelengths);
}

Value map_view(const Topology& topology, const SignalRun& run) {
  PerRouter<std::size_t> load(topology.router_count());
  std::map<std::tuple<std::size_t, std::string, RouterId>, DrawnFlow>
      flows;  // Shorter names first, so g2 precedes g10.
  for (const signalling::LibRow& row : run.measured.lib) {
    ++load[row.router];
    const auto& [group, source] = row.stream;
    DrawnFlow& flow =
        flows.try_emplace({group.size(), group, source}, DrawnFlow{group, source, {}}).first->second;
    row.downstream == kNoRouter ? flow.receivers.push_back(row.router)
                                : flow.links.push_back(topology.link_between(row.router, row.downstream));
  }
  PerLink<double> labelled(topology.link_count());
  for (const auto& [key, flow] : flows) {
    for (const LinkId link : flow.links) ++labelled[link];
  }
  View view("LIB rows", load, "", flows.size());
  for (auto& [key, flow] : flows) {
    flow.summary =
        fmt::format("{} and {} when the last packet is sent", counted(flow.links.size(), "labelled link"),
                    counted(flow.receivers.size(), "leaf", "leaves"));
    view.add(flow);
  }
  Value shown = std::move(view).finish();
  shown.set("timelines", timelines_of(topology, run));
  add_view_loads(shown, topology, "LSPs", labelled);
  return shown;
}

}  // namespace coppice
