#include "multicast/auto/mix.hpp"

namespace coppice {
namespace {

/// Adds the mix's trees to the tables, which already hold its `bases`.
Encoder add_trees(const MulticastProblem& problem, const std::shared_ptr<const Mix>& mix,
                  std::vector<Encoder> bases, Tables& tables, SteinerForests& forests) {
  Encoder trees = mix->trees
                      ? write_allocation(problem, own_trees(problem, *mix, forests), *mix->trees, tables)
                      : Encoder();
  return [mix, bases = std::move(bases), trees = std::move(trees)](std::size_t position, Flow& flow) {
    if (trees) trees(position, flow);
    if (!flow.scheme.empty() || bases.empty()) return;
    const std::size_t base = mix->base_of.empty() ? 0 : mix->base_of[position];
    bases[base](position, flow);
    flow.scheme = mix->bases[base].entry->name;
  };
}

/// A change keeps the mix, and whatever each of its bases keeps.
Reinstall keeping(std::shared_ptr<const Mix> mix, std::vector<Reinstall> of_bases) {
  return [mix = std::move(mix), of_bases = std::move(of_bases)](
             const MulticastProblem& changed, const Settings&, Tables& tables, SteinerForests& given) {
    SteinerForests routed = given.with(mix->routed);
    SteinerForests& forests = mix->routed.empty() ? given : routed;
    std::vector<Encoder> bases;
    for (std::size_t i = 0; i < of_bases.size(); ++i)
      bases.push_back(install_again(mix->bases[i], of_bases[i], changed, tables, forests));
    return add_trees(changed, mix, std::move(bases), tables, forests);
  };
}

}  // namespace

std::vector<GroupTrees> own_trees(const MulticastProblem& problem, const Mix& mix, SteinerForests& forests) {
  std::vector<GroupTrees> own;
  own.reserve(mix.own.size());
  for (const auto& [goal, reverse, segments, as_p2mp] : mix.own) {
    own.push_back(segments  ? GroupTrees::segments(problem)
                  : reverse ? GroupTrees::reverse_paths(problem)
                            : GroupTrees(problem, goal, forests));
    if (as_p2mp) own.back().scheme = "p2mp";
  }
  return own;
}

Installation install_mix(const MulticastProblem& problem, Mix chosen, Tables& tables, SteinerForests& given) {
  const auto mix = std::make_shared<const Mix>(std::move(chosen));
  SteinerForests routed = given.with(mix->routed);
  SteinerForests& forests = mix->routed.empty() ? given : routed;
  std::vector<Encoder> bases;
  std::vector<Reinstall> reinstalls;
  for (const Chosen<Scheme>& scheme : mix->bases) {
    Installation base = scheme.entry->install(problem, scheme.settings, tables, forests);
    bases.push_back(std::move(base.encode));
    reinstalls.push_back(std::move(base.reinstall));
  }
  return {add_trees(problem, mix, std::move(bases), tables, forests), keeping(mix, std::move(reinstalls))};
}

SchemePlan plan_mix(const std::shared_ptr<const MulticastProblem>& problem, const Mix& mix,
                    SteinerForests& forests) {
  const Scheme mixed{.name = "auto",
                     .install = [&](const MulticastProblem& same, const Settings&, Tables& tables,
                                    SteinerForests& found) { return install_mix(same, mix, tables, found); }};
  return plan_multicast(problem, {&mixed, Settings()}, forests);
}

}  // namespace coppice
