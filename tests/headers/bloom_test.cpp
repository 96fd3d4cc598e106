#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/networks.hpp"
#include "harness/plans.hpp"
#include "headers/bloom/tables.hpp"

namespace coppice {
namespace {

/// A - B - C, and B - D. Each link ID is one bit of eight: 0 for A>B, 1 for B>C, 2 for B>D, and 3 to deliver
/// at C or D. So the filter d0 is the tree to C.
HandPlan star() {
  return {"multicast", "A-B B-C B-D", R"('headers': {'bloom': {'m': 8, 'k': 1}},
    'routers': {'A': {'link_ids': [{'to': 'B', 'positions': [[0]]}]},
                'B': {'link_ids': [{'to': 'C', 'positions': [[1]]}, {'to': 'D', 'positions': [[2]]}]},
                'C': {'link_ids': [{'to': null, 'positions': [[3]]}]},
                'D': {'link_ids': [{'to': null, 'positions': [[3]]}]}},
    'flows': [{'name': 'f', 'source': 'A', 'receivers': ['C'],
               'packets': [{'type': 'mpss', 'bits': 8, 'header': 'd0'}]}])"};
}

TEST(FilterTest, MatchesJustWhereEveryFoldedPositionIsSet) {
  const Topology topology(make_network("A-B B-C B-D"));
  std::size_t matches = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const std::size_t mult = std::array<std::size_t, 4>{1, 4, 20, 32}[seed % 4];
    // A plan file's `mult` need not divide its `m`.
    const BloomFormat format{.m = mult + random.below(400 - mult), .k = 3, .mult = mult, .tags = 2};
    BloomTables tables(topology, format);
    std::vector<BitPosition> positions(format.tags * format.k);
    for (std::size_t key = 1; key < port_key_count(topology); ++key) {
      for (BitPosition& position : positions) position = static_cast<BitPosition>(random.below(format.m));
      tables.set_id(key, positions);
    }
    const std::size_t size = seed % 3 == 0 ? format.m : mult * (1 + random.below(format.m / mult));
    const std::size_t start = random.below(130);
    BitString bits(start + size + random.below(3));
    for (std::size_t at = 0; at < bits.size(); ++at) {
      if (random.below(4) > 0) bits.set(at);
    }
    const BitSpan filter = bits.view().part(start, size);
    const std::size_t tag = random.below(format.tags);
    for (std::size_t key = 0; key < port_key_count(topology); ++key) {
      const auto is_set = [&](BitPosition position) { return filter.test(position * size / format.m); };
      const bool expected = key > 0 && std::ranges::all_of(tables.id(key, tag), is_set);
      ASSERT_EQ(FilterTest(tables, filter, tag).matches(key), expected) << seed;
      matches += expected ? 1 : 0;
    }
  }
  EXPECT_GT(matches, 1000U);
}

TEST(Mpss, GoesWhereverItsFilterMatches) {
  EXPECT_EQ(star().fates(), "B forwarded; C delivered");
  EXPECT_EQ(star().verified("state_total header_bits standard"), "5 16 false");
  EXPECT_EQ(star().with("d0", "f0").fates(), "B forwarded; C delivered; D leaked");
}

TEST(Mpss, StopsWhenItsTtlRunsOut) {
  const HandPlan plan =
      star().with("'k': 1", "'k': 1, 'ttl': true").with("8, 'header': 'd0'", "16, 'header': '02d0'");
  EXPECT_EQ(plan.fates(), "B forwarded; C delivered");
  EXPECT_EQ(plan.with("02d0", "01d0").fates(1), "B dropped, TTL expired");
}

TEST(Mpss, IsDroppedOverTheFillLimit) {
  EXPECT_EQ(star().with("'k': 1", "'k': 1, 'fill': 0.375").verified("missed"), "0");
  const HandPlan full = star().with("'k': 1", "'k': 1, 'fill': 0.37");
  EXPECT_EQ(full.fates(1), "A dropped, filter too full");
  full.expect_failure("as far as router 'A', which finds its filter over the fill limit");
}

TEST(Mpss, IsPermutedBeforeItIsTested) {
  HandPlan plan = star().with("'k': 1", "'k': 1, 'permute': true");
  plan.expect_failure("router 'A' has no permutation");
  // A swaps bits 1 and 2, so the filter that names D reaches C.
  for (const std::string name : {"A", "B", "C"}) {
    plan = plan.with(
        fmt::format("'{}': {{", name),
        fmt::format("'{}': {{'permutation': [0, {}, 3, 4, 5, 6, 7], ", name, name == "A" ? "2, 1" : "1, 2"));
  }
  EXPECT_EQ(plan.with("d0", "b0").fates(), "B forwarded; C delivered");
}

TEST(Mpss, WithNoTtlIsDroppedWhereItLoops) {
  const HandPlan ring("multicast", "A-B B-C C-A", R"('headers': {'bloom': {'m': 8, 'k': 1}},
    'routers': {'A': {'link_ids': [{'to': 'B', 'positions': [[0]]}]},
                'B': {'link_ids': [{'to': 'C', 'positions': [[0]]}]},
                'C': {'link_ids': [{'to': 'A', 'positions': [[0]]}, {'to': null, 'positions': [[0]]}]}},
    'flows': [{'name': 'f', 'source': 'A', 'receivers': ['C'],
               'packets': [{'type': 'mpss', 'bits': 8, 'header': '80'}]}])");
  EXPECT_EQ(ring.fates(), "B forwarded; C delivered, forwarded; A looped, dropped");
}

TEST(Dmpss, ShedsOneLevelAtEachHop) {
  // With mult 8, a level is a 1 for its size and then eight bits: 1 10000000, 1 01100000, 1 00010000.
  const HandPlan plan =
      star()
          .with("'k': 1", "'k': 1, 'mult': 8")
          .with("'mpss', 'bits': 8, 'header': 'd0'", "'dmpss', 'bits': 27, 'header': 'c0582200'");
  EXPECT_EQ(plan.fates(), "B forwarded; C delivered; D leaked");
  EXPECT_EQ(plan.verified("header_bits header_max"), "36 18");
  EXPECT_EQ(plan.with("27, 'header': 'c0582200'", "18, 'header': 'c05800'").fates(1),
            "B forwarded; C dropped; D dropped");
  plan.with("c0582200", "c0182200").expect_failure("router 'B' cannot parse");
  EXPECT_EQ(
      figures(run_row("verify --saturate " + plan.with("c0582200", "c0502200").file()), "link_copies leaked"),
      "3 1");
}

TEST(Filters, FailWhereARouterCannotReadThem) {
  star().with("8, 'header': 'd0'", "16, 'header': 'd000'").expect_failure("router 'A' cannot parse");
  const HandPlan bare("multicast", "A-B",
                      R"('routers': {'B': {'labels': [{'label': 16, 'branches': [{'to': null}]}]}},
    'flows': [{'name': 'f', 'source': 'A', 'receivers': ['B'],
               'packets': [{'type': 'mpss', 'bits': 8, 'header': 'ff'}]}])");
  bare.expect_failure("router 'A' has no link IDs");
  bare.with("'ff'", "'ff', 'branches': [{'to': 'B', 'push': [16]}]")
      .expect_failure("router 'B' has no link IDs");
}

TEST(Filters, AreRefusedWhenTheirTablesAreMalformed) {
  star().with("'bloom'", "'other'").expect_malformed("link IDs need their format");
  star().with("[[1]]", "[[1, 2]]").expect_malformed("must have 1 position, not 2");
  star().with("[[1]]", "[[1], [2]]").expect_malformed("one list for each tag");
  star().with("[[1]]", "[[8]]").expect_malformed("from 0 to 7");
}

}  // namespace
}  // namespace coppice
