#include <fmt/core.h>

#include "cli/command.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void expect_within_100_columns(const std::string& command) {
  const Outcome outcome = run(command);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const std::string_view line : split(outcome.out, '\n')) EXPECT_LE(display_width(line), 100U) << line;
}

TEST(CommandLine, AMisspeltNameExitsTwoWithTheNearest) {
  expect_refusal("multicats nsfnet", 2, {"did you mean 'multicast'"});
  expect_refusal("multicast nfsnet", 2, {"did you mean 'nsfnet'"});
  expect_refusal("multicast nsfnet --scheme beir", 2, {"did you mean 'bier'"});
  expect_refusal("multicast nsfnet --scheme hta:treshold=3", 2, {"did you mean 'threshold'"});
  expect_refusal("multicast nsfnet --shceme bier", 2, {"did you mean '--scheme'"});
  expect_refusal("multicast nsfnet --groups " +
                     scratch_file("g.csv", "group,source,receiver\ng,Seattle,Houston\ng,Seattle,Bolder\n"),
                 2, {"g.csv:3", "did you mean 'Boulder'"});
}

TEST(CommandLine, SuggestsOnlyWhatIsNearOrEquivalent) {
  expect_refusal("labels nsfnet --scheme merge", 2, {"did you mean '--method'"});
  expect_refusal("multicast nsfnet --method bier", 2, {"did you mean '--scheme'"});
  expect_refusal("groom nsfnet --random-groups 5", 2, {"did you mean '--random-demands'"});
  expect_refusal("labels nsfnet --json", 2, {"did you mean '--format json'"});
  expect_refusal("groom nsfnet --protect link", 2, {"belongs to multicast and labels"});
  expect_refusal("multicast nsfnet --fail Salt Boulder", 2, {"did you mean 'Salt-Lake-City'"});
  expect_refusal("labels nsfnet --method bier", 2, {"the choices are", "merge"});
  for (const char* far : {"multicast nsfnet --fail Madrid Boulder", "multicast nsfnet --colour", "frobnicate",
                          "multicast nsfnet --scheme pim", "multicast internet2"}) {
    const Outcome outcome = run(far);
    EXPECT_TRUE(contains(outcome.err, "hint: ") && !contains(outcome.err, "did you mean")) << outcome.err;
  }
}

TEST(CommandLine, BadUsageExitsTwo) {
  expect_refusal("", 2, {"Usage"});
  expect_refusal("multicast", 2, {"needs NETWORK"});
  expect_refusal("multicast nsfnet extra", 2, {"'extra'"});
  expect_refusal("multicast nsfnet --payload", 2, {"--payload lacks a value"});
  expect_refusal("multicast nsfnet --payload -1", 2, {"--payload", "from 1"});
  expect_refusal("multicast nsfnet --by flow", 2, {"one plan"});
  expect_refusal("multicast nsfnet --groups g.csv --sizes zipf", 2, {"together"});
  expect_refusal("multicast nsfnet --scheme dmpss:m=100", 2, {"does not divide"});
  expect_refusal("multicast nsfnet --scheme mpss:m=4", 2, {"do not fit"});
}

TEST(CommandLine, HelpAndTablesStayWithin100Columns) {
  expect_within_100_columns("--help");
  for (const Command& command : commands()) expect_within_100_columns(command.name + " --help");
  expect_within_100_columns("multicast nsfnet --edge-routers 107 --random-groups 50 --max-entries 40");
  expect_within_100_columns(
      "multicast nsfnet --random-groups 9 --scheme p2mp --scheme "
      "fst-mpss:m=4096,k=12,tags=16,ttl,permute,fill=0.75,ar=33.3");
}

TEST(Multicast, GivesTheSameBytesAtAnyThreadCount) {
  const std::string command = "multicast cost266 --random-groups 300 --metric km --format json --threads ";
  EXPECT_EQ(run(command + "1").out, run(command + "2").out);
  EXPECT_NE(run(command + "1").out, run(command + "1 --seed 2").out);
}

TEST(Multicast, RatesWeighCostsAndEachSourceIsAFlow) {
  const std::string command = fmt::format(
      "multicast {} --scheme ingress-replication --groups {}", network_file(make_network("a-b b-c b-d x-y")),
      scratch_file("g.csv", "group,source,receiver,rate\ntv,a,c,3\ntv,a,d,\ntv,c,b,1\ntv,c,x,1\n"));
  const Row row = run_row(command);
  EXPECT_EQ(figures(row, "link_copies ideal_copies unreachable missed peak_link_load"), "5 4 1 0 6");
  EXPECT_DOUBLE_EQ(row["wire_cost"].real(), 1.004 * (3 * 4 + 1) / (3 * 3 + 1));
  EXPECT_EQ(figures(run_rows(command + " --by flow").at(1), "flow receivers unreachable"), "tv@c 2 1");
  EXPECT_EQ(figures(run_rows(command + " --by link").at(0), "from to copies load"), "a b 2 6");
  EXPECT_EQ(figures(run_rows(command + " --by router").at(1), "router state copies_in copies_out"),
            "b 0 3 2");
}

TEST(Multicast, ALimitIsReportedAndNothingIsTruncated) {
  const std::string command = "multicast nsfnet --random-groups 20 --max-header 100 --scheme bier";
  EXPECT_EQ(figures(run_row(command, 1), "fits header_max missed"), "false 352 0");
  EXPECT_EQ(figures(run_rows(command + " --scheme p2mp").at(1), "fits standard"), "true true");
  expect_refusal(command, 1, {"352 bits"});
}

TEST(Multicast, TheConclusionNamesTheBestAndTheBestDeployedScheme) {
  const std::string out =
      run("multicast nsfnet --edge-routers 107 --random-groups 200 --max-entries 110").out;
  EXPECT_TRUE(contains(out, "Cheapest: auto")) << out;
  EXPECT_TRUE(contains(out, "Cheapest deployed scheme: bier costs")) << out;
}

TEST(Multicast, AnRfcAloneDoesNotMakeASchemeDeployed) {
  const std::string command = "multicast nsfnet --random-groups 30 --scheme ";
  for (const auto& [scheme, expected] :
       {std::pair("p2mp", "true true"),
        {"bier", "true true"},
        {"bier-te", "true false"},
        {"bier:bsl=4", "false false"},
        {"rbs", "false false"},
        {"auto --allow bier-te --allow p2mp --max-entries 9", "true false"}}) {
    EXPECT_EQ(
        figures(run_row(command + scheme + " --plan " + scratch_path("plan.json")), "standard deployed"),
        expected);
    EXPECT_EQ(figures(run_row("verify " + scratch_path("plan.json")), "standard deployed"), expected)
        << scheme;
  }
  const std::string out = run(command + "bier-te --scheme rbs").out;
  EXPECT_TRUE(contains(out, "RFC only") && contains(out, "No deployed scheme")) << out;
}

TEST(Multicast, AFailedRunLeavesAnOldPlanAsItWas) {
  const std::string plan = scratch_file("kept.json", "old");
  expect_refusal("multicast nsfnet --scheme dmpss:m=100 --plan " + plan, 2, {});
  EXPECT_EQ(read_file(plan), "old");
  for (const std::string& file : files_in(scratch_path(""))) EXPECT_FALSE(file.ends_with(".tmp"));
  const std::string network = network_file(make_network("a-b"));
  expect_refusal("multicast " + network + " --scheme p2mp --plan " + network, 2, {"overwrite"});
}

}  // namespace
}  // namespace coppice
