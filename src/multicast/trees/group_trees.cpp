#include "multicast/trees/group_trees.hpp"

namespace coppice {
namespace {

std::optional<SteinerGoal> chosen_goal(const MulticastProblem& problem, const Settings& settings) {
  if (settings.text("tree") == "steiner") return steiner_goal(problem, settings);
  if (settings.given("cost") || settings.given("stretch"))
    throw InputError(settings.label() + ": cost and stretch need tree=steiner");
  return std::nullopt;
}

}  // namespace

ParameterList steiner_parameters() {
  return {Parameter::choice("cost", "what a Steiner tree minimises (default hops)", {"hops", "metric"}),
          Parameter::real(
              "stretch", "no receiver's path is longer than this times its shortest (default: --max-stretch)",
              1, 1e9)};
}

ParameterList tree_parameters() {
  return ParameterList{Parameter::choice("tree", "the tree that a header carries (default shortest)",
                                         {"shortest", "steiner"})} +
         steiner_parameters();
}

SteinerGoal steiner_goal(const MulticastProblem& problem, const Settings& settings) {
  return {settings.text("cost") == "metric",
          settings.given("stretch") ? settings.real("stretch") : problem.limits.max_stretch};
}

bool wants_reverse_paths(const Settings& settings) { return settings.text("tree") == "reverse"; }

GroupTrees GroupTrees::reverse_paths(const MulticastProblem& problem) {
  GroupTrees trees(problem);
  trees.reverse_ = true;
  return trees;
}

GroupTrees GroupTrees::segments(const MulticastProblem& problem) {
  GroupTrees trees(problem);
  trees.segments_ = true;
  return trees;
}

GroupTrees::GroupTrees(const MulticastProblem& problem, const std::optional<SteinerGoal>& goal,
                       SteinerForests& forests)
    : scheme(goal ? "steiner" : "p2mp"),
      routes_(problem.routes.get()),
      forest_(goal ? forests.find(problem, *goal) : nullptr) {}

GroupTrees::GroupTrees(const MulticastProblem& problem, const Settings& settings, SteinerForests& forests)
    : GroupTrees(problem, chosen_goal(problem, settings), forests) {}

}  // namespace coppice
