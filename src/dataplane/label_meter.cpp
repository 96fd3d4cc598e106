#include "dataplane/label_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <tuple>
#include <utility>

#include "dataplane/forwarder.hpp"
#include "dataplane/lsps/label_runs.hpp"
#include "dataplane/lsps/route_check.hpp"
#include "dataplane/lsps/route_walk.hpp"
#include "dataplane/shared_inputs.hpp"
#include "dataplane/state.hpp"
#include "dataplane/ttl.hpp"
#include "demand/rates.hpp"
#include "optics/aols.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// What a run of flows adds to a measurement.
struct Part {
  explicit Part(const Topology& topology) {
    sums.link_lsps = PerLink<double>(topology.link_count());
    sums.link_load = PerLink<double>(topology.link_count());
  }
  LabelMeasurement sums;
  std::vector<std::pair<RouterId, Label>> ingress_pushes;
  /// Wavelength, label space and label, for each lookup. Only where wavelengths divide the label spaces.
  std::vector<std::tuple<std::size_t, std::size_t, Label>> lookups;
  /// What the short cut has yet to send down the tables, by the entry at which it starts.
  std::vector<std::pair<std::uint32_t, LabelTraffic>> unsent;
};

/// Each is made when the first LSP that needs it is met.
struct LazyRuns {
  std::once_flag once;
  std::unique_ptr<const LabelRuns> runs;
  std::once_flag chains_once;
  std::unique_ptr<const SwapChains> chains;
};

template <class T>
void keep_distinct(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::ranges::unique(items).begin(), items.end());
}

std::size_t count_distinct(std::vector<Label>& labels) {
  if (labels.empty() || std::ranges::max(labels) > 16 * labels.size()) {
    keep_distinct(labels);
    return labels.size();
  }
  std::vector<std::uint8_t> seen(std::ranges::max(labels) + 1);
  for (const Label label : labels) seen[label] = 1;
  return static_cast<std::size_t>(std::ranges::count(seen, 1));
}

class LspMeter {
 public:
  LspMeter(const Plan& plan, const MeterOptions& options, LazyRuns& runs, Part& part)
      : plan_(plan),
        topology_(plan.topology()),
        each_flow_(options.each_flow),
        short_cuts_(options.short_cuts),
        runs_(runs),
        part_(part),
        forwarder_(plan),
        check_(plan),
        walk_(plan) {}

  void measure(const Flow& flow) {
    for (const Packet& packet : flow.packets()) {
      for (const Branch& branch : packet.branches.items()) {
        packet.branches.each_way(branch, [&](const Branch& way) {
          for (const Label label : packet.branches.push(way))
            part_.ingress_pushes.emplace_back(flow.group.source, label);
        });
      }
    }
    const bool counted =
        short_cuts_ && is_one_packet(flow) && (flow.routes.empty() ? run_anywhere(flow) : walk_route(flow));
    if (!counted) forward(flow);
  }

 private:
  static bool is_one_packet(const Flow& flow) {
    if (flow.wavelength || flow.packets().size() != 1 || flow.copies != 1 || flow.group.receivers.size() != 1)
      return false;
    const Packet& packet = flow.packets().front();
    return packet.kind == HeaderKind::kNone && !packet.label && packet.branches.items().size() == 1;
  }

  // Each of these two is false, with nothing counted, unless the packet simply arrives.
  bool walk_route(const Flow& flow) {
    if (flow.routes.size() != 1) return false;
    std::call_once(runs_.chains_once, [&] { runs_.chains = std::make_unique<SwapChains>(plan_); });
    if (!walk_.follow(flow, *runs_.chains)) return false;
    LabelMeasurement& sums = part_.sums;
    const auto links = static_cast<double>(walk_.links.size());
    sums.link_copies += links;
    sums.depth_sum += static_cast<double>(walk_.counts.depth_sum);
    sums.lookups += static_cast<double>(walk_.counts.lookups);
    sums.max_depth = std::max(sums.max_depth, walk_.counts.deepest);
    sums.longest_tunnel = std::max(sums.longest_tunnel, walk_.counts.tunnel);
    const double rate = flow.group.rate;
    for (const LinkId link : walk_.links) {
      sums.link_lsps[link] += 1;
      sums.link_load[link] += rate;
    }
    if (each_flow_) sums.flows.push_back(flow_row(flow, links, walk_.counts.deepest));
    return true;
  }

