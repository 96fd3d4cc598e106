#include "jobs/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "demand/random_demands.hpp"
#include "demand/random_trees.hpp"
#include "demand/rates.hpp"
#include "formats/tables/lsps_csv.hpp"
#include "jobs/assumptions/assumptions.hpp"
#include "jobs/balancing/balancing.hpp"
#include "jobs/progress/label_weights.hpp"
#include "jobs/progress/stages.hpp"
#include "jobs/tours/tour_labels.hpp"
#include "labels/baselines/adjacencies.hpp"
#include "labels/baselines/egress_trees.hpp"
#include "labels/routing/joint_routing.hpp"
#include "labels/routing/repair.hpp"
#include "labels/segments/methods.hpp"
#include "network/components.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::array<std::string_view, 5> kRoutingNames{"cspf", "pira", "exact", "mira", "balance"};
constexpr std::size_t kRandomLspPaths = 12;

bool needs_routes(const LabelsRequest& request, std::span<const Chosen<LabelMethod>> methods) {
  return std::ranges::any_of(methods, [&](const Chosen<LabelMethod>& method) {
    return method.entry->kind != LabelMethod::Kind::kShortestPaths && !takes_lists(request, *method.entry);
  });
}

std::shared_ptr<const Lsps> lsps_of(const std::shared_ptr<Routing>& routing) {
  return {routing, &routing->lsps};
}

class LabelsRun {
 public:
  LabelsRun(const LabelsRequest& request, const Session& session, const Reading& reading,
            const NetworkFile& file, const std::optional<VirtualTopology>& tours,
            std::span<const Chosen<LabelMethod>> methods)
      : request_(request),
        session_(session),
        routes_(route_network(file.network, request.network, session)),
        topology_(routes_->topology()),
        failures_(request.failures, request.wanted, topology_),
        weights_{request},
        stages_(session, weights_.sum(methods, needs_routes(request, methods), failures_)) {
    outcome_.by = request.wanted.by;
    outcome_.aols = request.aols;
    outcome_.by_busiest = request.objective == LabelObjective::kBusiestRouter;
    outcome_.payload_mix = request.payload_mix.value_or(PayloadMix());
    if (tours) {
      *routing_ = tours->routing;
      inputs_ = tours->inputs;
      capacities_.for_all = request.capacity.value_or(tours->capacity);
    } else if (request.lsps) {
      routing_->lsps =
          request.lsps.get([&](const Source& text) { return read_lsps(text, topology_, reading); });
    } else if (request.random_lsps) {
      routing_->lsps = random_trees(topology_, endpoints(),
                                    {*request.random_lsps, request.group_size.value_or(1),
                                     request.paths.value_or(kRandomLspPaths), request.seed});
    } else {
      list_demands(file);
    }
    if (!tours) note_assumptions(file);
    choose_capacities();
    risks_ = request.protection.open_risks(topology_, reading);
    reading.finish();
    session.inputs_ready();
    if (request.routing == LabelRouting::kBalance) {
      start_balancing();
    } else if (!demands_.empty() && !is_joint(request)) {
      *routing_ =
          route_demands(routing_problem(), routing_rule(), stages_.next("routing", weights_.routing()));
    }
  }

  void add(const Chosen<LabelMethod>& method, const PlanVisitor<Plan>& keep, const milp::Observer& on_model) {
    const std::string label = method.settings.label();
    const LabelGoal goal{
        .rules = {label_space_of(request_), request_.php, request_.max_tunnel.value_or(SIZE_MAX), inputs_},
        .max_depth = request_.max_depth.value_or(LabelsRequest::kDefaultDepth),
        .busiest_router = request_.objective == LabelObjective::kBusiestRouter,
        .thesis_count = request_.thesis_count,
        .wavelengths = request_.wavelengths,
        .search = request_.search.start(request_.seed, stages_.next(label, weights_.planning(*method.entry)),
                                        is_joint(request_) || method.entry->uses_solver),
        .on_model = on_model};
    session_.watch(goal.search.deadline);
    if (request_.methods.empty() && method.entry->install && why_no_segments(topology_, routing_->lsps, goal))
      return;
    const std::optional<ParentMesh> mesh = parent_mesh(method);
    const std::shared_ptr<Routing> unadmitted = unadmitted_for(*method.entry);
    std::optional<LabelPlan> made =
        mesh                 ? plan_over_parents(method, goal, *mesh)
        : is_joint(request_) ? plan_jointly(method, goal)
        : takes_lists(request_, *method.entry)
            ? balancing_->plan_lists(lsps(), goal, method)
            : plan_labels(routes_, unadmitted ? lsps_of(unadmitted) : lsps(), goal, method);
    if (!made) return;
    const std::shared_ptr<Routing>& routing = unadmitted ? unadmitted : routing_;
    if (!unadmitted || !reported_) reported_ = routing;
    add_limits(made->plan.parameters, routing->blocked);
    FailureCosts failures = failure_costs(made->plan, routing->lsps, method, goal);
    if (const auto level = request_.protection.level)
      made->plan = protect_plan(std::move(made->plan), *level, risks_);
    MeasuredMethod& added =
        add_measured(outcome_, made->plan, label, stages_.next("checking " + label, weights_.checking()));
    added.certificate = made->certificate;
    if (balancing_ && balancing_->stopped_early()) added.certificate.stopped_early = true;
    added.failures = std::move(failures);
    const Problems& broken = added.measured.broken_limits;
    any_fits_ = any_fits_ || broken.empty();
    if (!broken.empty())
      misfits_.push_back(fmt::format("{} does not fit: {}", label, broken.lines().front()));
    if (keep) keep(made->plan);
    const std::vector<std::size_t> named = recommended(outcome_);
    outcome_.to_save.offer(made->plan, outcome_.plans.size() - 1,
                           named.empty() ? std::nullopt : std::optional(named.back()));
  }

