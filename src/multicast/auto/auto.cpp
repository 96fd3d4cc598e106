// The plan of least wire cost within the routers' limits, choosing a scheme for each group. Trees are cheap
// on the wire but take entries; headers and unicast take few or none, but cost more on the wire.
//
// Every allowed scheme but `clustered` is first run and measured by itself. Unicast or a scheme of headers
// can then be a *base*: it takes its entries first, and serves any group that gets no tree from those that
// are left. A *setting* is unicast, if allowed, with at most one header scheme. One is dropped if another
// costs no more and leaves every router as much room. A short run of allocation.cpp on each of the rest picks
// the one that gets the long run.
//
// Each mixed plan is measured by forwarding too, and the cheapest plan that fits wins. So the result is never
// worse than a scheme that was run by itself and fits, whatever the annealing's own costs miss. If none fits,
// the nearest comes back, with the limits that would admit a plan. The method is coppice's own.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dataplane/state.hpp"
#include "demand/rates.hpp"
#include "headers/soundness.hpp"
#include "multicast/auto/mix.hpp"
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

struct Candidate {
  Mix mix;
  MulticastMeasurement measured;
  Label first_taken;  ///< Trees must keep their labels below it.

  [[nodiscard]] bool fits() const { return measured.broken_limits.empty() && is_sound(); }
  [[nodiscard]] bool is_sound() const { return measured.failures.empty() && measured.traffic.storms == 0; }
  [[nodiscard]] double cost() const { return wire_load(measured.traffic); }
  [[nodiscard]] double wire_load(const Traffic& traffic) const {
    return 8 * static_cast<double>(measured.payload_bytes) * traffic.link_load + traffic.header_load;
  }
};