  bool run_anywhere(const Flow& flow) {
    if (plan_.tables->labels.space() != LabelSpace::kPlatform) return false;
    const Packet& packet = flow.packets().front();
    std::call_once(runs_.once,
                   [&] { runs_.runs = std::make_unique<LabelRuns>(topology_, plan_.tables->labels); });
    const Branch& branch = packet.branches.items().front();
    const LabelRun run = runs_.runs->of(flow.group.source, packet.branches, branch);
    if (run.end != flow.group.receivers.front() || (!run.delivers && !plan_.parameters.php.value_or(false)))
      return false;

    LabelMeasurement& sums = part_.sums;
    sums.link_copies += run.links;
    sums.depth_sum += run.depth_sum;
    sums.lookups += run.links - (run.delivers ? 0 : 1);
    sums.max_depth = std::max<std::size_t>(sums.max_depth, run.deepest);
    sums.longest_tunnel = std::max<std::size_t>(sums.longest_tunnel, run.tunnel);
    const double rate = flow.group.rate;
    runs_.runs->each_use(
        packet.branches, branch,
        [&](LinkId link, double share) {
          sums.link_lsps[link] += share;
          sums.link_load[link] += share * rate;
        },
        [&](std::uint32_t entry, double share) {
          part_.unsent.emplace_back(entry, LabelTraffic{share, share * rate});
        });
    if (each_flow_) sums.flows.push_back(flow_row(flow, run.links, run.deepest));
    return true;
  }

  void forward(const Flow& flow) {
    const Flight& flight = forwarder_.run(flow);
    LabelMeasurement& sums = part_.sums;
    if (!flight.faults.empty()) {
      add_faults(topology_, flow.group.name, flight, sums.failures);
    } else if (const std::string problem = check_.problem(flow, flight); !problem.empty()) {
      sums.failures.add(fmt::format("flow {}: {}", quote(flow.group.name), problem));
    }
    if (const auto expiry = find_expiry(*plan_.tables, flow, flight)) {
      sums.expired_receivers += expiry->receivers.size();
      sums.broken_limits.add(expiry->problem);
    }
    double links = 0;
    std::size_t deepest = 0;
    for (std::size_t at = 0; at < flight.copies.size(); ++at) {
      const Copy& copy = flight.copies[at];
      if (copy.link == kNoLink) continue;
      const double share = flight.share(at);
      links += share;
      deepest = std::max<std::size_t>(deepest, copy.depth);
      sums.depth_sum += share * copy.depth;
      sums.lookups += copy.depth > 0 ? share : 0;
      sums.link_lsps[copy.link] += share;
      sums.link_load[copy.link] += share * flow.group.rate;
      if (flow.wavelength && copy.depth > 0) {
        const bool per_link = plan_.tables->labels.space() == LabelSpace::kInterface;
        part_.lookups.emplace_back(
            *flow.wavelength,
            per_link ? index(plan_.parameters.shared_inputs.of(copy.link)) : index(copy.router),
            copy.top_label);
      }
    }
    sums.link_copies += links;
    sums.max_depth = std::max(sums.max_depth, deepest);
    if (deepest > 1) sums.longest_tunnel = std::max(sums.longest_tunnel, longest_tunnel(flight));
    if (each_flow_) sums.flows.push_back(flow_row(flow, links, deepest));
  }

  /// A tunnel is a run of links on which the bottom label is covered, and the next, which shows it again.
  std::size_t longest_tunnel(const Flight& flight) {
    covered_.clear();
    for (const Copy& copy : flight.copies) {
      covered_.push_back(copy.depth > 1 ? covered_[copy.parent] + 1 : 0);
      std::size_t& longest = covered_[flight.leader(covered_.size() - 1)];
      longest = std::max(longest, covered_.back());
    }
    return std::ranges::max(covered_) + 1;
  }

