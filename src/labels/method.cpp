#include "labels/method.hpp"

#include <algorithm>
#include <map>

#include "demand/rates.hpp"
#include "labels/segments/methods.hpp"

namespace coppice {
namespace {

/// Each egress's LSPs go, as one block and the heaviest first, to the wavelength with the least load.
std::vector<std::size_t> deal_wavelengths(const Topology& topology, const Lsps& lsps,
                                          std::size_t wavelengths) {
  const auto egress = [&](std::size_t lsp) -> const std::string& {
    return topology.name(topology.head(lsps.route(lsp).back()));
  };
  std::vector<double> rates(lsps.size());
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) rates[lsp] = lsps.rate(lsp);
  const RateWeights weigh(std::move(rates));
  std::map<std::string_view, double> loads;
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) loads[egress(lsp)] += weigh(lsps.rate(lsp));
  std::vector<std::pair<std::string_view, double>> blocks(loads.begin(), loads.end());
  std::ranges::stable_sort(blocks, std::greater(), [](const auto& block) { return block.second; });
  std::vector<double> carried(wavelengths);
  std::map<std::string_view, std::size_t> dealt;
  for (const auto& [name, load] : blocks) {
    const auto least = std::ranges::min_element(carried);
    *least += load;
    dealt[name] = static_cast<std::size_t>(least - carried.begin());
  }
  std::vector<std::size_t> wavelength_of(lsps.size());
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) wavelength_of[lsp] = dealt[egress(lsp)];
  return wavelength_of;
}

struct Ingresses {
  LabelTable entries;
  // Only with wavelengths, which are planned one after another.
  std::vector<std::size_t> wavelength_of;
  std::vector<std::size_t> entry_of;
};

/// Fills in all but the packet's branches, and returns them.
Branches& start_flow(const Topology& topology, const Lsps& lsps, std::size_t lsp, bool keeps_routes,
                     Flow& flow) {
  lsps.write_name(topology, lsp, flow.group.name);
  flow.group.source = topology.tail(lsps.route(lsp).front());
  flow.group.rate = lsps.rate(lsp);
  flow.group.receivers.clear();
  flow.routes.resize(keeps_routes ? lsps.route_count(lsp) : 0);
  for (std::size_t number = 0; number < lsps.route_count(lsp); ++number) {
    flow.group.receivers.push_back(topology.head(lsps.route(lsp, number).back()));
    if (!keeps_routes) continue;
    std::vector<RouterId>& route = flow.routes[number];
    route.resize(1 + lsps.route(lsp, number).size());
    route.front() = flow.group.source;
    std::ranges::transform(lsps.route(lsp, number), route.begin() + 1,
                           [&](LinkId link) { return topology.head(link); });
  }
  flow.wavelength.reset();
  flow.clear_packets();
  return flow.add_packet(HeaderKind::kNone).branches;
}

FlowReader lsp_reader(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                      const std::shared_ptr<const Ingresses>& ingresses) {
  return [routes, lsps, ingresses](std::size_t lsp, Flow& flow) {
    const bool coloured = !ingresses->entry_of.empty();
    ingresses->entries.entry_at(coloured ? ingresses->entry_of[lsp] : lsp)
        .copy_to(start_flow(routes->topology(), *lsps, lsp, true, flow));
    if (coloured) flow.wavelength = ingresses->wavelength_of[lsp];
  };
}

PlanParameters parameters_of(const LabelGoal& goal, const Chosen<LabelMethod>& method, bool thesis_count) {
  PlanParameters parameters{.php = goal.rules.php || method.entry->install != nullptr,
                            .shared_inputs = goal.rules.inputs};
  Row& made_by = parameters.made_by;
  made_by =
      Row::record({{"method", method.entry->name},
                   {"label_space", goal.rules.space == LabelSpace::kPlatform ? "platform" : "interface"},
                   {"php", {}}});
  made_by.merge(method.settings.to_row());
  if (method.entry->kind == LabelMethod::Kind::kSearch ||
      method.entry->kind == LabelMethod::Kind::kSegments ||
      method.entry->kind == LabelMethod::Kind::kSegmentLists) {
    parameters.max_depth = goal.max_depth;
    made_by.set("max_depth", {});
  }
  if (method.entry->follows_objective) {
    parameters.objective = goal.busiest_router ? LabelObjective::kBusiestRouter : LabelObjective::kTotal;
    made_by.set("objective", {});
  }
  if (goal.rules.max_tunnel != SIZE_MAX) parameters.max_tunnel = goal.rules.max_tunnel;
  if (thesis_count) made_by.set("thesis_count", true);
  if (goal.wavelengths) made_by.set("wavelengths", goal.wavelengths);
  return parameters;
}

