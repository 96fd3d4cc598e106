// A point-to-multipoint LSP for each group. RSVP-TE or a controller can lay it along the source's shortest
// paths, or along a Steiner tree. mLDP cannot: it follows each receiver's path towards the source (RFC 6388
// sec. 2.4.1).
#include <algorithm>

#include "multicast/registry.hpp"
#include "multicast/trees/label_writer.hpp"
#include "multicast/trees/tree_batches.hpp"

namespace coppice {
namespace {

Encoder write_trees(const MulticastProblem& problem, const GroupTrees& trees, Tables& tables) {
  return ingress_encoder(write_group_trees(problem, trees, tables.labels));
}

Installation install_p2mp(const MulticastProblem& problem, const Settings& settings, Tables& tables,
                          SteinerForests& /*forests*/) {
  if (!wants_reverse_paths(settings)) return write_trees(problem, GroupTrees(problem), tables);
  const Topology& topology = problem.topology();
  if (std::ranges::any_of(topology.links(), [&](LinkId link) { return !topology.exists(reverse(link)); }))
    problem.warn(settings.label() + " uses no one-way link, and misses any receiver that needs one");
  const auto write = [](const MulticastProblem& current, const Settings&, Tables& fresh, SteinerForests&) {
    return write_trees(current, GroupTrees::reverse_paths(current), fresh);
  };
  return {write_trees(problem, GroupTrees::reverse_paths(problem), tables), write};
}

Installation install_steiner(const MulticastProblem& problem, const Settings& settings, Tables& tables,
                             SteinerForests& forests) {
  const SteinerGoal goal = steiner_goal(problem, settings);
  const GroupTrees trees(problem, goal, forests);
  Installation installed(write_trees(problem, trees, tables));
  double bound = 0;
  for (const SteinerTree& tree : trees.forest()->trees) bound += tree.bound;
  installed.notes.certificate = {bound, trees.forest()->stopped_early};
  installed.notes.bounded_figure = goal.by_metric ? "tree_metric" : "link_copies";
  return installed;
}

}  // namespace

Scheme p2mp_scheme() {
  return {.name = "p2mp",
          .summary = "one label-switched tree for each group",
          .parameters = {Parameter::choice(
              "tree", "the source's shortest paths (the default), or the receivers' towards it, as in mLDP",
              {"shortest", "reverse"})},
          .install = install_p2mp,
          .own_trees = true};
}

Scheme steiner_scheme() {
  return {.name = "steiner",
          .summary = "as p2mp, on near-minimum trees, with a lower bound",
          .parameters = steiner_parameters(),
          .install = install_steiner,
          .compared = never_compared};
}

}  // namespace coppice
