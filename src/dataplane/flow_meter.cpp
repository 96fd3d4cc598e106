#include "dataplane/flow_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <type_traits>
#include <utility>

#include "dataplane/forwarder.hpp"
#include "dataplane/short_cuts/floods.hpp"
#include "dataplane/short_cuts/ideal_labels.hpp"
#include "dataplane/ttl.hpp"
#include "network/tree.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Fewer copies than this are as soon forwarded one by one.
constexpr std::size_t kLeastFlood = 1000;

/// Measures flows one after another, on one thread.
class FlowMeter {
 public:
  FlowMeter(const Plan& plan, const MeterOptions& options, PlanMemo& memo, MulticastMeasurement& sum)
      : plan_(plan),
        topology_(plan.topology()),
        options_(options),
        max_stretch_(plan.parameters.limits.max_stretch),
        max_header_(plan.parameters.limits.max_header.value_or(SIZE_MAX)),
        sum_(sum),
        forwarder_(plan),
        flood_(plan),
        ideal_labels_(plan, memo.roots),
        ideal_bits_(plan, memo.sources),
        waste_(topology_, memo.roots),
        status_(topology_.router_count()),
        links_(topology_.link_count()) {
    for (const LinkId link : topology_.links())
      links_[link] = {static_cast<double>(topology_.cost(link)), topology_.metric(link)};
  }

  /// After the last flow.
  void finish() {
    for (const LinkId link : topology_.links()) {
      sum_.link_copies[link] = links_[link].copies;
      sum_.link_load[link] = links_[link].load;
    }
  }

  void measure(const Flow& flow) {
    const Group& group = flow.group;
    const auto paths = plan_.routes->from(group.source);
    Traffic traffic;
    const std::size_t reachable = count_yardsticks(group, *paths, traffic);
    const bool is_ideal = options_.short_cuts && count_if_ideal(flow, *paths, reachable, traffic);
    const Flight* const flight = is_ideal ? nullptr : send(flow, *paths, reachable, traffic);
    check_headers(flow, flight, traffic);
    traffic.link_load = group.rate * traffic.link_copies;
    traffic.ideal_load = group.rate * static_cast<double>(traffic.ideal_copies);
    traffic.header_load = group.rate * traffic.header_bits;
    sum_.traffic.add(traffic);
    if (!flow.scheme.empty()) ++sum_.flows_by_scheme[flow.scheme];
    if (options_.flow_traffic) sum_.flow_traffic.push_back(traffic);
    if (!options_.each_flow) return;
    Row row = Row::record({{"flow", group.name},
                           {"source", topology_.name(group.source)},
                           {"receivers", group.receivers.size()},
                           {"rate", group.rate},
                           {"packets", flow.packets().size()}});
    if (!flow.scheme.empty()) row.set("scheme", flow.scheme);
    row.merge(traffic.figures(sum_.payload_bytes));
    row.merge(traffic.breakdown());
    sum_.flows.push_back(std::move(row));
  }

 private:
  // Wider than a byte, which the compiler must assume could be part of anything.
  enum class Status : std::uint16_t { kStranger, kWaiting, kServed };  // NOLINT(performance-enum-size)
  struct LinkTally {
    double cost = 0;
    double metric = 0;
    double copies = 0;
    double load = 0;
  };

  /// Null for a flood, which is counted with no flight.
  const Flight* send(const Flow& flow, const PathTree& paths, std::size_t reachable, Traffic& traffic) {
    for (const RouterId receiver : flow.group.receivers) status_[receiver] = Status::kWaiting;
    const Flight* flight = options_.short_cuts && flood_.may_follow(flow)
                               ? forwarder_.try_run(flow, std::max(kLeastFlood, topology_.link_count()))
                               : &forwarder_.run(flow);
    if (flight == nullptr &&
        !(flood_.follow(flow, forwarder_) && count_flood(flow.group, paths, reachable, traffic)))
      flight = &forwarder_.run(flow);
    if (flight != nullptr) count_flight(flow, *flight, paths, traffic);
    return flight;
  }