class Chooser {
 public:
  Chooser(const MulticastProblem& problem, SteinerForests& forests)
      : quiet_(std::make_shared<MulticastProblem>(problem)), problem_(*quiet_), forests_(forests) {
    quiet_->warn = [](const std::string&) {};
    quiet_->groups = weighed(problem.groups);
    for (const Chosen<Scheme>& scheme : allowed_schemes(problem.allowed)) {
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

  /// The best plan, and advice if it does not fit.
  std::pair<Mix, std::string> choose() {
    if (!own_.empty() || !clustered_.empty()) mix_with_trees();
    if (candidates_.empty()) throw InputError("none of the allowed schemes can be built on this network");
    const auto best = std::ranges::min_element(candidates_, {}, [](const Candidate& candidate) {
      return std::tuple(!candidate.fits(), candidate.cost(),
                        candidate.measured.figures()["state_max"].integer());
    });
    return best->fits() ? std::pair(best->mix, std::string()) : nearest_miss();
  }

 private:
  void try_mix(const Mix& mix) {
    const Scheme mixed{
        .name = "auto",
        .install = [&](const MulticastProblem& problem, const Settings&, Tables& tables,
                       SteinerForests& forests) { return install_mix(problem, mix, tables, forests); }};
    try {
      const SchemePlan plan = plan_multicast(quiet_, {&mixed, Settings()}, forests_);
      const bool each_flow = !mix.trees && is_costed_by_group(mix.bases.front());
      candidates_.push_back(
          {mix, measure_multicast(plan, {.flow_traffic = each_flow}), first_taken_label(*plan.tables)});
    } catch (const TooLarge&) {
      return;  // A scheme that cannot be built does not fit.
    }
  }

  static bool is_costed_by_group(const Chosen<Scheme>& scheme) {
    return !scheme.entry->labels_only || scheme.entry->name == kUnicast || scheme.entry->name == kSegments;
  }

  /// What each group costs on a scheme by itself; infinite where that breaks a limit.
  [[nodiscard]] std::vector<double> costs_on(const Candidate& base) const {
    std::vector<double> costs;
    for (const Traffic& flow : base.measured.flow_traffic) {
      const bool serves = flow.storms + flow.missed + flow.expired_flows == 0 &&
                          flow.header_max <= problem_.limits.max_header.value_or(SIZE_MAX) &&
                          keeps_stretch(flow.max_stretch, problem_.limits.max_stretch);
      costs.push_back(serves ? base.wire_load(flow) : INFINITY);
    }
    return costs;
  }

  struct Setting {
    Mix mix;
    TreeOffer offer;
    double fallback_cost;
  };

  /// The labels that are left below those that the bases' headers take, once there is a unicast LSP and a leg
  /// to each router, and a node SID if need be. Infinite if every group could have one.
  [[nodiscard]] double labels_for_trees(const std::vector<const Candidate*>& bases) const {
    Label end = kLastLabel + 1;
    for (const Candidate* base : bases) end = std::min(end, base->first_taken);
    const double for_each_router = segment_costs_.empty() ? 2 : 3;
    const double left = std::max(
        0.0, end - kFirstLabel - for_each_router * static_cast<double>(problem_.topology().router_count()));
    return end > kLastLabel || static_cast<double>(problem_.groups.count) <= left ? INFINITY : left;
  }

  /// Nothing if the bases alone overfill a router.
  [[nodiscard]] std::optional<Setting> setting_on(const std::vector<const Candidate*>& bases) const {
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
      for (const Candidate* base : bases)
        offer.room[router] -= static_cast<double>(base->measured.state[router]);
      if (offer.room[router] < 0) return std::nullopt;
    }
    for (const Candidate* base : bases) {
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
    std::vector<const Candidate*> plain;
    for (const Candidate& candidate : candidates_) {
      if (candidate.mix.bases.front().entry->name == kUnicast) plain = {&candidate};
    }
    std::vector<Setting> all{setting_on(plain).value()};
    for (const Candidate& candidate : candidates_) {
      if (candidate.mix.bases.front().entry->labels_only) continue;
      std::vector<const Candidate*> bases = plain;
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

  /// A short search on each setting picks the one that gets the long search.
  void mix_with_trees() {
    std::vector<Setting> options = settings();
    const auto search = [&](Setting& option, double work) {
      option.mix.trees = allocate_trees(problem_, option.offer, work);

      try_mix(option.mix);
      return std::pair(!option.mix.trees->fits, option.mix.trees->cost);
    };
    try {
      std::vector<std::pair<bool, double>> trials;
      for (Setting& option : options)
        trials.push_back(options.size() > 1 ? search(option, kTrialWork) : std::pair(false, 0.0));
      Setting& best = options[static_cast<std::size_t>(std::ranges::min_element(trials) - trials.begin())];
      search(best, 1);
      // With the same offer as `clustered`, or a small problem, its own search could by luck do better.
      const bool quick = problem_.groups.count <= kFewGroups;
      if (quick || (best.mix.bases.empty() && own_.empty())) {
        for (const Chosen<Scheme>& scheme : clustered_) try_mix({{scheme}});
      }
    } catch (const TooLarge&) {
      return;
    }
  }

  /// For each limit, the least that it would have to be if the others stay.
  [[nodiscard]] std::pair<Mix, std::string> nearest_miss() const {
    const Topology& topology = problem_.topology();
    const Candidate* nearest = nullptr;
    std::pair<double, double> least_rise{INFINITY, 0};
    std::vector<std::pair<double, std::string>> advice(4, {INFINITY, ""});
    for (const Candidate& candidate : candidates_) {
      const Traffic& traffic = candidate.measured.traffic;
      if (!candidate.is_sound() || traffic.expired_flows > 0) continue;  // No flag raises a TTL.
      std::vector<std::tuple<std::size_t, double, std::string>> rises;
      RouterId fullest = kNoRouter;
      double rise = 1;
      for (const RouterId router : topology.routers()) {
        const auto limit = entry_limit(topology.router(router), problem_.limits.max_entries);
        const double needed = limit ? static_cast<double>(candidate.measured.state[router] + 1) /
                                          static_cast<double>(*limit + 1)
                                    : 0;
        if (needed > rise) std::tie(rise, fullest) = std::pair(needed, router);
      }
      if (fullest != kNoRouter) {
        rises.emplace_back(0, rise,
                           fmt::format("{} to {}",
                                       topology.router(fullest).attribute("max_entries")
                                           ? "max_entries of router " + quote(topology.name(fullest))
                                           : "--max-entries",
                                       candidate.measured.state[fullest]));
      }
      if (const auto limit = problem_.limits.max_header; limit && traffic.header_max > *limit)
        rises.emplace_back(1, static_cast<double>(traffic.header_max + 1) / static_cast<double>(*limit + 1),
                           fmt::format("--max-header to {}", traffic.header_max));
      if (!keeps_stretch(traffic.max_stretch, problem_.limits.max_stretch))
        rises.emplace_back(
            2, traffic.max_stretch / problem_.limits.max_stretch.value_or(1),
            fmt::format("--max-stretch to {:.2f}", std::ceil(100 * traffic.max_stretch) / 100));
      if (rises.empty()) continue;
      double factor = 1;
      std::vector<std::string> words;
      for (const auto& [limit, by, text] : rises) {
        factor *= by;
        words.push_back(text);
      }
      auto& kept = advice[rises.size() == 1 ? std::get<0>(rises.front()) : 3];
      kept = std::min(kept, {factor, listed(words)});
      const std::pair miss{static_cast<double>(rises.size()), factor};
      if (miss < least_rise) std::tie(least_rise, nearest) = std::pair(miss, &candidate);
    }
    std::vector<std::string> ways;
    for (std::size_t i = 0; i < advice.size(); ++i) {
      if (!advice[i].second.empty() && (i < 3 || ways.empty())) ways.push_back("raise " + advice[i].second);
    }
    ways.emplace_back("--allow more schemes");
    const Candidate& shown = nearest != nullptr ? *nearest : candidates_.front();
    const char* cause = shown.measured.traffic.expired_flows > 0 ? "a path is too long for its TTL; " : "";
    return {shown.mix, fmt::format("no plan meets the limits: {}{}", cause, join(ways, ", or "))};
  }

  std::shared_ptr<MulticastProblem> quiet_;
  const MulticastProblem& problem_;
  SteinerForests& forests_;
  std::vector<OwnTree> own_;
  std::vector<double> segment_costs_;
  std::vector<Chosen<Scheme>> clustered_;
  std::vector<Candidate> candidates_;
};

Installation install(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables,
                     SteinerForests& forests) {
  Chooser chooser(problem, forests);
  auto [mix, advice] = chooser.choose();
  Installation installed = install_mix(problem, std::move(mix), tables, forests);
  installed.notes.advice = std::move(advice);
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
    if (chosen.entry->name == "auto")
      throw InputError("--allow names the schemes that auto may use, and auto is not one");
    name.find(':') == std::string::npos ? add(*chosen.entry) : allowed.push_back(chosen);
  }
  return allowed;
}

Scheme auto_scheme() {
  return {
      .name = "auto",
      .summary =
          "the least wire cost within the --max limits, choosing for each group among the schemes of --allow",
      .install = install,
      .compared = [](const MulticastProblem& problem) { return problem.is_limited(); }};
}

}  // namespace coppice