Plan plan_segments(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                   const LabelGoal& goal, const Chosen<LabelMethod>& method) {
  check_segments(routes->topology(), *lsps, goal, *method.entry);
  const auto tables = std::make_shared<Tables>(routes->topology(), LabelSpace::kPlatform);
  const Ingress ingress = method.entry->install(routes, lsps, goal, tables->labels);
  const bool keeps_routes = method.entry->kind == LabelMethod::Kind::kSegments;
  return {.kind = Plan::Kind::kLabels,
          .parameters = parameters_of(goal, method, false),
          .routes = routes,
          .tables = tables,
          .flow_count = lsps->size(),
          .read_flow = [routes, lsps, ingress, keeps_routes](std::size_t lsp, Flow& flow) {
            ingress(lsp, start_flow(routes->topology(), *lsps, lsp, keeps_routes, flow));
          }};
}

}  // namespace

LabelPlan plan_labels(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                      const LabelGoal& goal, const Chosen<LabelMethod>& method) {
  if (method.entry->install) return {plan_segments(routes, lsps, goal, method), {}};
  const Topology& topology = routes->topology();
  const LabelMethod::Kind kind = method.entry->kind;
  const bool thesis_count =
      goal.thesis_count && (kind == LabelMethod::Kind::kTunnels || kind == LabelMethod::Kind::kSearch);
  auto tables = std::make_shared<Tables>(topology, goal.rules.space);
  auto ingresses = std::make_shared<Ingresses>();
  const auto plan_part = [&](const Lsps& part) {
    if (method.entry->write &&
        method.entry->write(topology, part, goal.rules, tables->labels, ingresses->entries))
      return Certificate{};
    const Words words(topology, part, goal.rules, kind != LabelMethod::Kind::kUnmerged);
    LabelAnswer answer = method.entry->spell(words, goal, method.settings);
    if (thesis_count) answer.spelling.own_bottom_labels(words);
    Entries(words, std::move(answer.spelling)).write(tables->labels, part.size(), ingresses->entries);
    return answer.certificate;
  };

  LabelPlan result;
  if (!goal.wavelengths) {
    result.certificate = plan_part(*lsps);
  } else {
    ingresses->wavelength_of = deal_wavelengths(topology, *lsps, *goal.wavelengths);
    ingresses->entry_of.resize(lsps->size());
    std::map<std::size_t, std::vector<std::size_t>> members;
    for (std::size_t lsp = 0; lsp < lsps->size(); ++lsp)
      members[ingresses->wavelength_of[lsp]].push_back(lsp);
    for (const auto& [wavelength, list] : members) {
      Lsps part;
      for (const std::size_t lsp : list) {
        ingresses->entry_of[lsp] = ingresses->entries.size() + part.size();
        part.add_copy(*lsps, lsp);
      }
      const Certificate one = plan_part(part);
      Certificate& all = result.certificate;
      all.stopped_early = all.stopped_early || one.stopped_early;
      const bool on_busiest = goal.busiest_router && method.entry->follows_objective;
      if (one.bound)
        all.bound =
            on_busiest ? std::max(all.bound.value_or(0), *one.bound) : all.bound.value_or(0) + *one.bound;
    }
  }

  for (const LinkId link : topology.links()) {
    if (goal.rules.space == LabelSpace::kInterface && goal.rules.inputs.is_copy(link))
      tables->labels.at(topology.head(link), link) =
          tables->labels.at(topology.head(link), goal.rules.inputs.of(link));
  }

  Plan& plan = result.plan;
  plan.kind = Plan::Kind::kLabels;
  plan.parameters = parameters_of(goal, method, thesis_count);
  plan.routes = routes;
  plan.tables = tables;
  plan.flow_count = lsps->size();
  plan.read_flow = lsp_reader(routes, lsps, ingresses);
  return result;
}

}  // namespace coppice
