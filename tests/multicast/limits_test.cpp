// auto, clustered, inclusive, and headers that keep to a limit.
#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

TEST(Auto, KeepsEveryLimitAndIsNeverWorseThanAnAllowedSchemeThatFits) {
  int mixed = 0;
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 110; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = random_network(random, 9, {.edge_routers = seed < 80});
    if (seed >= 80) network = random_roles(random, network);
    if (random.below(3) == 0) network.routers.front().attributes.emplace_back("max_entries", random.below(6));
    std::vector<Group> groups = arbitrary_groups(random, network.routers.size(), 2 + random.below(20));
    for (Group& group : groups) group.rate = static_cast<double>(random.below(10));
    const auto problem =
        std::make_shared<MulticastProblem>(std::make_shared<const Routes>(network), stored_groups(groups));
    problem->search.effort = 0.005;
    problem->limits.max_entries = random.below(12);
    if (random.below(2) == 0) problem->limits.max_header = 16 + random.below(150);
    if (random.below(2) == 0) problem->limits.max_stretch = random.between(1, 2);
    for (const Scheme& scheme : multicast_schemes()) {
      if (scheme.name != "auto" && !scheme.redundant && random.below(3) == 0)
        problem->allowed.push_back(scheme.name);
    }

    const SchemePlan plan = plan_multicast(problem, choose("auto", multicast_schemes(), "scheme"));
    const MulticastMeasurement measured = measure_multicast(plan);
    ASSERT_EQ(measured.failures.lines(), std::vector<std::string>());
    EXPECT_EQ(measured.broken_limits.empty(), plan.notes.advice.empty());
    mixed += measured.flows_by_scheme.size() > 1 ? 1 : 0;
    refused += plan.notes.advice.empty() ? 0 : 1;
    for (const Chosen<Scheme>& scheme : allowed_schemes(problem->allowed)) {
      const MulticastMeasurement single = measure_multicast(plan_multicast(problem, scheme));
      if (!single.broken_limits.empty() || single.traffic.storms > 0) continue;
      EXPECT_TRUE(measured.broken_limits.empty()) << scheme.settings.label();
      EXPECT_LE(plan.notes.certificate.bound.value_or(0), measured.figures()["wire_cost"].real() + 1e-9);
      EXPECT_LE(measured.figures()["wire_cost"].real(), single.figures()["wire_cost"].real() + 1e-9)
          << scheme.settings.label();
    }
  }
  EXPECT_GT(mixed, 10);
  EXPECT_GT(refused, 0);
}

TEST(Auto, GivesTheOneEntryToTheGroupWithTheHigherRateAndSavesAPlanThatVerifies) {
  const std::string command = fmt::format(
      "multicast {} --groups {} --max-entries 1 --allow p2mp --allow ingress-replication",
      network_file(make_network("a-b b-c b-d")),
      scratch_file("rates.csv",
                   "group,source,receiver,rate\nslow,a,c,1\nslow,a,d,1\nfast,a,c,9\nfast,a,d,9\n"));
  const auto flows = run_rows(command + " --by flow");
  EXPECT_EQ(figures(flows[0], "scheme") + " " + figures(flows[1], "scheme"), "ingress-replication p2mp");
  const Row made = run_row(command + " --plan " + scratch_path("mixed.json"));
  EXPECT_EQ(figures(made, "schemes full_routers"), "ingress-replication=1,p2mp=1 b c d");
  const Row verified = run_row("verify " + scratch_path("mixed.json"));
  for (const std::string& key : verified.keys()) EXPECT_EQ(made[key], verified[key]) << key;
  EXPECT_EQ(run_rows(command).back()["scheme"].text(), "auto");
}

TEST(Auto, SaysWhichLimitWouldHaveToRise) {
  const std::string command =
      "multicast nsfnet --edge-routers 28 --random-groups 20 --scheme auto --effort 0.05 ";
  const std::string needed = run_row(command + "--allow p2mp")["state_max"].to_string();
  expect_refusal(command + "--allow p2mp --max-entries 2", 1, {"raise --max-entries to " + needed});
  expect_refusal(command + "--allow bier --max-header 100", 1, {"raise --max-header to 160"});
  expect_refusal(command + "--allow iar --max-stretch 1", 1, {"raise --max-stretch"});
  expect_refusal(command + "--allow mlps", 2, {"'mpls'"});
}

TEST(Auto, BeatsThePapersOnTheReferenceCases) {
  NEEDS_SHARED_DATA();
  for (const auto& [groups, labels, any, sized] :
       {std::tuple("uniform", 1.52, 0.992, 1.025), {"zipf", 1.38, 0.984, 1.020}}) {
    const std::string command =
        fmt::format("multicast {0}/network.json --groups {0}/groups-{1}.csv --effort 0.1 ",
                    shared("cases/nsfnet107"), groups);
    EXPECT_LE(run_row(command + "--scheme auto --max-entries 200 --allow mpls")["wire_cost"].real(), labels);
    const Row lean = run_row(command + "--scheme auto --max-entries 20");
    EXPECT_LE(lean["wire_cost"].real(), any);
    EXPECT_EQ(figures(lean, "leaked duplicates loops"), "0 0 0");
    EXPECT_LE(run_row(command + "--scheme bst-dmpss:sizing=best,mult=8")["wire_cost"].real(), sized);
  }
}

