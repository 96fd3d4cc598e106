#include "multicast/trees/tree_batches.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "harness/networks.hpp"
#include "multicast/trees/label_writer.hpp"

namespace coppice {
namespace {

std::string spelt_out(const LabelTable& table) {
  std::string text;
  for (std::size_t i = 0; i < table.size(); ++i) {
    text += fmt::format("; {}:", table.label_at(i));
    for (const Branch& branch : table.entry_at(i).branches)
      text += fmt::format(" {}/{}", index(branch.link), branch.packed_push);
  }
  return text;
}

TEST(TreeBatches, WriteWhatWritingEachTreeFromItsLeavesWould) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto routes = std::make_shared<const Routes>(random_network(random, 12));
    const Topology& topology = routes->topology();
    const MulticastProblem problem(routes,
                                   stored_groups(arbitrary_groups(random, topology.router_count(), 30)));
    LabelTables quick(topology, LabelSpace::kPlatform);
    LabelTables plain = quick;
    const LabelTable quick_ingress = write_group_trees(problem, GroupTrees(problem), quick);

    LabelWriter writer(problem, plain);
    LabelTable plain_ingress;
    problem.each_group([&](std::size_t, const Group& group) {
      Tree tree;
      tree.prune(*routes->from(group.source), group.receivers);
      writer.write_tree(tree, plain_ingress.pending());
      plain_ingress.close();
    });
    EXPECT_EQ(spelt_out(quick_ingress), spelt_out(plain_ingress));
    for (const RouterId router : topology.routers())
      EXPECT_EQ(spelt_out(quick.at(router)), spelt_out(plain.at(router)));
  }
}

}  // namespace
}  // namespace coppice