  /// False, with nothing counted, unless a short cut shows that the packet rides just the yardstick's tree.
  bool count_if_ideal(const Flow& flow, const PathTree& paths, std::size_t reachable, Traffic& traffic) {
    const bool labelled = ideal_labels_.may_follow(flow);
    if (reachable == 0) return false;
    if (!labelled && !(ideal_bits_.may_follow(flow) && ideal_bits_.rides(flow, paths, forwarder_)))
      return false;
    const std::span<const std::uint32_t> ranks = ideal_.marked_ranks();
    if (labelled && !ideal_labels_.rides(flow, paths, ranks)) return false;

    const double rate = flow.group.rate;
    double metric = 0;
    for (const std::uint32_t rank : ranks) {
      LinkTally& link = links_[paths.steps[rank].link];
      metric += link.metric;
      link.copies += 1;
      link.load += rate;
    }
    traffic.tree_metric = metric;
    traffic.link_copies = traffic.causes.useful = static_cast<double>(ranks.size());
    traffic.header_max = labelled ? kLabelBits : flow.packets().front().header.size();
    traffic.header_bits = static_cast<double>(ranks.size() * traffic.header_max);
    traffic.reached = reachable;
    traffic.unreachable = flow.group.receivers.size() - reachable;
    traffic.member_entries = reachable + 1;
    traffic.stretch_sum = static_cast<double>(reachable);
    traffic.max_stretch = 1;
    return true;
  }

  void count_flight(const Flow& flow, const Flight& flight, const PathTree& paths, Traffic& traffic) {
    const Group& group = flow.group;
    if (!flight.faults.empty()) add_faults(topology_, group.name, flight, sum_.failures);
    if (flight.splits()) {
      count_copies<true>(group, flight, traffic);
    } else {
      count_copies<false>(group, flight, traffic);
    }
    const std::size_t firsts = flight.splits() || flow.copies > 1
                                   ? count_shared_deliveries(flow, flight, paths, traffic)
                                   : count_deliveries(flight, paths, traffic);
    count_misses(group, flight, paths, traffic);
    traffic.causes = waste_.count(flight, flow.packets().size(), {firsts_.begin(), firsts});
  }

  /// False, with nothing counted, if a receiver is missed: it takes a flight to say why.
  bool count_flood(const Group& group, const PathTree& paths, std::size_t reachable, Traffic& traffic) {
    if (!flood_.is_storm() && flood_.firsts().size() < reachable) return false;
    traffic.leaked = flood_.source_delivers() ? 1 : 0;
    for (const LinkId link : topology_.links()) {
      const Flood::OnLink& on = flood_.on(link);
      if (on.copies == 0) continue;
      const auto copies = static_cast<double>(on.copies);
      traffic.link_copies += copies;
      traffic.header_bits += copies * on.bits;
      traffic.header_max = std::max<std::size_t>(traffic.header_max, on.bits);
      traffic.tree_metric += copies * links_[link].metric;
      links_[link].copies += copies;
      links_[link].load += copies * group.rate;
      if (on.delivers)
        (status_[topology_.head(link)] == Status::kStranger ? traffic.leaked : traffic.duplicates) +=
            on.arrived;
    }
    for (const Flood::First& first : flood_.firsts()) {
      const double stretch = paths.at(first.router).stretch(first.cost, first.hops);
      traffic.stretch_sum += stretch;
      traffic.max_stretch = std::max(traffic.max_stretch, stretch);
    }
    for (const RouterId receiver : group.receivers) status_[receiver] = Status::kStranger;
    traffic.reached = flood_.firsts().size();
    traffic.duplicates -= traffic.reached;
    traffic.member_entries = traffic.reached + 1;
    traffic.unreachable = group.receivers.size() - reachable;
    traffic.loops = flood_.loops();
    traffic.storms = flood_.is_storm() ? 1 : 0;
    traffic.causes = flood_.causes();
    return true;
  }

  // These three keep their sums in locals: through a reference, each would be read and written in memory
  // every time.
  /// Returns the number of receivers that have a path.
  std::size_t count_yardsticks(const Group& group, const PathTree& paths, Traffic& traffic) {
    std::size_t reachable = 0;
    std::size_t hops = 0;
    std::size_t edges = 0;
    for (const RouterId receiver : group.receivers) {
      if (!paths.reaches(receiver)) continue;
      ++reachable;
      hops += paths.at(receiver).hops;
      edges += topology_.forwards(receiver) ? 0U : 1U;
    }
    traffic.ideal_copies = ideal_.mark(paths, group.receivers);
    traffic.ideal_state = traffic.ideal_copies - edges;
    traffic.unicast_copies = hops;
    return reachable;
  }