TEST(Clustered, KeepsEitherCapAndBeatsOnlineSharing) {
  const std::string command = "multicast nsfnet --edge-routers 50 --random-groups 100 --effort 0.1 --scheme ";
  const Row online = run_row(command + "iar");
  const Row busiest = run_row(command + "clustered:cap=" + online["state_max"].to_string());
  const Row total = run_row(command + "clustered:total=" + online["state_total"].to_string());
  EXPECT_LE(busiest["state_max"].integer(), online["state_max"].integer());
  EXPECT_LE(total["state_total"].integer(), online["state_total"].integer());
  EXPECT_LT(std::max(busiest["wire_cost"].real(), total["wire_cost"].real()),
            0.9 * online["wire_cost"].real());
}

TEST(Inclusive, SharesATreeWithinAVpnAndSource) {
  const auto rows = run_rows(
      fmt::format("multicast {} --groups {} --scheme inclusive --scheme p2mp",
                  network_file(make_network("a-b b-c b-d b-e")),
                  scratch_file("vpns.csv", "group,source,receiver,vpn\ng,a,c,red\nh,a,d,RED\ni,a,e,blue\n")));
  EXPECT_EQ(figures(rows[0], "link_copies leaked state_total state_max"), "8 2 5 2");
  EXPECT_EQ(figures(rows[1], "link_copies leaked state_total state_max"), "6 0 6 3");
}

TEST(Rbs, SplitsAGroupToKeepWithinTheHeaderLimit) {
  const std::string command = "multicast nsfnet --edge-routers 107 --random-groups 50 --scheme rbs";
  const Row whole = run_row(command);
  const Row split = run_row(command + " --max-header 128");
  EXPECT_GT(whole["header_max"].integer(), 128);
  EXPECT_EQ(figures(split, "header_max fits missed duplicates"), "128 true 0 0");
  EXPECT_GT(split["link_copies"].integer(), whole["link_copies"].integer());
}

TEST(BierTe, ForwardsAsInRfc9262) {
  const std::string plan =
      scratch_file("te.json", R"({"format": "coppice-plan", "version": 1, "kind": "multicast",
    "network": {"nodes": [{"id": "R1"}, {"id": "R2"}, {"id": "R3"}, {"id": "R4"}, {"id": "R5"}, {"id": "R6"}],
      "links": [{"source": "R1", "target": "R2"}, {"source": "R2", "target": "R3"}, {"source": "R2", "target": "R4"},
                {"source": "R3", "target": "R5"}, {"source": "R4", "target": "R5"}, {"source": "R5", "target": "R6"}]},
    "headers": {"bier_te": {"bsl": 16, "sets": 1, "first_label": 16}},
    "routers": {
      "R1": {"adjacencies": [{"set": 0, "bit": 1, "to": null}, {"set": 0, "bit": 2, "to": "R2"}]},
      "R2": {"adjacencies": [{"set": 0, "bit": 1, "to": "R1"}, {"set": 0, "bit": 5, "to": "R3"}, {"set": 0, "bit": 8, "to": "R4"}]},
      "R3": {"adjacencies": [{"set": 0, "bit": 3, "to": "R2"}, {"set": 0, "bit": 7, "to": "R5"}, {"set": 0, "bit": 13, "to": null}]},
      "R4": {"adjacencies": [{"set": 0, "bit": 4, "to": "R2"}, {"set": 0, "bit": 10, "to": "R5"}, {"set": 0, "bit": 14, "to": null}]},
      "R5": {"adjacencies": [{"set": 0, "bit": 6, "to": "R3"}, {"set": 0, "bit": 9, "to": "R4"}, {"set": 0, "bit": 12, "to": "R6"}]},
      "R6": {"adjacencies": [{"set": 0, "bit": 11, "to": "R5"}, {"set": 0, "bit": 15, "to": null}]}},
    "flows": [{"name": "g", "source": "R1", "receivers": ["R3", "R6"],
               "packets": [{"type": "bier-te", "bits": 112, "header": "0001014050000000000400005a92"}]}]})");
  std::string copies;
  for (const Row& row : run_rows("trace " + plan + " g"))
    copies +=
        fmt::format("{} {} {}; ", row["to"].text(), row["header"].text().substr(24), row["fate"].text());
  EXPECT_EQ(
      copies,
      "R2 5a90 forwarded; R3 5a00 delivered; R4 5a00 forwarded; R5 5800 forwarded; R6 5000 delivered; ");
}

TEST(BierTe, UsesSetsWhenOneStringIsTooShort) {
  const auto rows = run_rows(
      "multicast nsfnet --edge-routers 107 --random-groups 50 --scheme bier-te --scheme bier-te:bsl=64 "
      "--scheme bier-te:bsl=16");
  EXPECT_EQ(rows[0]["link_copies"], rows[0]["ideal_copies"]);
  for (const Row& row : rows) EXPECT_EQ(figures(row, "missed leaked duplicates"), "0 0 0");
  EXPECT_GT(rows[1]["link_copies"].integer(), rows[0]["link_copies"].integer());
}

}  // namespace
}  // namespace coppice
