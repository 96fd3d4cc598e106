#include "dataplane/optical/light_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "dataplane/optical/bursts.hpp"
#include "dataplane/optical/light.hpp"
#include "dataplane/optical/spectrum.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Sums over flows, of what one flow's light does.
struct Totals {
  double flows = 0;
  double worst_loss_db = 0;
  double links = 0;
  double distance_km = 0;
  double hops = 0;
  double amplifiers = 0;
  double arriving_power = 0;
  std::size_t receivers = 0;
  std::size_t over_budget = 0;
  std::size_t beyond_amplifiers = 0;
  std::size_t unreachable = 0;
  std::size_t missed = 0;

  void operator+=(const Totals& more) {
    flows += more.flows;
    worst_loss_db += more.worst_loss_db;
    links += more.links;
    distance_km += more.distance_km;
    hops += more.hops;
    amplifiers += more.amplifiers;
    arriving_power += more.arriving_power;
    receivers += more.receivers;
    over_budget += more.over_budget;
    beyond_amplifiers += more.beyond_amplifiers;
    unreachable += more.unreachable;
    missed += more.missed;
  }

  [[nodiscard]] Row figures() const {
    return Row::record({{"worst_loss_db", worst_loss_db / flows},
                        {"tree_links", links / flows},
                        {"distance_km", distance_km / flows},
                        {"hops", hops / flows},
                        {"amplifiers", amplifiers / flows},
                        {"arriving_power", arriving_power / flows},
                        {"receivers", receivers},
                        {"over_budget", over_budget},
                        {"beyond_amplifiers", beyond_amplifiers},
                        {"unreachable", unreachable},
                        {"missed", missed}});
  }
};

class LightMeter {
 public:
  LightMeter(const LightPlan& plan, bool each_flow)
      : plan_(plan),
        topology_(plan.topology()),
        each_flow_(each_flow),
        spectrum_(topology_, plan.wavelengths, measured_.failures) {
    measured_.routers = PerRouter<RouterLight>(topology_.router_count());
    measured_.link_load = PerLink<double>(topology_.link_count());
  }

  LightMeasurement run() && {
    for (const LightTree& tree : plan_.trees) {
      check_tree(tree);
      if (tree.requests.empty()) {
        measure_flow(tree, tree.group, tree.visits);
        continue;
      }
      run_bursts(plan_, tree, measured_.failures);
      std::vector<std::uint32_t> origins;
      for (const GroomedRequest& request : tree.requests)
        measure_flow(tree, request.group, footprint(tree, request, origins));
    }
    for (const auto& [group, reason] : plan_.blocked) {
      if (!each_flow_) break;
      measured_.flows.push_back(Row::record({{"flow", group.name},
                                             {"source", topology_.name(group.source)},
                                             {"blocked", true},
                                             {"reason", reason}}));
    }
    measured_.figures = totals_.figures();
    measured_.figures.merge(Row::record({{"wavelengths", spectrum_.wavelengths_used()},
                                         {"blocked", plan_.blocked.size()},
                                         {"trees", plan_.trees.size()},
                                         {"node_parts", plan_.optics.node.parts()}}));
    measured_.link_wavelengths = spectrum_.lit();
    return std::move(measured_);
  }

 private:
  void check_tree(const LightTree& tree) {
    const std::string user = "tree " + quote(tree.group.name);
    const NodeModel& node = plan_.optics.node;
    if (!tree.requests.empty() && node.type != NodeType::k2Stcg)
      measured_.failures.add(fmt::format("{}: a {} node cannot groom requests", user, node.name()));
    std::vector<std::size_t> outputs(tree.visits.size());
    for (std::size_t at = 1; at < tree.visits.size(); ++at) {
      spectrum_.light(tree.visits[at].link, tree.wavelength, user);
      ++outputs[tree.visits[at].parent];
    }
    for (std::size_t at = 0; at < tree.visits.size(); ++at) {
      const RouterId router = tree.visits[at].router;
      ++measured_.routers[router].visits;
      if (at > 0 && outputs[at] > 0 && topology_.is_overloaded(router)) {
        measured_.failures.add(fmt::format("{}: router {} is overloaded, and may not pass light on", user,
                                           quote(topology_.name(router))));
      }
      if (outputs[at] > 1) ++measured_.routers[router].splits;
      if (outputs[at] <= node.most_outputs()) continue;
      measured_.failures.add(fmt::format("{}: router {} splits the light {} ways, but a {} node has {}", user,
                                         quote(topology_.name(router)), outputs[at], node.name(),
                                         counted(node.most_outputs(), "output")));
    }
  }