  void balance_routes() {
    routing_->lsps = balancing_->paths(stages_.next("balancing", weights_.balancing()));
  }
  void make_trees() { routing_->lsps = reroute_into_trees(topology_, routing_->lsps); }
  void expect_plans(std::size_t count) { outcome_.to_save = {request_.wanted, count}; }

  LabelsOutcome finish() && {
    std::vector<std::string> assumptions = std::move(outcome_.network.assumptions);
    stages_.explain_overrun(request_.search.time_limit);
    outcome_.network = network_seen(
        routes_, demands_.empty() ? routing_->lsps.size() + routing_->blocked.size() : demands_.size());
    outcome_.network.assumptions = std::move(assumptions);
    outcome_.blocked = std::move((reported_ ? reported_ : routing_)->blocked);
    for (const std::string& misfit : misfits_)
      any_fits_ ? session_.warn(misfit) : outcome_.failures.push_back(misfit);
    return std::move(outcome_);
  }

 private:
  [[nodiscard]] std::shared_ptr<const Lsps> lsps() const { return lsps_of(routing_); }

  /// Shortest paths have no admission control: they carry each demand that has one, whatever then overflows.
  /// Null for other methods, and where nothing was blocked.
  [[nodiscard]] std::shared_ptr<Routing> unadmitted_for(const LabelMethod& method) const {
    if (method.kind != LabelMethod::Kind::kShortestPaths || demands_.empty() || routing_->blocked.empty())
      return nullptr;
    RoutingProblem problem = routing_problem();
    std::ranges::fill(problem.capacities, HUGE_VAL);
    return std::make_shared<Routing>(route_demands(problem, RoutingRule::kCspf));
  }

  [[nodiscard]] std::vector<RouterId> endpoints() const {
    const std::vector<RouterId> all = demand_endpoints(topology_, session_.warn);
    return request_.endpoints ? least_connected(topology_, all, *request_.endpoints) : all;
  }

  void add_limits(PlanParameters& parameters, const std::vector<BlockedDemand>& blocked) const {
    if (!demands_.empty() || request_.groomed) {
      parameters.made_by.set("routing", request_.groomed
                                            ? "groomed"
                                            : kRoutingNames[static_cast<std::size_t>(request_.routing)]);
      parameters.blocked = blocked.size();
    }
    double blocked_rate = 0;
    for (const BlockedDemand& each : blocked) blocked_rate += each.demand.rate;
    if (blocked_rate > 0) parameters.blocked_rate = blocked_rate;
    if (request_.into_trees) parameters.made_by.set("into_trees", true);
    parameters.capacities = capacities_;
    parameters.label_bits = request_.label_bits;
    if (request_.max_depth) parameters.max_depth = request_.max_depth;
  }

  [[nodiscard]] FailureCosts failure_costs(const Plan& plan, const Lsps& carried,
                                           const Chosen<LabelMethod>& method, const LabelGoal& goal) {
    if (!failures_.wanted()) return {};
    const auto repair = [&](const PerLink<bool>& down) {
      const auto routes = std::make_shared<const Routes>(topology_.network(), down);
      const auto after = std::make_shared<const Rerouted>(reroute(*routes, carried));
      LabelGoal again = goal;
      again.search = request_.search.start(request_.seed, {}, method.entry->uses_solver);
      again.on_model = {};
      const Plan repaired =
          (takes_lists(request_, *method.entry)
               ? balancing_->follow_lists(routes, {after, &after->lsps}, after->kept, again, method)
               : plan_labels(routes, {after, &after->lsps}, again, method))
              .plan;
      const LabelMeasurement measured = measure_labels(repaired);
      return Repair{label_rewrites(plan, repaired), after->unreachable + measured.expired_receivers,
                    measured.link_load};
    };
    return failures_.measure(
        plan, repair,
        stages_.next("repairing " + method.settings.label(), weights_.repairs(*method.entry, failures_)));
  }

