// The inner loops, one group at a time, on NSFNET with 107 edge routers; and one light-tree on COST-266.
#include <benchmark/benchmark.h>

#include "dataplane/forwarder.hpp"
#include "demand/random_groups.hpp"
#include "lighttree/planner.hpp"
#include "multicast/scheme.hpp"
#include "network/builtin.hpp"
#include "network/expansion.hpp"
#include "network/tree.hpp"

namespace coppice {
namespace {

/// Enough that the processor cannot learn their branches.
constexpr std::size_t kGroups = 8192;

void quiet(const std::string& /*remark*/) {}

std::shared_ptr<MulticastProblem> nsfnet() {
  Network network = builtin_network("nsfnet").value();
  add_edge_routers(network, 107, "", quiet);
  const auto routes = std::make_shared<const Routes>(network);
  return std::make_shared<MulticastProblem>(routes,
                                            random_groups(routes->topology(), {.count = kGroups}, quiet));
}

void draw_group(benchmark::State& state) {
  const auto problem = nsfnet();
  Group group;
  for (std::size_t position = 0; state.KeepRunning(); ++position)
    problem->groups.read(position % kGroups, group);
}

void prune_tree(benchmark::State& state) {
  const auto problem = nsfnet();
  std::vector<Group> groups;
  problem->each_group([&](std::size_t, const Group& group) { groups.push_back(group); });
  Tree tree;
  for (std::size_t position = 0; state.KeepRunning(); ++position) {
    const Group& group = groups[position % kGroups];
    tree.prune(*problem->routes->from(group.source), group.receivers);
  }
}

void draw_and_encode(benchmark::State& state, const char* scheme) {
  const Plan plan = plan_multicast(nsfnet(), choose(scheme, multicast_schemes(), "scheme"));
  Flow flow;
  for (std::size_t position = 0; state.KeepRunning(); ++position) plan.read_flow(position % kGroups, flow);
}

void forward(benchmark::State& state, const char* scheme) {
  const Plan plan = plan_multicast(nsfnet(), choose(scheme, multicast_schemes(), "scheme"));
  std::vector<Flow> flows;
  plan.each_flow([&](std::size_t, const Flow& flow) { flows.push_back(flow); });
  Forwarder forwarder(plan);
  for (std::size_t position = 0; state.KeepRunning(); ++position)
    benchmark::DoNotOptimize(forwarder.run(flows[position % kGroups]).copies.size());
}

void best_light_tree(benchmark::State& state) {
  Network network = builtin_network("cost266").value();
  apply_metric(network, "km", quiet);
  const auto routes = std::make_shared<const Routes>(network);
  for (std::uint64_t seed = 0; state.KeepRunning(); ++seed) {
    const GroupRecipe recipe{.count = 1, .receivers = static_cast<std::size_t>(state.range()), .seed = seed};
    LightPlan plan{routes};
    with_threads(1, [&] {
      plan_light_trees(plan, random_groups(routes->topology(), recipe, quiet),
                       *choose("best", light_methods(), "method").entry, {});
    });
  }
}

BENCHMARK(draw_group);
BENCHMARK(prune_tree);
BENCHMARK_CAPTURE(draw_and_encode, bier, "bier");
BENCHMARK_CAPTURE(draw_and_encode, bst_dmpss, "bst-dmpss");
BENCHMARK_CAPTURE(draw_and_encode, rbs, "rbs");
BENCHMARK_CAPTURE(forward, p2mp, "p2mp");
BENCHMARK_CAPTURE(forward, bier, "bier");
BENCHMARK_CAPTURE(forward, bst_dmpss, "bst-dmpss");
BENCHMARK_CAPTURE(forward, rbs, "rbs");
BENCHMARK(best_light_tree)->Arg(7)->Arg(14)->Arg(20)->Arg(27)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace coppice
