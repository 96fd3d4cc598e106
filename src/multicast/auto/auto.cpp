// The best plan within the limits on routers and links, choosing a scheme for each group. Trees are cheap
// on the wire but take entries; headers and unicast take few or none, but cost more on the wire.
//
// Every allowed scheme but `clustered` is first run and measured by itself. Unicast or a scheme of headers
// can then be a *base*: it takes its entries first, and serves any group that gets no tree from those that
// are left. A *setting* is unicast, if allowed, with at most one header scheme. One is dropped if another
// costs no more and leaves every router as much room. A short run of allocation.cpp on each of the rest picks
// the one that gets the long run.
//
// The annealing knows nothing of links, and has only a few trees for each group. So rerouting.cpp then routes
// the groups together, around full links and routers, which also gives the bound.
//
// Each mixed plan is measured by forwarding too, and the cheapest plan that fits wins. So the result is never
// worse than a scheme that was run by itself and fits, whatever the annealing's own costs miss. If none fits,
// the nearest comes back, with the limits that would admit a plan. The method is coppice's own.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "dataplane/state.hpp"
#include "demand/rates.hpp"
#include "headers/soundness.hpp"
#include "multicast/auto/candidate.hpp"
#include "multicast/auto/rerouting.hpp"
#include "multicast/registry.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::string_view kUnicast = "ingress-replication";
constexpr std::string_view kSegments = "tree-sid";
/// Where a base costs within this of the ideal, sharing a tree, with its leg and its leaks, is not expected
/// to pay, and is not offered. Lower searches more often among shared trees, which is slower.
constexpr double kNearlyIdeal = 1.1;
/// A setting's short run, as a share of the long one. More ranks close settings better, but is paid for each.
constexpr double kTrialWork = 0.03;
/// Up to this many groups, `clustered` is quick enough to be run by itself as well.
constexpr std::size_t kFewGroups = 100;

/// Where on the bar each step ends: the schemes by themselves, the short runs, the long run and the routing.
constexpr double kSinglesEnd = 0.5;
constexpr double kTrialsEnd = 0.6;
constexpr double kAnnealingEnd = 0.85;
constexpr double kRoutingEnd = 0.97;

/// For trials: with weights for rates, and so with no say on utilisation, which Rerouter works out instead.
std::shared_ptr<const MulticastProblem> quietened(const MulticastProblem& problem,
                                                  std::shared_ptr<const Progress> step) {
  auto quiet = std::make_shared<MulticastProblem>(problem);
  quiet->warn = [](const std::string&) {};
  quiet->groups = weighed(problem.groups);
  quiet->limits.max_utilisation.reset();
  quiet->background = nullptr;
  if (problem.search.progress)
    quiet->search.progress = [step = std::move(step)](double done) { (*step)(done); };
  return quiet;
}

class Chooser {
 public:
  Chooser(const MulticastProblem& problem, SteinerForests& forests)
      : given_(problem),
        quiet_(quietened(problem, step_)),
        problem_(*quiet_),
        forests_(forests),
        rerouter_(problem, quiet_, forests) {
    const std::vector<Chosen<Scheme>> allowed = allowed_schemes(problem.allowed);
    const auto weight = [](const Chosen<Scheme>& scheme) {
      return scheme.entry->name == "steiner" ? 15.0 : 1.0;
    };
    double total = 0;
    for (const Chosen<Scheme>& scheme : allowed) total += weight(scheme);
    for (const Chosen<Scheme>& scheme : allowed) {
      step_to(reached_ + kSinglesEnd * weight(scheme) / total);
      if (!scheme.entry->labels_only && is_out_of_time()) continue;
      const std::string& name = scheme.entry->name;
      if (name == "p2mp") own_.push_back({.reverse = wants_reverse_paths(scheme.settings)});
      if (name == "steiner") own_.push_back({steiner_goal(problem, scheme.settings)});
      if (name == "clustered") clustered_.push_back(scheme);
      if (name != "clustered") try_mix({{scheme}});
      if (name == kSegments && !candidates_.empty() &&
          candidates_.back().mix.bases.front().entry == scheme.entry) {
        own_.push_back({.segments = true});
        segment_costs_ = costs_on(candidates_.back());
      }
    }
  }

