// The checker must refuse damaged plans, and say where.
#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"

namespace coppice {
namespace {

constexpr const char* kPlan =
    R"({"format": "coppice-plan", "version": 1, "kind": "multicast", "label_space": "platform",
 "parameters": {"scheme": "p2mp", "payload": 1000},
 "network": {"directed": false, "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
             "links": [{"source": "A", "target": "B"}, {"source": "B", "target": "C"}]},
 "routers": {"B": {"labels": [{"label": 16, "branches": [{"to": "C", "push": [17]}, {"to": null, "push": []}]}]},
             "C": {"labels": [{"label": 17, "branches": [{"to": null, "push": []}]}]}},
 "flows": [{"name": "news", "source": "A", "receivers": ["B", "C"], "branches": [{"to": "B", "push": [16]}]}]})";

std::string verify_with(const std::string& from, const std::string& to) {
  return "verify " + scratch_file("plan.json", replaced(kPlan, from, to));
}

std::string planned(const std::string& scheme) {
  run(fmt::format("multicast {} --groups {} --scheme {} --plan {}", network_file(make_network("A-B B-C B-D")),
                  scratch_file("groups.csv", "group,source,receiver\nnews,A,C\nnews,A,D\n"), scheme,
                  scratch_path("made.json")));
  return read_file(scratch_path("made.json"));
}

TEST(Verify, MeasuresAPlanWrittenByHand) {
  EXPECT_EQ(figures(run_row(verify_with("news", "news")),
                    "scheme link_copies header_bits wire_cost state_total standard"),
            "p2mp 2 64 1.004 2 true");
}

TEST(Verify, NamesTheFlowAndRouterOfEachKindOfDamage) {
  const std::string last_entry = R"({"label": 17, "branches": [{"to": null, "push": []}]})";
  expect_refusal(verify_with(last_entry, ""), 1, {"'news'", "router 'C' has no entry for label 17"});
  expect_refusal(verify_with("[17]", "[18]"), 1, {"'news'", "router 'C' has no entry for label 18"});
  expect_refusal(
      verify_with(last_entry, R"({"label": 17, "branches": [{"to": null}, {"to": "B", "push": [16]}]})"), 1,
      {"'news'", "router 'B'", "label loop"});
  expect_refusal(verify_with(R"(, {"to": null, "push": []})", ""), 1, {"'news'", "receiver 'B' is missed"});
  expect_refusal(verify_with("[16]", "[16, 99]"), 1, {"'news'", "still has labels"});
  expect_refusal(verify_with(R"("to": "B")", R"("to": "C")"), 1, {"plan.json:7", "no link to 'C'", "'news'"});
  expect_refusal(verify_with(last_entry, last_entry + "," + last_entry), 1, {"two entries for label 17"});
  expect_refusal(verify_with(R"("label": 16,)", R"("label": 16, "unicast": true,)"), 1,
                 {"router 'B'", "marked unicast"});
}

TEST(Verify, FailsABrokenLimit) {
  expect_refusal(verify_with("1000", R"(1000, "max_header": 31)"), 1, {"'news'", "32 bits"});
  expect_refusal(verify_with("1000", R"(1000, "max_entries": 0)"), 1, {"router 'B' holds 1 entry"});
  expect_refusal(verify_with(R"({"id": "C"})", R"({"id": "C", "max_entries": 0})"), 1,
                 {"router 'C' holds 1 entry"});
  expect_refusal(
      "verify " + scratch_file("plan.json", replaced(replaced(kPlan, "17", "1048576"), "17", "1048576")), 1,
      {"labels end at 1,048,575"});
}

TEST(Verify, RefusesAMalformedPlanWithItsLine) {
  expect_refusal(verify_with(R"("to": "C")", R"("to": "c1")"), 2, {"plan.json:5", "did you mean 'C'"});
  expect_refusal(verify_with("[16]", "[-1]"), 2, {"plan.json:7"});
  expect_refusal(verify_with(R"("version": 1)", R"("version": 99)"), 2, {"newer coppice"});
  expect_refusal(verify_with("coppice-plan", "other"), 2, {"not a coppice plan"});
}

TEST(Verify, FailsWhenANeededHeaderBitIsCleared) {
  for (const char* scheme : {"mpss", "dmpss", "bst-mpss", "fst-dmpss", "bier", "rbs"}) {
    std::string plan = planned(scheme);
    const std::size_t end = plan.find('"', plan.find(R"("header": ")") + 11);
    char& digit = plan[plan.find_last_not_of('0', end - 1)];
    const int value = std::stoi(std::string(1, digit), nullptr, 16);
    digit = fmt::format("{:x}", value & (value - 1)).front();
    expect_refusal("verify " + scratch_file("plan.json", plan), 1, {"flow 'news'", "router '"});
  }
}

TEST(Verify, CutsOffAFloodOfLabelledCopies) {
  std::string links = "r0-r1";
  std::string routers = R"("r40": {"labels": [{"label": 16, "branches": [{"to": null}]}]})";
  for (int i = 1; i < 40; ++i) {
    links += fmt::format(" r{}-r{}", i, i + 1);
    routers += fmt::format(
        R"(, "r{0}": {{"labels": [{{"label": 16, "branches": [{{"to": "r{1}", "push": [16]}}, {{"to": "r{1}", "push": [16]}}]}}]}})",
        i, i + 1);
  }
  const std::string plan = fmt::format(
      R"({{"format": "coppice-plan", "version": 1, "kind": "multicast", "network": {}, "routers": {{{}}},
      "flows": [{{"name": "f", "source": "r0", "receivers": ["r40"], "branches": [{{"to": "r1", "push": [16]}}]}}]}})",
      read_file(network_file(make_network(links))), routers);
  expect_refusal("verify " + scratch_file("plan.json", plan), 1, {"flow 'f'", "flood"});
}

TEST(Saturate, StormsWithoutASharedTreeAndIsContainedByOne) {
  const auto saturate = [](const std::string& scheme) {
    run("multicast cost266 --edge-routers 60 --random-groups 2 --scheme " + scheme + " --plan " +
        scratch_path("plan.json"));
    return run_row("verify --saturate " + scratch_path("plan.json"));
  };
  EXPECT_EQ(figures(saturate("mpss"), "storms missed"), "2 0");
  // Each packet crosses each link of the spanning tree once.
  EXPECT_EQ(figures(saturate("bst-mpss"), "storms loops duplicates link_copies"), "0 0 0 286");
  EXPECT_EQ(figures(saturate("mpss:fill=0.5"), "storms link_copies"), "0 0");
}

TEST(Trace, ShowsEachCopyAndItsFate) {
  const std::vector<Row> rows = run_rows("trace " + scratch_file("plan.json", kPlan) + " NEWS");
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_EQ(figures(rows[0], "hop from to labels fate"), "1 A B 16 delivered, forwarded");
  EXPECT_EQ(figures(rows[1], "hop from to labels fate"), "2 B C 17 delivered");
  expect_refusal("trace " + scratch_path("plan.json") + " new", 2, {"did you mean 'news'"});
}

}  // namespace
}  // namespace coppice