  void list_demands(const NetworkFile& file) {
    if (request_.demands) {
      demands_ = traffic_demands(file, session_);
    } else if (request_.random_demands) {
      demands_ = random_demands(endpoints(), *request_.random_demands, request_.seed);
    } else if (request_.per_pair) {
      demands_ = demands_per_pair(endpoints(), request_.seed);
    } else {
      demands_ = full_mesh(endpoints());
      if (!file.demands.empty() && !request_.full_mesh)
        session_.warn("planning a full mesh; to route the file's own demands, give it to --demands too");
    }
  }

  void note_assumptions(const NetworkFile& file) {
    NetworkSeen& seen = outcome_.network;
    if (request_.lsps) return;
    if (request_.random_lsps) {
      const std::size_t paths = request_.paths.value_or(kRandomLspPaths);
      assume_drawn(
          seen, "LSPs",
          paths == 1 ? "on shortest paths" : fmt::format("each on one of its {} shortest paths", paths),
          request_.seed, "--lsps");
    } else if (request_.random_demands || request_.per_pair) {
      assume_drawn(seen, "demands", "of rate 1, 3 or 12", request_.seed, "--demands");
    } else if (!request_.demands) {
      seen.assumptions.emplace_back("The demands are a full mesh of rate 1; --demands gives your own.");
    }
    assume_network(seen, request_.network, file.network);
  }

  void choose_capacities() {
    if (request_.capacity || !topology_.network().has(&LinkProperties::capacity)) return;
    capacities_.from_network =
        request_.demands || routing_->lsps.rates_given || topology_.network().capacity_unit.empty();
    if (!capacities_.from_network)
      session_.warn(
          fmt::format("the links' capacities are not applied, since {} have no unit; --capacity sets one",
                      request_.lsps          ? "LSPs with no rate"
                      : request_.random_lsps ? "generated LSPs"
                                             : "generated demands"));
  }

  [[nodiscard]] RoutingRule routing_rule() const {
    if (request_.routing != LabelRouting::kMira)
      return request_.routing == LabelRouting::kPira ? RoutingRule::kPira : RoutingRule::kCspf;
    if (!capacities_.from_network && !capacities_.for_all)
      session_.warn("no link has a capacity, so mira routes as cspf does; --capacity sets one");
    return RoutingRule::kMira;
  }

  [[nodiscard]] RoutingProblem routing_problem() const {
    PerLink<double> capacities(topology_.link_count(), request_.capacity.value_or(INFINITY));
    for (const LinkId link : topology_.links())
      capacities[link] = capacities_.of(topology_, link).value_or(INFINITY);
    return {topology_, demands_, std::move(capacities),
            request_.demands || request_.random_demands || request_.per_pair};
  }

  void start_balancing() {
    if (!capacities_.from_network && !capacities_.for_all)
      throw InputError("--routing balance needs the links' capacities",
                       "give --capacity, or a network that has them and --demands in the same unit");
    *routing_ = balancing_
                    .emplace(request_, routes_, routing_problem(),
                             stages_.next("bounding", weights_.routing() + weights_.balancing()))
                    .start();
    outcome_.utilisation_bound = balancing_->bound();
  }

  std::optional<LabelPlan> plan_over_parents(const Chosen<LabelMethod>& method, const LabelGoal& goal,
                                             ParentMesh mesh) {
    if (failures_.wanted())
      throw InputError("hlsp with a core has no repair of its parents",
                       "leave out --fail and --each-failure");
    mesh.max_links = goal.rules.max_tunnel;
    Hierarchy hierarchy = route_over_parents(routing_problem(), mesh, goal.search.progress);
    if (hierarchy.parents_left_out > 0)
      session_.warn(fmt::format("{} leaves out {}, for want of a path with room or within --max-tunnel",
                                method.settings.label(), counted(hierarchy.parents_left_out, "parent")));
    if (const double least = demands_.empty() ? 0 : std::ranges::min(demands_, {}, &Demand::rate).rate;
        !has_room(mesh.bandwidth, least))
      session_.warn(fmt::format("{}: no demand fits in a parent, as the smallest has a rate of {:g}",
                                method.settings.label(), least));
    *routing_ = std::move(hierarchy.children);
    LabelMethod as_routed = *method.entry;
    as_routed.kind = LabelMethod::Kind::kUnmerged;
    as_routed.spell = [&](const Words& words, const LabelGoal&, const Settings&) {
      return LabelAnswer{hierarchy.spelling(words)};
    };
    return plan_labels(routes_, lsps(), goal, {&as_routed, method.settings});
  }