  /// The best plan, its bound, and advice if it does not fit.
  std::pair<Mix, PlannerNotes> choose() {
    std::vector<Setting> options = settings();
    const Setting* annealed = own_.empty() && clustered_.empty() ? nullptr : mix_with_trees(options);
    if (candidates_.empty()) throw InputError("none of the allowed schemes can be built on this network");
    step_to(kRoutingEnd);
    reroute(options, annealed);
    const MeasuredMix* chosen = &best();
    PlannerNotes notes{.bounded_figure = balances() ? "max_utilisation" : "wire_cost"};
    if (!chosen->fits())
      std::tie(chosen, notes.advice) = nearest_miss(given_, candidates_, rerouter_.peak_bound());
    const double ideal = chosen->measured.traffic.ideal_load;
    if (balances()) {
      notes.certificate.bound = rerouter_.peak_bound();
    } else if (ideal > 0) {
      notes.certificate.bound = rerouter_.cost_bound() / ideal;
    }
    return {chosen->mix, notes};
  }

 private:
  /// The searches and checks from now on fill the bar up to here.
  void step_to(double end) {
    *step_ = part_of(given_.search.progress, std::exchange(reached_, end), end);
    problem_.search.report(0);
  }
  /// With some plan in hand.
  [[nodiscard]] bool is_out_of_time() const {
    return given_.search.deadline.passed() && std::ranges::any_of(candidates_, &MeasuredMix::fits);
  }

  [[nodiscard]] bool balances() const { return given_.objective == MulticastObjective::kUtilisation; }

  [[nodiscard]] const MeasuredMix& best() const {
    double least_peak = INFINITY;
    for (const MeasuredMix& candidate : candidates_) {
      if (candidate.fits()) least_peak = std::min(least_peak, candidate.peak);
    }
    return *std::ranges::min_element(candidates_, {}, [&](const MeasuredMix& candidate) {
      return std::tuple(!candidate.fits(), balances() && !keeps_peak(candidate.peak, least_peak),
                        candidate.cost(), candidate.measured.figures()["state_max"].integer());
    });
  }

  /// Whether the mix could be built, and fits.
  bool try_mix(const Mix& mix) {
    try {
      const SchemePlan plan = plan_mix(quiet_, mix, forests_);
      const bool each_flow = !mix.trees && is_costed_by_group(mix.bases.front());
      MeasuredMix tried{
          mix, measure_multicast(plan, {.flow_traffic = each_flow, .progress = problem_.search.progress}),
          first_taken_label(*plan.tables)};
      tried.peak = rerouter_.peak(tried.measured);
      tried.overloads = !keeps_peak(tried.peak, given_.limits.max_utilisation.value_or(INFINITY));
      return candidates_.emplace_back(std::move(tried)).fits();
    } catch (const TooLarge&) {
      return false;  // A scheme that cannot be built does not fit.
    }
  }

  static bool is_costed_by_group(const Chosen<Scheme>& scheme) {
    return !scheme.entry->labels_only || scheme.entry->name == kUnicast || scheme.entry->name == kSegments;
  }

  /// What each group costs on a scheme by itself; infinite where that breaks a limit.
  [[nodiscard]] std::vector<double> costs_on(const MeasuredMix& base) const {
    std::vector<double> costs;
    for (const Traffic& flow : base.measured.flow_traffic)
      costs.push_back(serves(flow, problem_.limits) ? base.wire_load(flow) : INFINITY);
    return costs;
  }

  struct Setting {
    Mix mix;
    TreeOffer offer;
    double fallback_cost;
  };

  /// The labels that are left below those that the bases' headers take, once there is a unicast LSP and a leg
  /// to each router, and a node SID if need be. Infinite if every group could have one.
  [[nodiscard]] double labels_for_trees(const std::vector<const MeasuredMix*>& bases) const {
    Label end = kLastLabel + 1;
    for (const MeasuredMix* base : bases) end = std::min(end, base->first_taken);
    const double for_each_router = segment_costs_.empty() ? 2 : 3;
    const double left = std::max(
        0.0, end - kFirstLabel - for_each_router * static_cast<double>(problem_.topology().router_count()));
    return end > kLastLabel || static_cast<double>(problem_.groups.count) <= left ? INFINITY : left;
  }

