// A multicast scheme turns groups into tables and headers. Each is one source file, and one line in
// registry.cpp.
#pragma once
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "dataplane/multicast_meter.hpp"
#include "demand/group.hpp"
#include "multicast/trees/steiner_forests.hpp"
#include "plan/plan.hpp"
#include "support/parameters.hpp"
#include "support/search.hpp"

namespace coppice {

/// What `auto` minimises: the wire cost, or else the fullest link's utilisation and then the wire cost.
enum class MulticastObjective : std::uint8_t { kCost, kUtilisation };

/// Planning changes nothing in it, so threads may share one if they may share its `warn` and its progress.
struct MulticastProblem {
  MulticastProblem(std::shared_ptr<const Routes> network, Groups demands);

  std::shared_ptr<const Routes> routes;
  Groups groups;
  /// Routers at which packets can leave: edge routers and any other that a group names, or all if the network
  /// has no edge routers.
  PerRouter<bool> receives;
  std::size_t payload_bytes = kDefaultPayloadBytes;
  RouterLimits limits;
  MulticastObjective objective = MulticastObjective::kCost;
  std::optional<double> capacity;  ///< Of every link, in place of the network's.
  Background background;
  std::vector<std::string> allowed;  ///< The schemes that `auto` may use; see allowed_schemes.
  std::uint64_t seed = 1;
  SearchOptions search;
  Warn warn = [](const std::string&) {};

  [[nodiscard]] const Topology& topology() const { return routes->topology(); }
  /// Whether a router both forwards and receives, so that delivery is one more of its ports.
  [[nodiscard]] bool delivers_locally(RouterId router) const {
    return receives[router] && topology().forwards(router);
  }
  /// Infinite for a link with none. Empty if no link has one.
  [[nodiscard]] PerLink<double> capacities() const;
  /// Worked out at each call. All 0 if there is no background.
  [[nodiscard]] PerLink<double> background_load() const;
  [[nodiscard]] bool has_entry_limits() const;
  /// Whether there is any limit, on routers or on the schemes that they run.
  [[nodiscard]] bool is_limited() const;
  /// Calls `visit(position, group)` for each group in order.
  void each_group(const std::function<void(std::size_t, const Group&)>& visit) const;
};

/// Adds the packets for the group at a position, which the flow already holds. It may hold scratch memory,
/// since each thread uses a copy of its own, and may refer to the problem and the tables, which outlive it.
using Encoder = std::function<void(std::size_t, Flow&)>;

/// Installs a scheme again after groups or links have changed, keeping the choices that it holds from the
/// first time. Threads call it together, each for a change of its own to the first problem.
using Reinstall = std::function<Encoder(const MulticastProblem&, const Settings&, Tables&, SteinerForests&)>;

/// What a planner knows besides its plan.
struct PlannerNotes {
  Certificate certificate{};
  std::string bounded_figure{};
  std::string advice{};  ///< If it found that no plan can meet the limits.
};

struct Installation {
  Installation(Encoder encoder, Reinstall again = {})
      : encode(std::move(encoder)), reinstall(std::move(again)) {}

  Encoder encode;
  Reinstall reinstall;  ///< Empty if the scheme has no choice to keep, and is simply installed afresh.
  PlannerNotes notes;
};

inline bool never_compared(const MulticastProblem& /*problem*/) { return false; }

struct Scheme {
  std::string name;
  std::string summary{};
  ParameterList parameters{};
  /// Fills the routers' tables. Throws InputError for parameters that contradict each other.
  std::function<Installation(const MulticastProblem&, const Settings&, Tables&, SteinerForests&)> install{};
  /// Whether it is part of the comparison that runs when no scheme is named.
  std::function<bool(const MulticastProblem&)> compared = [](const MulticastProblem&) { return true; };
  std::vector<std::string> variants{};  ///< Parameters that `auto` tries besides the defaults.
  bool labels_only = false;
  /// Routers are not assumed to run it: `auto`, and a comparison under limits, use it only if --allow names
  /// it.
  bool needs_allowing = false;
  bool own_trees = false;  ///< See Plan::own_trees.
  /// It protects itself, by sending each packet twice. So it is no part of `auto`.
  bool redundant = false;
  /// For the progress bar: roughly the time to install it, over the time to check a plan.
  double planning_weight = 0.5;
};

const std::vector<Scheme>& multicast_schemes();
/// What --allow stands for: with no names, all that need no allowing. A scheme that is named with no
/// parameters comes with its variants.
std::vector<Chosen<Scheme>> allowed_schemes(const std::vector<std::string>& names);

/// Calls `reinstall`, which the scheme's first installation gave, or `install` if that is empty.
Encoder install_again(const Chosen<Scheme>& scheme, const Reinstall& reinstall,
                      const MulticastProblem& changed, Tables& tables, SteinerForests& forests);

struct SchemePlan : Plan {
  PlannerNotes notes;
  /// What planning again after a change starts from.
  Reinstall reinstall;
  SteinerForests forests;
};

/// To compare schemes on one problem, give each the same `forests`.
SchemePlan plan_multicast(const std::shared_ptr<const MulticastProblem>& problem,
                          const Chosen<Scheme>& scheme, SteinerForests& forests);
SchemePlan plan_multicast(const std::shared_ptr<const MulticastProblem>& problem,
                          const Chosen<Scheme>& scheme);

/// Whether each group's entries are its own, and depend on no other group.
inline bool plans_groups_apart(const Scheme& scheme) { return scheme.own_trees && !scheme.redundant; }
/// For such a scheme: the plan of some groups alone, perhaps on other routes. Only the plan of no groups
/// warns.
Plan plan_some(const MulticastProblem& problem, const Chosen<Scheme>& scheme,
               std::shared_ptr<const Routes> routes, std::size_t count,
               const std::function<std::size_t(std::size_t)>& position_of);

}  // namespace coppice
