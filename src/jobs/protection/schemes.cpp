#include "jobs/protection/schemes.hpp"

#include <algorithm>

#include "dataplane/state.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostReplans = 4;

/// Raises what is set aside in each router to what its backups take. False if no router needs that to fit.
bool set_aside(const ProtectedScheme& made, const MulticastProblem& given, PerRouter<std::size_t>& aside) {
  const Topology& topology = given.topology();
  const PerRouter<std::size_t> before = multicast_state(topology, *made.working.tables);
  const PerRouter<std::size_t> after = multicast_state(topology, *made.whole.tables);
  bool helps = false;
  for (const RouterId router : topology.routers()) {
    const auto limit = entry_limit(topology.router(router), given.limits.max_entries);
    if (!limit || after[router] <= before[router] + aside[router]) continue;
    aside[router] = after[router] - before[router];
    helps = helps || (after[router] > *limit && before[router] > 0 && before[router] <= *limit);
  }
  return helps;
}

std::shared_ptr<MulticastProblem> with_less_room(const MulticastProblem& given,
                                                 const PerRouter<std::size_t>& aside) {
  Network network = given.topology().network();
  for (const RouterId id : given.topology().routers()) {
    Router& router = network.routers[index(id)];
    if (const auto limit = entry_limit(router, given.limits.max_entries))
      router.attributes.emplace(router.attributes.begin(), "max_entries",
                                *limit - std::min(*limit, aside[id]));
  }
  auto problem = std::make_shared<MulticastProblem>(given);
  problem->routes = std::make_shared<const Routes>(std::move(network));
  problem->warn = [](const std::string&) {};
  return problem;
}

}  // namespace

bool can_protect(const Scheme& scheme) {
  return scheme.labels_only || scheme.name == "bier" || scheme.name == "auto" || scheme.redundant;
}

std::optional<Protection> protection_for(const Scheme& scheme, const ProtectionRequest& request) {
  return scheme.redundant ? request.level.value_or(Protection::kNode) : request.level;
}

void check_protection(const ProtectionRequest& request, const std::vector<Chosen<Scheme>>& named,
                      const std::vector<std::string>& allowed) {
  const auto uses_risks = [](const Chosen<Scheme>& scheme) { return scheme.entry->redundant; };
  if (request.risks && !request.level && std::ranges::none_of(named, uses_risks))
    throw InputError("--risks needs --protect", "add --protect link, or --protect node");
  if (!request.level) return;
  for (const auto& schemes : {named, allowed.empty() ? named : allowed_schemes(allowed)}) {
    for (const Chosen<Scheme>& scheme : schemes) {
      if (!can_protect(*scheme.entry))
        throw InputError(scheme.entry->name + " cannot be protected: its header has no way round a failure",
                         "--protect takes the schemes that use only labels, and bier");
    }
  }
}

ProtectedScheme plan_protected(const std::shared_ptr<const MulticastProblem>& problem,
                               const Chosen<Scheme>& scheme, SteinerForests& forests,
                               std::optional<Protection> level, const std::vector<Risk>& risks) {
  const auto plan = [&](const std::shared_ptr<const MulticastProblem>& posed, SteinerForests& known) {
    ProtectedScheme made{posed, plan_multicast(posed, scheme, known), {}};
    made.whole = made.working;
    made.whole.routes = problem->routes;
    if (level) made.whole = protect_plan(std::move(made.whole), *level, risks);
    return made;
  };
  ProtectedScheme made = plan(problem, forests);
  if (!level || scheme.entry->name != "auto") return made;
  // Only the first bound and advice are about the limits that were given.
  const PlannerNotes notes = made.working.notes;
  PerRouter<std::size_t> aside(problem->topology().router_count());
  for (std::size_t round = 0; round < kMostReplans && set_aside(made, *problem, aside); ++round) {
    SteinerForests fresh;
    made = plan(with_less_room(*problem, aside), fresh);
    made.working.notes = notes;
  }
  return made;
}

}  // namespace coppice