  void take_tap(const LightTree& tree, RouterId router) {
    const auto [held, fresh] = taps_.try_emplace({router, tree.wavelength}, &tree);
    if (fresh) return;
    measured_.failures.add(
        fmt::format("tree {}: router {} has one tap for wavelength {}, and tree {} already drops there",
                    quote(tree.group.name), quote(topology_.name(router)), tree.wavelength,
                    quote(held->second->group.name)));
  }

  void count_unlit(const Group& group, const Visits& visits, Totals& flow) {
    PerRouter<bool> lit(topology_.router_count());
    for (const Visit& visit : visits) lit[visit.router] = true;
    for (const RouterId receiver : group.receivers) {
      if (lit[receiver]) continue;
      if (!plan_.routes->from(group.source)->reaches(receiver)) {
        ++flow.unreachable;
        continue;
      }
      ++flow.missed;
      measured_.failures.add(fmt::format("flow {}: no light reaches router {}", quote(group.name),
                                         quote(topology_.name(receiver))));
    }
  }

  void measure_flow(const LightTree& tree, const Group& group, const Visits& visits) {
    const std::vector<LitVisit> lit = shine(topology_, plan_.optics, visits, group.receivers);
    Totals flow;
    Row heard = Row::record();
    Row path_km = Row::record();
    for (std::size_t at = 1; at < visits.size(); ++at) {
      measured_.link_load[visits[at].link] += group.rate;
      flow.arriving_power += std::pow(10, -lit[at].input_db / 10);
      if (lit[at].amplifier) {
        ++flow.amplifiers;
        ++measured_.routers[visits[at].router].amplifiers;
      }
      if (!lit[at].listens) continue;
      if (plan_.optics.node.shares_tap()) take_tap(tree, visits[at].router);
      ++flow.receivers;
      flow.worst_loss_db = std::max(flow.worst_loss_db, lit[at].heard_db);
      flow.distance_km += lit[at].km;
      flow.hops += static_cast<double>(lit[at].hops);
      if (!within_budget(plan_.optics, lit[at].heard_db)) ++flow.over_budget;
      if (!within_budget(plan_.optics, lit[at].amplified_db)) ++flow.beyond_amplifiers;
      if (!each_flow_) continue;
      heard.set(topology_.name(visits[at].router), lit[at].heard_db);
      path_km.set(topology_.name(visits[at].router), lit[at].km);
    }
    if (flow.receivers > 0) {
      flow.flows = 1;
      flow.links = static_cast<double>(visits.size() - 1);
      flow.arriving_power /= flow.links;
      flow.distance_km /= static_cast<double>(flow.receivers);
      flow.hops /= static_cast<double>(flow.receivers);
    } else {
      flow = {};
    }
    count_unlit(group, visits, flow);
    totals_ += flow;
    if (!each_flow_) return;
    Row row = Row::record({{"flow", group.name},
                           {"source", topology_.name(group.source)},
                           {"blocked", false},
                           {"tree", tree.group.name},
                           {"wavelength", tree.wavelength}});
    row.merge(flow.figures());
    row.set("loss_db", heard);
    row.set("path_km", path_km);
    measured_.flows.push_back(std::move(row));
  }

  const LightPlan& plan_;
  const Topology& topology_;
  bool each_flow_;
  LightMeasurement measured_;
  Spectrum spectrum_;
  std::map<std::pair<RouterId, std::size_t>, const LightTree*> taps_;  ///< By router and wavelength.
  Totals totals_;
};

}  // namespace

LightMeasurement measure_light(const LightPlan& plan, bool each_flow) {
  return LightMeter(plan, each_flow).run();
}

}  // namespace coppice