  template <bool kSplits>
  void count_copies(const Group& group, const Flight& flight, Traffic& traffic) {
    using Count = std::conditional_t<kSplits, double, std::size_t>;
    double* const costs = costs_.room(flight.copies.size());
    const double rate = group.rate;
    std::size_t at = 0;
    Count copies = 0;
    Count bits = 0;
    std::size_t longest = 0;
    std::size_t loops = 0;
    Count unicast = 0;
    double metric = 0;
    for (const Copy& copy : flight.copies) {
      if (copy.link == kNoLink) {
        costs[at++] = 0;
        continue;
      }
      const std::size_t own_bits = wire_bits(topology_, copy);
      LinkTally& link = links_[copy.link];
      costs[at] = costs[copy.parent] + link.cost;
      Count share = 1;
      if constexpr (kSplits) {
        share = flight.share(at);
        costs[flight.leader(at)] = std::max(costs[flight.leader(at)], costs[at]);
      }
      ++at;
      copies += share;
      bits += share * static_cast<Count>(own_bits);
      longest = std::max(longest, own_bits);
      loops += copy.looped ? 1U : 0U;
      unicast += copy.unicast ? share : 0;
      metric += static_cast<double>(share) * link.metric;
      link.copies += static_cast<double>(share);
      link.load += static_cast<double>(share) * rate;
    }
    traffic.link_copies = static_cast<double>(copies);
    traffic.header_bits = static_cast<double>(bits);
    traffic.header_max = longest;
    traffic.loops = loops;
    traffic.unicast_entries = static_cast<double>(unicast);
    traffic.tree_metric = metric;
    traffic.storms = flight.storms;
  }

  /// Returns the number of `firsts_`.
  std::size_t count_deliveries(const Flight& flight, const PathTree& paths, Traffic& traffic) {
    const double* const costs = costs_.begin();
    std::uint32_t* const firsts = firsts_.room(flight.deliveries.size());
    std::size_t reached = 0;
    double stretch_sum = 0;
    double max_stretch = 0;
    for (const std::uint32_t at : flight.deliveries) {
      const Copy& copy = flight.copies[at];
      if (status_[copy.router] != Status::kWaiting) {
        ++(status_[copy.router] == Status::kStranger ? traffic.leaked : traffic.duplicates);
        continue;
      }
      status_[copy.router] = Status::kServed;
      const double stretch = paths.at(copy.router).stretch(costs[at], copy.hops);
      firsts[reached++] = at;
      stretch_sum += stretch;
      max_stretch = std::max(max_stretch, stretch);
    }
    traffic.reached = reached;
    traffic.stretch_sum = stretch_sum;
    traffic.max_stretch = max_stretch;
    return reached;
  }

  /// Likewise, where a receiver's packet may come in parts, or should come more than once.
  std::size_t count_shared_deliveries(const Flow& flow, const Flight& flight, const PathTree& paths,
                                      Traffic& traffic) {
    const auto due = static_cast<double>(flow.copies);
    struct Received {
      double share = 0;
      double stretch = 0;
    };
    std::map<RouterId, Received> received;
    std::uint32_t* const firsts = firsts_.room(flight.deliveries.size());
    std::size_t count = 0;
    for (const std::uint32_t at : flight.deliveries) {
      const Copy& copy = flight.copies[at];
      Received& so_far = received[copy.router];
      const double before = std::exchange(so_far.share, so_far.share + flight.carried(at));
      const bool is_wanted = before < due - kShareTolerance || so_far.share <= due + kShareTolerance;
      if (status_[copy.router] == Status::kStranger || !is_wanted) continue;
      firsts[count++] = at;
      so_far.stretch = std::max(so_far.stretch, paths.at(copy.router).stretch(costs_.begin()[at], copy.hops));
    }
    for (const auto& [router, got] : received) {
      const auto packets = static_cast<std::size_t>(std::max(1.0, std::ceil(got.share - kShareTolerance)));
      if (status_[router] == Status::kStranger) {
        traffic.leaked += packets;
        continue;
      }
      status_[router] = Status::kServed;
      if (got.share < due - kShareTolerance) {
        if (traffic.missed++ == 0) {
          sum_.failures.add(
              fmt::format("flow {}: receiver {} gets only {:.6g} of its {}", quote(flow.group.name),
                          quote(topology_.name(router)), got.share,
                          flow.copies == 1 ? "packets" : fmt::format("{} copies", flow.copies)));
        }
        continue;
      }
      ++traffic.reached;
      traffic.duplicates += packets - flow.copies;
      traffic.stretch_sum += got.stretch;
      traffic.max_stretch = std::max(traffic.max_stretch, got.stretch);
    }
    return count;
  }