  [[nodiscard]] Row flow_row(const Flow& flow, double links, std::size_t deepest) const {
    Value targets = Value::list();
    Value paths = Value::list();
    for (const std::vector<RouterId>& route : flow.routes) {
      std::vector<std::string> names;
      names.reserve(route.size());
      for (const RouterId router : route) names.push_back(topology_.name(router));
      if (!names.empty()) targets.push(names.back());
      paths.push(join(names, ">"));
    }
    if (flow.routes.empty()) {
      for (const RouterId receiver : flow.group.receivers) targets.push(topology_.name(receiver));
    }
    return Row::record({{"flow", flow.group.name},
                        {"source", topology_.name(flow.group.source)},
                        {"target", targets.to_string()},
                        {"rate", flow.group.rate},
                        {"links", amount(links)},
                        {"max_depth", deepest},
                        {"wavelength", flow.wavelength},
                        {"path", flow.routes.empty() ? Value() : Value(paths.to_string())},
                        {"blocked", false},
                        {"reason", Value()}});
  }

  const Plan& plan_;
  const Topology& topology_;
  bool each_flow_;
  bool short_cuts_;
  LazyRuns& runs_;
  Part& part_;
  Forwarder forwarder_;
  RouteCheck check_;
  RouteWalk walk_;
  std::vector<std::size_t> covered_;  ///< For each copy, the links of that run so far.
};

void merge(Part& part, Part& whole) {
  for (const LinkId link : IdRange<LinkId>{whole.sums.link_lsps.size()}) {
    whole.sums.link_lsps[link] += part.sums.link_lsps[link];
    whole.sums.link_load[link] += part.sums.link_load[link];
  }
  whole.sums.link_copies += part.sums.link_copies;
  whole.sums.lookups += part.sums.lookups;
  whole.sums.depth_sum += part.sums.depth_sum;
  whole.sums.max_depth = std::max(whole.sums.max_depth, part.sums.max_depth);
  whole.sums.longest_tunnel = std::max(whole.sums.longest_tunnel, part.sums.longest_tunnel);
  whole.sums.expired_receivers += part.sums.expired_receivers;
  whole.sums.failures.add(part.sums.failures);
  whole.sums.broken_limits.add(part.sums.broken_limits);
  std::ranges::move(part.sums.flows, std::back_inserter(whole.sums.flows));
  std::ranges::copy(part.ingress_pushes, std::back_inserter(whole.ingress_pushes));
  std::ranges::copy(part.lookups, std::back_inserter(whole.lookups));
}

void count_tables(const Plan& plan, Part& whole) {
  const Topology& topology = plan.topology();
  LabelMeasurement& sums = whole.sums;
  sums.labels = sums.pushed = PerRouter<std::size_t>(topology.router_count());
  PerRouter<std::vector<Label>> pushes(topology.router_count());
  for (const auto& [router, label] : whole.ingress_pushes) pushes[router].push_back(label);
  for (const RouterId router : topology.routers()) {
    std::vector<Label> labels = std::move(pushes[router]);
    plan.tables->labels.each_table(topology, router, [&](LinkId arrival, const LabelTable& table) {
      if (plan.parameters.shared_inputs.is_copy(arrival)) return;
      sums.labels[router] += table.size();
      sums.largest_space = std::max(sums.largest_space, table.size());
      for (std::size_t i = 0; i < table.size(); ++i) {
        const Entry entry = table.entry_at(i);
        for (const Branch& branch : entry.branches) {
          entry.store->each_way(branch, [&](const Branch& way) {
            std::ranges::copy(entry.push(way), std::back_inserter(labels));
          });
        }
      }
    });
    sums.pushed[router] = count_distinct(labels);
  }
  if (whole.lookups.empty()) return;
  keep_distinct(whole.lookups);
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> sizes;
  sums.largest_space = 0;
  for (const auto& [wavelength, space, label] : whole.lookups)
    sums.largest_space = std::max(sums.largest_space, ++sizes[{wavelength, space}]);
}

