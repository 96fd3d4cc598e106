// Multicast plans, by a built-in scheme or the caller's own.
#include <algorithm>

#include "api/handles.hpp"
#include "present/multicast.hpp"
#include "support/text.hpp"

namespace coppice::api {
namespace {

Measurement measure_planned(const SchemePlan& plan, const Session& session) {
  MulticastOutcome outcome{.network = network_seen(plan.routes, 0),
                           .plans = {measure_scheme(plan, "", {}, {}, plan.notes)}};
  warn_of_overloads(outcome, session);
  Problems failures = outcome.plans.front().measured.failures;
  failures.add(outcome.plans.front().measured.broken_limits);
  outcome.failures = failures.lines();
  return measurement(present(outcome));
}

Plan plan_with(const Network& network, const std::vector<Group>& groups,
               const Chosen<coppice::Scheme>& scheme, const PlanOptions& options,
               const std::vector<Demand>& background) {
  if (options.capacity) checked_quantity(*options.capacity, "each link", "capacity");
  if (options.max_utilisation) checked_quantity(*options.max_utilisation, "the plan", "max_utilisation");
  MulticastRequest request{
      .schemes = {scheme},
      .payload_bytes = options.payload_bytes,
      .limits = {options.max_entries, options.max_header, options.max_stretch, options.max_utilisation},
      .allowed = options.allow,
      .seed = options.seed,
      .capacity = options.capacity};
  if (options.least_utilisation) request.objective = MulticastObjective::kUtilisation;
  if (!background.empty()) request.background = {inward(network, background)};
  const Network::State& state = Access::of(network);
  const SchemePlan plan =
      plan_scheme(request, state.routes, stored_groups(inward(network, groups)), session_of(network));
  return Access::make<Plan>({{coppice::Plan(plan)}, state.warn, [plan, warn = state.warn] {
                               return measure_planned(plan, {warn});
                             }});
}

using Copies = std::vector<std::vector<Branch>>;

Copies each_alone(const std::vector<Branch>& branches) {
  Copies copies;
  for (const Branch& branch : branches) copies.push_back({branch});
  return copies;
}

class LabelFiller : public Tables {
 public:
  LabelFiller(const Network& network, const std::vector<Group>& groups, LabelTables& tables)
      : network_(network), groups_(groups), tables_(tables), sent_(groups.size()) {}

  Label add_entry(Router router, const std::vector<Branch>& branches) override {
    return add_split_entry(router, each_alone(branches));
  }
  void send(std::size_t group, const std::vector<Branch>& branches) override {
    send_split(group, each_alone(branches));
  }

  Label add_split_entry(Router router, const Copies& copies) override {
    const Branches resolved = resolve(router, copies);
    LabelTable& table = tables_.at(router_id(router));
    Entry{&resolved, resolved.items()}.copy_to(table.pending());
    return table.close();
  }
  void send_split(std::size_t group, const Copies& copies) override {
    if (group >= groups_.size())
      throw Error(fmt::format("there is no group {}: there are {}", group, groups_.size()));
    sent_[group] = resolve(groups_[group].source, copies);
  }

  [[nodiscard]] LabelTable ingress() const {
    LabelTable entries;
    for (const Branches& branches : sent_) {
      Entry{&branches, branches.items()}.copy_to(entries.pending());
      entries.close();
    }
    return entries;
  }

 private:
  [[nodiscard]] Way way_of(Router router, const Branch& branch) const {
    const auto& [to, push] = branch;
    const LinkId link =
        to ? topology_of(network_).link_between(router_id(router), checked(network_, *to)) : kDeliver;
    if (to && link == kNoLink)
      throw Error(fmt::format("router {} has no link to {}", quote(network_.name(router)),
                              quote(network_.name(*to))));
    if (std::ranges::any_of(push,
                            [](Label label) { return label < kFirstLabel || label > kLargestStoredLabel; }))
      throw Error(
          fmt::format("router {} pushes a label that add_entry did not give", quote(network_.name(router))));
    return {link, push};
  }

  [[nodiscard]] Branches resolve(Router router, const Copies& copies) const {
    checked(network_, router);
    Branches resolved;
    for (const std::vector<Branch>& equal : copies) {
      std::vector<Way> ways;
      for (const Branch& branch : equal) ways.push_back(way_of(router, branch));
      if (ways.empty())
        throw Error(fmt::format("router {} makes a copy that has no branch", quote(network_.name(router))));
      if (ways.size() > 1 && std::ranges::count(ways, kDeliver, &Way::link) > 0)
        throw Error(
            fmt::format("router {} delivers by one of several equal branches", quote(network_.name(router))));
      resolved.add_split(ways);
    }
    return resolved;
  }

  const Network& network_;
  const std::vector<Group>& groups_;
  LabelTables& tables_;
  std::vector<Branches> sent_;
};

}  // namespace

// These are not pure, so that a class derived from Tables needs only `add_entry` and `send`.
Label Tables::add_split_entry(Router /*router*/, const Copies& /*copies*/) {
  throw Error("these tables have no equal branches");
}
void Tables::send_split(std::size_t /*group*/, const Copies& /*copies*/) {
  throw Error("these tables have no equal branches");
}

Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const std::string& scheme,
                    const PlanOptions& options) {
  return plan_multicast(network, groups, scheme, options, {});
}

Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const Scheme& scheme,
                    const PlanOptions& options) {
  return plan_multicast(network, groups, scheme, options, {});
}

Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const std::string& scheme,
                    const PlanOptions& options, const std::vector<Demand>& background) {
  return guarded([&] {
    return plan_with(network, groups, choose(scheme, multicast_schemes(), "scheme"), options, background);
  });
}

Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const Scheme& scheme,
                    const PlanOptions& options, const std::vector<Demand>& background) {
  const coppice::Scheme entry = label_scheme(scheme.name, [&](const MulticastProblem&, LabelTables& tables) {
    LabelFiller filler(network, groups, tables);
    scheme.install(network, groups, filler);
    return filler.ingress();
  });
  return guarded([&] { return plan_with(network, groups, {&entry, Settings()}, options, background); });
}

}  // namespace coppice::api
