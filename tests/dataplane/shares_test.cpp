// Equal branches, in plans written by hand.
#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/plans.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

///     b
/// s-a   d-t     a splits between b and c.
///     c
HandPlan diamond(const std::string& kind) {
  return HandPlan(kind, "s-a a-b a-c b-d c-d d-t", R"('parameters': {'php': true},
    'routers': {'a': {'labels': [{'label': 20, 'unicast': true, 'branches': [{'to': 'b', 'push': [20], 'equal': [{'to': 'c', 'push': [20]}]}]}]},
                'b': {'labels': [{'label': 20, 'unicast': true, 'branches': [{'to': 'd', 'push': [20]}]}]},
                'c': {'labels': [{'label': 20, 'unicast': true, 'branches': [{'push': [20], 'to': 'd'}]}]},
                'd': {'labels': [{'label': 20, 'unicast': true, 'branches': [{'to': 't'}]}]}},
    'flows': [{'name': 'f', 'source': 's', 'receivers': ['t'], 'rate': 3, 'branches': [{'to': 'a', 'push': [20]}]}])")
      .with_version(2);
}

std::string column(const std::string& command, const std::string& keys) {
  std::vector<std::string> cells;
  for (const Row& row : run_rows(command)) cells.push_back(figures(row, keys));
  return join(cells, "; ");
}

TEST(Shares, SplitEvenlyAndGoOnAsOneWhereTheyMeet) {
  EXPECT_EQ(column("trace " + diamond("labels").file() + " f", "from to share fate"),
            "s a 1 forwarded; a b 0.5 forwarded; a c 0.5 forwarded; b d 0.5 forwarded; c d 0.5 forwarded; "
            "d t 1 delivered");
  EXPECT_EQ(diamond("labels").verified("link_copies mean_depth peak_link_load labels_total"), "4 0.75 3 4");
  EXPECT_EQ(diamond("multicast")
                .verified("link_copies header_bits tree_metric duplicates missed state_total copies_useful"),
            "4 96 4 0 0 0 4");
}

TEST(Shares, MustAddUpToOnePacket) {
  const std::string onward = "'branches': [{'push': [20], 'to': 'd'}]";
  diamond("labels").with(onward, "'branches': []").expect_failure("egress 't' gets only 0.5 of its packets");
  diamond("multicast")
      .with(onward, "'branches': []")
      .expect_failure("receiver 't' gets only 0.5 of its packets");
  diamond("labels")
      .with(onward, "'branches': [{'to': null}]")
      .expect_failure("router 'c' delivers it, but is not");
  const std::string twice = "'branches': [{'to': 'd', 'push': [20]}, {'to': 'd', 'push': [20]}]";
  diamond("labels").with(onward, twice).expect_failure("router 't' delivers it twice");
  EXPECT_EQ(diamond("multicast").with(onward, twice).verified("duplicates link_copies", 1), "1 5");
}

TEST(Shares, ThatCanComeBackAreALoop) {
  diamond("labels")
      .with("{'push': [20], 'to': 'd'}", "{'to': 'a', 'push': [20]}")
      .expect_failure("a label loop");
}

TEST(Shares, MustKeepToARouteThatIsGiven) {
  diamond("labels")
      .with("'rate'", "'routes': [['s', 'a', 'b', 'd', 't']], 'rate'")
      .expect_failure("router 'a' sends it off its route, to 'c'");
}

TEST(Shares, OfAUnicastEntryKeepToShortestPathsToOneRouter) {
  diamond("multicast")
      .with("{'to': 'c', 'push': [20]}", "{'to': 'c'}")
      .expect_failure("lead to different routers");
  diamond("multicast")
      .with("{'push': [20], 'to': 'd'}", "{'to': 'a'}")
      .expect_failure("leaves the shortest path");
}

TEST(Shares, NeedVersionTwoAndALinkEach) {
  diamond("labels").with_version(1).expect_malformed("this LSP has no 'routes'");
  diamond("labels")
      .with("{'to': 'c', 'push': [20]}", "{'to': null}")
      .expect_malformed("a branch that delivers");
  diamond("labels")
      .with("{'to': 'c', 'push': [20]}", "{'to': 'c', 'equal': [{'to': 'b'}]}")
      .expect_malformed("an 'equal' of its own");
}

TEST(Shares, ALabelMayComeBackOnceTheOneBelowItHasShown) {
  // The packet goes to b, back to a, and to b again.
  const HandPlan plan("labels", "s-a a-b", R"('parameters': {'php': true},
    'routers': {'a': {'labels': [{'label': 20, 'branches': [{'to': 'b'}]}]},
                'b': {'labels': [{'label': 21, 'branches': [{'to': 'a'}]}]}},
    'flows': [{'name': 'f', 'source': 's', 'receivers': ['b'], 'branches': [{'to': 'a', 'push': [20, 21, 20]}]}])");
  EXPECT_EQ(plan.with_version(2).fates(), "a forwarded; b forwarded; a looped, forwarded; b delivered");
}

TEST(Shares, CrossAGridOfTiesWithOneCopyOnEachLink) {
  constexpr int kSide = 9;  // 12,870 shortest paths join opposite corners.
  std::vector<std::string> links;
  std::vector<std::string> routers;
  for (int at = 0; at < kSide * kSide - 1; ++at) {
    std::vector<int> onward;
    if (at % kSide + 1 < kSide) onward.push_back(at + 1);
    if (at + kSide < kSide * kSide) onward.push_back(at + kSide);
    for (const int next : onward) links.push_back(fmt::format("r{}-r{}", at, next));
    const std::string equal =
        onward.size() > 1 ? fmt::format("{{'to': 'r{}', 'push': [20]}}", onward[1]) : "";
    routers.push_back(fmt::format(
        "'r{}': {{'labels': [{{'label': 20, 'branches': [{{'to': 'r{}', 'push': [20], 'equal': [{}]}}]}}]}}",
        at, onward[0], equal));
  }
  const HandPlan plan("labels", "s-r0 " + join(links, " "), "'routers': {" + join(routers, ", ") + R"(,
    'r80': {'labels': [{'label': 20, 'branches': [{'to': null}]}]}},
    'flows': [{'name': 'f', 'source': 's', 'receivers': ['r80'], 'branches': [{'to': 'r0', 'push': [20]}]}])");
  EXPECT_EQ(run_rows("trace " + plan.with_version(2).file() + " f").size(), 1 + links.size());
  EXPECT_EQ(plan.with_version(2).verified("link_copies"), "17");
}

}  // namespace
}  // namespace coppice
