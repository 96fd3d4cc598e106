// Backups, risks and copies, in plans written by hand.
#include "harness/plans.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

///     b
/// s-a   d-t     The LSP goes by b. When a-b fails, a tunnels to b by c and d.
///     c
HandPlan bypassed() {
  return HandPlan("labels", "s-a a-b a-c b-d c-d d-t", R"('parameters': {'protect': 'link', 'capacity': 8},
    'routers': {'a': {'labels': [{'label': 20, 'branches': [{'to': 'b', 'push': [21], 'backup': [{'to': 'c', 'push': [30, 21]}]}]}]},
                'b': {'labels': [{'label': 21, 'branches': [{'to': 'd', 'push': [22]}]}]},
                'c': {'labels': [{'label': 30, 'branches': [{'to': 'd', 'push': [31]}]}]},
                'd': {'labels': [{'label': 22, 'branches': [{'to': 't', 'push': [23]}]}, {'label': 31, 'branches': [{'to': 'b'}]}]},
                't': {'labels': [{'label': 23, 'branches': [{'to': null}]}]}},
    'flows': [{'name': 'f', 'source': 's', 'receivers': ['t'], 'rate': 3, 'branches': [{'to': 'a', 'push': [20]}]}])")
      .with_version(2);
}

std::string hops_when(const HandPlan& plan, const std::string& ends, int status = 0) {
  std::vector<std::string> hops;
  for (const Row& row : run_rows("trace " + plan.file() + " f --fail " + ends, status))
    hops.push_back(row["from"].to_string() + ">" + (row["to"].is_null() ? "null" : row["to"].text()) +
                   (row["backup"].truth() ? "*" : ""));
  return join(hops, " ");
}

const std::string kCounts = "exposed protectable protected";

TEST(Backups, AreProvedByFailingEachLink) {
  EXPECT_EQ(
      bypassed().verified(
          kCounts + " coverage backup_entries backup_depth backup_peak_link_load backup_max_utilisation"),
      "4 2 1 0.5 2 2 3 0.375");
  EXPECT_EQ(bypassed().verified("labels_total max_depth link_copies"), "6 1 4");
}

TEST(Backups, AreAlsoTriedAgainstRoutersAndRisks) {
  EXPECT_EQ(bypassed().with("'link'", "'node'").verified(kCounts), "7 3 1");
  const std::string risk = "'risks': [{'name': 'duct', 'links': [1, 4]}], 'routers'";
  EXPECT_EQ(bypassed().with("'routers'", risk).verified(kCounts), "5 2 1");
  bypassed()
      .with("'routers'", risk)
      .with("[1, 4]", "[1, 6]")
      .expect_malformed("names link 6, but the network has 6");
}

TEST(Backups, AreTracedHopByHop) {
  EXPECT_EQ(hops_when(bypassed(), "a b"), "s>a a>c* c>d d>b b>d d>t");
  EXPECT_EQ(hops_when(bypassed(), "d b"), "s>a a>b b>null");
  EXPECT_EQ(hops_when(bypassed(), "a b --fail a c"), "s>a a>null");
  EXPECT_TRUE(contains(run("trace " + bypassed().file() + " f --fail a c").out, "does not use what failed"));
  expect_refusal("trace " + bypassed().file() + " f --fail a t", 2, {"no link between 'a' and 't'"});
}

TEST(Backups, ThatLoopOrMissAnEntryFailThePlan) {
  const HandPlan back = bypassed().with("{'to': 'd', 'push': [31]}", "{'to': 'a', 'push': [20]}");
  back.expect_failure("when 'a - b' fails, flow 'f'");
  EXPECT_EQ(back.verified("backup_loops protected backup_depth", 1), "1 0 1");
  EXPECT_EQ(back.with("[30, 21]", "[30]").verified("backup_loops", 1), "1");
  EXPECT_EQ(hops_when(back.with("[30, 21]", "[30]"), "a b", 1), "s>a a>c* c>a");
  bypassed().with("[30, 21]", "[30, 99]").expect_failure("has no entry for label 99");
}

TEST(Backups, EachGetACopy) {
  const HandPlan twice = bypassed().with("[30, 21]}", "[30, 21]}, {'to': 'c', 'push': [30, 21]}");
  EXPECT_EQ(twice.verified("backup_duplicates backup_peak_link_load"), "1 6");
}

TEST(Backups, MayNotBeNestedAndImplyProtection) {
  bypassed().with("[30, 21]", "[30, 21], 'backup': [{'to': 's'}]").expect_malformed("'backup' of its own");
  bypassed().with("'link'", "'span'").expect_malformed("'protect' is 'link' or 'node'");
  const HandPlan unsaid = bypassed().with("'protect': 'link', ", "");
  EXPECT_EQ(unsaid.verified("protected"), "1");
  EXPECT_TRUE(contains(run("verify " + unsaid.file()).err, "taking 'link'"));
}

/// s sends one copy by a and one by b.
HandPlan two_copies() {
  return HandPlan("multicast", "s-a s-b a-t b-t", R"('parameters': {'protect': 'node'},
    'routers': {'a': {'labels': [{'label': 20, 'branches': [{'to': 't'}]}]},
                'b': {'labels': [{'label': 20, 'branches': [{'to': 't'}]}]}},
    'flows': [{'name': 'f', 'source': 's', 'receivers': ['t'], 'copies': 2,
               'branches': [{'to': 'a', 'push': [20]}, {'to': 'b', 'push': [20]}]}])")
      .with_version(2);
}

TEST(Copies, AreWhatAReceiverIsHeldTo) {
  EXPECT_EQ(two_copies().verified("missed duplicates backup_duplicates " + kCounts), "0 0 0 6 6 6");
  EXPECT_EQ(two_copies().with("'copies': 2", "'copies': 1").verified("duplicates"), "1");
  two_copies().with("'copies': 2", "'copies': 3").expect_failure("gets only 2 of its 3 copies");
}

}  // namespace
}  // namespace coppice