  void count_misses(const Group& group, const Flight& flight, const PathTree& paths, Traffic& traffic) {
    traffic.member_entries = traffic.reached + (traffic.link_copies > 0 ? 1 : 0);
    for (const RouterId receiver : group.receivers) {
      if (std::exchange(status_[receiver], Status::kStranger) == Status::kServed) continue;
      if (!paths.reaches(receiver)) {
        ++traffic.unreachable;
      } else if (flight.storms == 0 && traffic.missed++ == 0) {
        sum_.failures.add(explain_miss(group, flight, paths, receiver));
      }
    }
  }

  [[nodiscard]] std::string explain_miss(const Group& group, const Flight& flight, const PathTree& paths,
                                         RouterId receiver) const {
    PerRouter<const Copy*> arrived(topology_.router_count());
    for (const Copy& copy : flight.copies) arrived[copy.router] = &copy;
    const PathTree::Step* last = &paths.at(receiver);
    while (last->hops > 0 && arrived[last->router] == nullptr) last = &paths.steps[last->parent];
    const Copy* copy = arrived[last->router];
    const bool refused = copy != nullptr && copy->drop == Copy::Drop::kRefused;
    return fmt::format(
        "flow {}: receiver {} is missed; on its shortest path the packet gets as far as router {}{}",
        quote(group.name), quote(topology_.name(receiver)), quote(topology_.name(last->router)),
        refused ? fmt::format(", which {}", traits(copy->kind).refusing_router) : "");
  }

  /// A short cut has no flight, and never goes so far as to expire.
  void check_headers(const Flow& flow, const Flight* flight, Traffic& traffic) {
    for (const Packet& packet : flow.packets()) {
      sum_.standard = sum_.standard && is_standard(packet.kind, packet.header.view());
      sum_.deployed = sum_.deployed && sum_.standard && traits(packet.kind).deployed;
    }
    if (const auto expiry = flight != nullptr ? find_expiry(*plan_.tables, flow, *flight) : std::nullopt) {
      traffic.expired_flows = 1;
      traffic.expired_receivers = expiry->receivers.size();
      sum_.broken_limits.add(expiry->problem);
    }
    if (!keeps_stretch(traffic.max_stretch, max_stretch_)) {
      sum_.broken_limits.add(
          fmt::format("flow {} has a path {:.3g} times its shortest, over the limit of {:g}",
                      quote(flow.group.name), traffic.max_stretch, max_stretch_.value_or(0)));
    }
    if (traffic.header_max > max_header_) {
      sum_.broken_limits.add(fmt::format("flow {} has a header of {} bits, over the limit of {}",
                                         quote(flow.group.name), traffic.header_max, max_header_));
    }
  }

  const Plan& plan_;
  const Topology& topology_;
  const MeterOptions& options_;
  std::optional<double> max_stretch_;
  std::size_t max_header_;
  MulticastMeasurement& sum_;
  Forwarder forwarder_;
  Flood flood_;
  IdealLabels ideal_labels_;
  IdealBits ideal_bits_;
  WasteMeter waste_;
  Tree ideal_;
  PerRouter<Status> status_;
  PerLink<LinkTally> links_;
  Buffer<double> costs_;          ///< Of each copy's path.
  Buffer<std::uint32_t> firsts_;  ///< The copy that first reached each receiver.
};

}  // namespace

MulticastMeasurement blank_measurement(const Plan& plan) {
  MulticastMeasurement blank;
  blank.payload_bytes = plan.parameters.payload_bytes.value_or(kDefaultPayloadBytes);
  blank.link_copies = PerLink<double>(plan.topology().link_count());
  blank.link_load = PerLink<double>(plan.topology().link_count());
  return blank;
}

std::shared_ptr<MulticastMeasurement> measure_flows(const Plan& plan, const MeterOptions& options,
                                                    PlanMemo& memo, std::size_t first, std::size_t last) {
  auto part = std::make_shared<MulticastMeasurement>(blank_measurement(plan));
  FlowMeter meter(plan, options, memo, *part);
  const FlowReader read = plan.read_flow;
  Flow flow;
  for (std::size_t position = first; position < last; ++position) {
    read(position, flow);
    meter.measure(flow);
  }
  meter.finish();
  return part;
}

}  // namespace coppice