  std::optional<LabelPlan> plan_jointly(const Chosen<LabelMethod>& method, const LabelGoal& goal) {
    const auto model =
        static_cast<JointModel>(std::ranges::find(kJointMethods, method.entry->name) - kJointMethods.begin());
    JointPlan joint = route_jointly(routing_problem(), goal, {model, request_.paths, request_.label_bits});
    if (!joint.found) {
      misfits_.push_back(method.entry->name +
                         (joint.certificate.stopped_early
                              ? ": time ran out before a plan was found; raise --time-limit"
                              : ": no routing carries every demand within the capacities and --label-bits"));
      return std::nullopt;
    }
    routing_ = std::make_shared<Routing>(std::move(joint.routing));
    LabelMethod as_solved = *method.entry;
    if (model == JointModel::kStacked)
      as_solved.spell = [&](const Words& words, const LabelGoal&, const Settings&) {
        return LabelAnswer{joint.spelling(words)};
      };
    LabelPlan made = plan_labels(routes_, lsps(), goal, {&as_solved, method.settings});
    made.certificate = joint.certificate;
    if (request_.paths) made.plan.parameters.made_by.set("paths", request_.paths);
    return made;
  }

  const LabelsRequest& request_;
  const Session& session_;
  std::shared_ptr<const Routes> routes_;
  const Topology& topology_;
  Failures failures_;
  LabelWeights weights_;
  Stages stages_;
  std::vector<Risk> risks_;
  LabelsOutcome outcome_;
  std::vector<Demand> demands_;
  LinkCapacities capacities_{.for_all = request_.capacity};
  std::shared_ptr<Routing> routing_ = std::make_shared<Routing>();
  std::shared_ptr<Routing> reported_;  ///< Whose blocked demands the outcome lists.
  SharedInputs inputs_;
  std::optional<Balancing> balancing_;
  bool any_fits_ = false;
  std::vector<std::string> misfits_;
};

}  // namespace

MeasuredMethod& add_measured(LabelsOutcome& outcome, const Plan& plan, const std::string& label,
                             const Progress& progress) {
  outcome.plans.push_back(
      {label, plan.parameters, plan.tables->labels.space(), plan.flow_count,
       measure_labels(plan, {.each_flow = outcome.by == Detail::kFlow, .progress = progress})});
  if (outcome.by == Detail::kRouter || outcome.by == Detail::kLink)
    outcome.plans.back().spread = measure_spread(plan);
  for (const std::string& line : outcome.plans.back().measured.failures.lines())
    outcome.failures.push_back(fmt::format("{}: {}", label, line));
  return outcome.plans.back();
}

LabelsOutcome compare_labels(const LabelsRequest& request, const Session& session,
                             const PlanVisitor<Plan>& keep, const milp::Observer& on_model) {
  check_labels_request(request);
  const std::vector<Chosen<LabelMethod>> methods =
      request.methods.empty() ? usual_label_methods(request) : request.methods;
  request.wanted.check_plans(methods.size(), "--method mptf");
  request.wanted.check_model(methods.size() == 1 && !request.wavelengths &&
                                 (methods.front().entry->uses_solver || is_joint(request)),
                             "--method amt");
  const Reading reading = start_reading(request.network, session, request.capacity.has_value());
  const auto tours = request.groomed ? std::optional(open_tours(request, session)) : std::nullopt;
  LabelsRun run(request, session, reading,
                tours ? NetworkFile{tours->network, {}, {}, {}, {}}
                      : open_network(request.network, reading, request.demands),
                tours, methods);
  if (request.routing == LabelRouting::kBalance && needs_routes(request, methods)) run.balance_routes();
  if (request.into_trees) run.make_trees();
  run.expect_plans(methods.size());
  for (const Chosen<LabelMethod>& method : methods) {
    try {
      run.add(method, keep, on_model);
    } catch (const TooLarge& error) {
      if (!request.methods.empty() || is_joint(request)) throw;
      session.warn(fmt::format("{} is left out: {}", method.entry->name, error.what()));
    }
  }
  LabelsOutcome outcome = std::move(run).finish();
  outcome.could_search =
      request.methods.empty() && !is_joint(request) && !request.max_depth && !request.objective;
  return outcome;
}

}  // namespace coppice
