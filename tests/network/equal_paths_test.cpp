#include "network/equal_paths.hpp"

#include <gtest/gtest.h>

#include <set>

#include "harness/all_paths.hpp"
#include "harness/networks.hpp"

namespace coppice {
namespace {

TEST(EqualPaths, AgreeWithAListingOfAllPaths) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Topology topology(random_network(random, 8));
    PerLink<bool> closed(topology.link_count());
    for (const LinkId link : topology.links()) closed[link] = random.below(8) == 0;
    const RouterId target = router_id(random.below(topology.router_count()));
    const EqualPaths paths(topology, target, closed);
    for (const RouterId from : topology.routers()) {
      const auto listed = all_shortest_paths(topology, from, target, closed);
      std::set<LinkId> firsts;
      for (const auto& path : listed) {
        if (!path.empty()) firsts.insert(path.front());
      }
      EXPECT_EQ(paths.reaches(from), !listed.empty());
      EXPECT_EQ(paths.is_only(from), listed.size() == 1);
      EXPECT_EQ(std::set(paths.next(from).begin(), paths.next(from).end()), firsts);
    }
    std::set<RouterId> earlier;
    for (const RouterId router : paths.order()) {
      for (const LinkId link : paths.next(router)) EXPECT_TRUE(earlier.contains(topology.head(link)));
      EXPECT_TRUE(earlier.insert(router).second);
    }
  }
}

}  // namespace
}  // namespace coppice