  /// Nothing if the bases alone overfill a router.
  [[nodiscard]] std::optional<Setting> setting_on(const std::vector<const MeasuredMix*>& bases) const {
    const Topology& topology = problem_.topology();
    Mix mix{.bases = {}, .base_of = std::vector<std::uint8_t>(problem_.groups.count), .own = own_};
    if (own_.empty()) mix.own.emplace_back();  // A clustered group may be alone on its tree.
    TreeOffer offer{own_trees(problem_, mix, forests_), false,
                    std::vector<double>(problem_.groups.count, INFINITY),
                    PerRouter<double>(topology.router_count(), INFINITY)};
    offer.segment_costs = segment_costs_;
    const double labels = labels_for_trees(bases);
    for (const RouterId router : topology.routers()) {
      if (const auto limit = entry_limit(topology.router(router), problem_.limits.max_entries))
        offer.room[router] = static_cast<double>(*limit);
      offer.room[router] = std::min(offer.room[router], labels);
      for (const MeasuredMix* base : bases)
        offer.room[router] -= static_cast<double>(base->measured.state[router]);
      if (offer.room[router] < 0) return std::nullopt;
    }
    for (const MeasuredMix* base : bases) {
      const std::vector<double> costs = costs_on(*base);
      for (std::size_t group = 0; group < costs.size(); ++group) {
        if (costs[group] >= offer.fallback[group]) continue;
        offer.fallback[group] = costs[group];
        mix.base_of[group] = static_cast<std::uint8_t>(mix.bases.size());
      }
      mix.bases.push_back(base->mix.bases.front());
    }
    const double total = std::accumulate(offer.fallback.begin(), offer.fallback.end(), 0.0);
    offer.sharing = !clustered_.empty() &&
                    (bases.empty() || total > kNearlyIdeal * 8 * static_cast<double>(problem_.payload_bytes) *
                                                  bases.front()->measured.traffic.ideal_load);
    return Setting{std::move(mix), std::move(offer), total};
  }

  /// Each header scheme with unicast, if that is allowed; and unicast or nothing by itself.
  [[nodiscard]] std::vector<Setting> settings() const {
    std::vector<const MeasuredMix*> plain;
    for (const MeasuredMix& candidate : candidates_) {
      if (candidate.mix.bases.front().entry->name == kUnicast) plain = {&candidate};
    }
    std::vector<Setting> all{setting_on(plain).value()};
    for (const MeasuredMix& candidate : candidates_) {
      if (candidate.mix.bases.front().entry->labels_only) continue;
      std::vector<const MeasuredMix*> bases = plain;
      bases.push_back(&candidate);
      if (auto setting = setting_on(bases)) all.push_back(std::move(*setting));
    }
    std::ranges::stable_sort(all, {}, &Setting::fallback_cost);
    std::vector<Setting> worthwhile;
    for (Setting& setting : all) {
      const auto dominates = [&](const Setting& cheaper) {
        return cheaper.fallback_cost != INFINITY &&
               std::ranges::equal(cheaper.offer.room, setting.offer.room, std::greater_equal<>());
      };
      if (std::ranges::none_of(worthwhile, dominates)) worthwhile.push_back(std::move(setting));
    }
    return worthwhile;
  }

  /// A short search on each setting picks the one that gets the long search, and is returned.
  const Setting* mix_with_trees(std::vector<Setting>& options) {
    const auto search = [&](Setting& option, double work) {
      option.mix.trees = allocate_trees(problem_, option.offer, work);

      try_mix(option.mix);
      return std::pair(!option.mix.trees->fits, option.mix.trees->cost);
    };
    try {
      std::vector<std::pair<bool, double>> trials;
      for (Setting& option : options) {
        step_to(reached_ + (kTrialsEnd - kSinglesEnd) / static_cast<double>(options.size()));
        trials.push_back(options.size() > 1 ? search(option, kTrialWork) : std::pair(false, 0.0));
      }
      step_to(kAnnealingEnd);
      Setting& best = options[static_cast<std::size_t>(std::ranges::min_element(trials) - trials.begin())];
      search(best, 1);
      // With the same offer as `clustered`, or a small problem, its own search could by luck do better.
      const bool quick = problem_.groups.count <= kFewGroups;
      if (quick || (best.mix.bases.empty() && own_.empty())) {
        for (const Chosen<Scheme>& scheme : clustered_) try_mix({{scheme}});
      }
      return &best;
    } catch (const TooLarge&) {
      return nullptr;
    }
  }