void check_limits(const Plan& plan, LabelMeasurement& sums) {
  const Topology& topology = plan.topology();
  const PlanParameters& limits = plan.parameters;
  check_field_widths(topology, *plan.tables, sums.broken_limits);
  if (sums.max_depth > limits.max_depth.value_or(SIZE_MAX)) {
    sums.broken_limits.add(
        fmt::format("a stack is {} labels deep, over the limit of {}", sums.max_depth, *limits.max_depth));
  }
  if (sums.longest_tunnel > limits.max_tunnel.value_or(SIZE_MAX)) {
    sums.broken_limits.add(fmt::format("a tunnel is {} links long, over the limit of {}", sums.longest_tunnel,
                                       *limits.max_tunnel));
  }
  if (aols_label_bits(sums.largest_space) > limits.label_bits.value_or(SIZE_MAX)) {
    sums.broken_limits.add(fmt::format("a label space holds {} labels, too many for {} bits",
                                       sums.largest_space, *limits.label_bits));
  }
  for (const LinkId link : topology.links()) {
    const auto limit = limits.capacities.of(topology, link);
    if (!limit || !is_overloaded(*limit, sums.link_load[link])) continue;
    sums.broken_limits.add(fmt::format("the link from {} to {} carries {}, over its capacity of {}",
                                       quote(topology.name(topology.tail(link))),
                                       quote(topology.name(topology.head(link))), sums.link_load[link],
                                       *limit));
  }
}

}  // namespace

Row LabelMeasurement::figures(const PayloadMix& mix) const {
  const std::size_t total = std::accumulate(labels.begin(), labels.end(), std::size_t{0});
  const std::size_t bits = aols_label_bits(largest_space);
  const std::size_t depth = std::max<std::size_t>(max_depth, 1);
  const std::size_t header = aols_header_bits(depth, bits, false);
  return Row::record({{"labels_total", total},
                      {"labels_max", std::ranges::max(labels)},
                      {"max_depth", max_depth},
                      {"mean_depth", link_copies == 0 ? 0 : depth_sum / link_copies},
                      {"link_copies", amount(link_copies)},
                      {"peak_link_load", link_load.empty() ? 0 : std::ranges::max(link_load)},
                      {"correlators", total},
                      {"delay_lines_in", total},
                      {"delay_lines_out", std::accumulate(pushed.begin(), pushed.end(), std::size_t{0})},
                      {"largest_space", largest_space},
                      {"label_bits", bits},
                      {"header_bits", header},
                      {"header_bits_cos_per_label", aols_header_bits(depth, bits, true)},
                      {"overhead_per_packet", mix.overhead_per_packet(header)},
                      {"overhead_of_bytes", mix.overhead_of_bytes(header)},
                      {"fits", broken_limits.empty()}});
}

LabelMeasurement measure_labels(const Plan& plan, const MeterOptions& options) {
  Part whole(plan.topology());
  LazyRuns lazy;
  std::vector<LabelTraffic> unsent;
  const auto measure_piece = [&](std::size_t first, std::size_t last) {
    auto part = std::make_shared<Part>(plan.topology());
    LspMeter meter(plan, options, lazy, *part);
    const FlowReader read = plan.read_flow;
    Flow flow;
    for (std::size_t position = first; position < last; ++position) {
      read(position, flow);
      meter.measure(flow);
    }
    keep_distinct(part->lookups);
    return [part, &whole, &lazy, &unsent] {
      merge(*part, whole);
      if (!part->unsent.empty()) unsent.resize(lazy.runs->entry_count());
      for (const auto& [entry, traffic] : part->unsent) {
        unsent[entry].lsps += traffic.lsps;
        unsent[entry].load += traffic.load;
      }
    };
  };
  parallel_pieces(plan.flow_count, measure_piece, options.intact_progress(plan));
  if (!unsent.empty()) lazy.runs->spread(std::move(unsent), whole.sums.link_lsps, whole.sums.link_load);
  join_shared_inputs(plan, whole.sums);
  count_tables(plan, whole);
  check_limits(plan, whole.sums);
  whole.sums.utilisation = measure_utilisation(plan.topology(), link_capacities(plan), whole.sums.link_load);
  whole.sums.protection = options.measure_protection(plan, whole.sums.failures);
  return std::move(whole.sums);
}

}  // namespace coppice
