#include "demand/random_groups.hpp"

#include <set>

#include "harness/program.hpp"
#include "network/builtin.hpp"
#include "network/expansion.hpp"

namespace coppice {
namespace {

/// On 14 sites of 8 edge routers.
double mean_members(const char* scope, const char* density) {
  Network network = builtin_network("nsfnet").value();
  add_edge_routers(network, 112, "", {});
  const Topology topology(network);
  const Groups groups =
      random_groups(topology, {5000, parse_size_law(scope, ""), parse_size_law(density, "")}, {});
  double members = 0;
  Group group;
  for (std::size_t i = 0; i < groups.count; ++i) {
    groups.read(i, group);
    std::set<RouterId> distinct(group.receivers.begin(), group.receivers.end());
    distinct.insert(group.source);
    EXPECT_EQ(distinct.size(), group.receivers.size() + 1);
    EXPECT_TRUE(topology.is_edge(*distinct.begin()) && distinct.size() > 1);
    members += static_cast<double>(distinct.size());
  }
  return members / static_cast<double>(groups.count);
}

TEST(RandomGroups, SizesFollowTheirLaws) {
  EXPECT_EQ(mean_members("25%", "0.5"), 4 * 4);  // 3.5 sites round up.
  EXPECT_NEAR(mean_members("uniform", "100%"), 7.5 * 8, 1.5);
  EXPECT_NEAR(mean_members("1", "uniform"), 14 * 4.5, 0.5);
  EXPECT_NEAR(mean_members("1", "zipf"), 14 * 8 / 2.717857, 0.5);  // n over the nth harmonic number.
  EXPECT_NEAR(mean_members("1", "zipf:2"), 14 * 2.717857 / 1.527422, 0.5);
}

TEST(RandomGroups, ARecipeThatCanGiveNoGroupIsRefused) {
  expect_refusal("multicast nsfnet --scope 1%", 2, {"one member"});
  expect_refusal("multicast nsfnet --group-size 14", 2, {"13 receivers"});
  expect_refusal("multicast nsfnet --scope 2", 2, {"--scope", "25%"});
  for (const Row& flow :
       run_rows("multicast nsfnet --group-size 3 --random-groups 9 --scheme p2mp --by flow")) {
    EXPECT_EQ(flow["receivers"], Value(3));
  }
}

}  // namespace
}  // namespace coppice