  void reroute(const std::vector<Setting>& options, const Setting* annealed) {
    bool settled = false;  // Free trees with labels fit, or nothing but the links stops them.
    for (const Mix& mix : rerouter_.balance_links())
      settled = ((try_mix(mix) || !problem_.has_entry_limits()) && mix.trees) || settled;
    if (settled || (!rerouter_.minds_links() && (annealed == nullptr || !problem_.has_entry_limits())))
      return;
    for (const Setting& option : options) {
      if (&option != annealed && !rerouter_.minds_links()) continue;
      Mix mix = option.mix;
      if (own_.empty()) mix.own.clear();  // Its trees, if any, are those of `clustered`.
      try {
        const bool shares = mix.trees && !mix.trees->sharing.trees.empty();
        if (!own_.empty() || !shares) try_mix(rerouter_.reroute(mix, option.offer.room));
        // Shared trees stay where they are, so they may be what overloads a link.
        if (!shares || !rerouter_.minds_links()) continue;
        mix.trees.reset();
        try_mix(rerouter_.reroute(mix, option.offer.room));
      } catch (const TooLarge&) {
        continue;
      }
    }
  }

  const MulticastProblem& given_;
  std::shared_ptr<Progress> step_ = std::make_shared<Progress>([](double) {});
  double reached_ = 0;
  std::shared_ptr<const MulticastProblem> quiet_;
  const MulticastProblem& problem_;
  SteinerForests& forests_;
  Rerouter rerouter_;
  std::vector<OwnTree> own_;
  std::vector<double> segment_costs_;
  std::vector<Chosen<Scheme>> clustered_;
  std::vector<MeasuredMix> candidates_;
};

Installation install(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables,
                     SteinerForests& forests) {
  Chooser chooser(problem, forests);
  auto [mix, notes] = chooser.choose();
  Installation installed = install_mix(problem, std::move(mix), tables, forests);
  installed.notes = std::move(notes);
  installed.notes.certificate.stopped_early = problem.search.deadline.passed();
  return installed;
}

}  // namespace

std::vector<Chosen<Scheme>> allowed_schemes(const std::vector<std::string>& names) {
  std::vector<Chosen<Scheme>> allowed;
  const auto add = [&](const Scheme& scheme) {
    allowed.push_back({&scheme, Settings(scheme.parameters, scheme.name)});
    for (const std::string& variant : scheme.variants)
      allowed.push_back(choose(scheme.name + ':' + variant, multicast_schemes(), "scheme"));
  };
  const bool mpls = std::ranges::count(names, "mpls", ascii_lower) > 0;
  for (const Scheme& scheme : multicast_schemes()) {
    if (scheme.name != "auto" && !scheme.needs_allowing && (names.empty() || (mpls && scheme.labels_only)))
      add(scheme);
  }
  std::vector<Scheme> choices = multicast_schemes();
  choices.push_back({"mpls"});
  for (const std::string& name : names) {
    if (choose(name, choices, "scheme").entry->name == "mpls") continue;
    const Chosen<Scheme> chosen = choose(name, multicast_schemes(), "scheme");
    if (chosen.entry->name == "auto" || chosen.entry->redundant)
      throw InputError("--allow names the schemes that auto may use, and " + chosen.entry->name +
                       " is not one");
    name.find(':') == std::string::npos ? add(*chosen.entry) : allowed.push_back(chosen);
  }
  return allowed;
}

Scheme auto_scheme() {
  return {.name = "auto",
          .summary =
              "the best --objective within the --max limits, choosing for each group among the schemes of "
              "--allow",
          .install = install,
          .compared = [](const MulticastProblem& problem) { return problem.is_limited(); }};
}

}  // namespace coppice
