#include <algorithm>

#include "harness/program.hpp"

namespace coppice {
namespace {

//  s - a - b - d - t
//       \_ c _/
std::string diamond_lsp() {
  return "labels " + scratch_file("diamond.csv", "source,target\ns,a\na,b\na,c\nb,d\nc,d\nd,t\n") +
         " --lsps " + scratch_file("diamond-lsp.csv", "lsp,path\nf,s>a>b>d>t\n") + " --method merge";
}

Value saved_risks(const std::string& table) {
  const std::string plan = scratch_path("risky.json");
  run_row(diamond_lsp() + " --protect link --plan " + plan + " --risks " + scratch_file("risks.txt", table));
  return parse(read_file(plan))["risks"];
}

TEST(ProtectFlag, GivesTheFiguresOfASmallCaseAndVerifyAgrees) {
  const std::string keys = "exposed protectable protected backup_entries backup_depth";
  const std::string plan = scratch_path("protected.json");
  EXPECT_EQ(figures(run_row(diamond_lsp() + " --protect node"), keys), "7 3 3 2 2");
  const Row row = run_row(diamond_lsp() + " --protect link --plan " + plan);
  EXPECT_EQ(figures(row, keys), "4 2 2 4 2");
  EXPECT_EQ(row["labels_total"].integer(), run_row(diamond_lsp())["labels_total"].integer() + 4);
  ASSERT_EQ(row["unprotected"].items().size(), 2U);
  EXPECT_EQ(figures(row["unprotected"].items()[1], "failure receivers router reason"),
            "d - t 1 d no path is left");
  const Row checked = run_row("verify " + plan);
  EXPECT_EQ(figures(checked, keys), figures(row, keys));
  EXPECT_EQ(checked["unprotected"], row["unprotected"]);
  EXPECT_TRUE(contains(run("verify " + plan).out, "in all of the 2 cases"));
  EXPECT_TRUE(contains(run("export " + plan + " --to iproute2 --out " + scratch_path("protected")).err,
                       "backups are left out"));
}

TEST(ProtectFlag, SaysWhatWasTriedAndHowDeepARepairGoes) {
  const std::string out = run(diamond_lsp() + " --protect link --risks " +
                              scratch_file("duct.csv", "risk,source,target\nr,a,b\nr,b,d\n"))
                              .out;
  EXPECT_TRUE(contains(out, "With each link and risk failing")) << out;
  EXPECT_TRUE(contains(out, "under repair carries up to 2 labels")) << out;
}

TEST(ProtectFlag, SavesThePlanWithTheBestCoverage) {
  const std::vector<Row> rows = run_rows(
      "labels six-node --method merge --method strip --protect node --plan " + scratch_path("covered.json"));
  EXPECT_LT(rows[1]["labels_total"].integer(), rows[0]["labels_total"].integer());
  EXPECT_LT(rows[1]["coverage"].real(), 1);
  EXPECT_EQ(figures(rows[0], "coverage plan_saved"), "1 true");
}

TEST(ProtectFlag, RecommendsNoSchemeThatCoversLess) {
  const std::string command =
      "multicast nsfnet --edge-routers 20 --random-groups 10 --scheme tree-sid "
      "--scheme ingress-replication --protect node";
  const std::vector<Row> rows = run_rows(command + " --plan " + scratch_path("covering.json"));
  EXPECT_LT(rows[0]["wire_cost"].real(), rows[1]["wire_cost"].real());
  EXPECT_LT(rows[0]["coverage"].real(), rows[1]["coverage"].real());
  EXPECT_TRUE(rows[1]["plan_saved"].truth());
  EXPECT_TRUE(contains(run(command).out, "Cheapest of those with the best coverage, and deployed: ingress"));
}

TEST(ProtectFlag, NamesTheFailureThatOverloadsALink) {
  const std::string command =
      "multicast " + scratch_file("triangle.csv", "source,target,capacity\na,b,10\na,c,2\nb,c,10\n") +
      " --scheme p2mp --protect link --groups " +
      scratch_file("one-group.csv", "group,source,receiver,rate\ng,a,b,4\n");
  EXPECT_EQ(figures(run_row(command), "backup_max_utilisation backup_worst_failure backup_fullest_link"),
            "2 a - b a>c");
  EXPECT_TRUE(contains(run(command).out, "When a - b fails, a>c is overloaded, at 200.0%"));
}

TEST(Risks, ReadAlikeHoweverTheTableIsSaved) {
  const Value clean = saved_risks("risk,source,target\nduct,a,b\nduct,a,c\npole,c,d\n");
  EXPECT_EQ(clean, parse(R"([{"name": "duct", "links": [1, 2]}, {"name": "pole", "links": [4]}])"));
  for (const char* table :
       {"Ducts of the west\r\n\r\nNode A;Node B;SRLG ID\r\nB;a;duct\r\nd;c;pole\r\nc;a;DUCT\r\na;c;duct\r\n",
        "\xef\xbb\xbf"
        "from\tto\tshared risk\na\tb\tduct\n# buried\na\tc\tduct\nc\td\tpole",
        "Links\nsource,target\na,b\n\nRisks\nname,source,target\nduct,a,b\nduct,a,c\npole,c,d\n"})
    EXPECT_EQ(saved_risks(table), clean) << table;
}

TEST(Risks, DoNotTakeAListOfLinksForTheirOwn) {
  const std::string both =
      scratch_file("both.csv", "source,target,srlg\na,b,x\nb,c,y\n\nsource,target,rate\na,c,1\n");
  EXPECT_EQ(figures(run_json("network " + both)["network"], "links demands"), "2 1");
}

TEST(Risks, ThatNameNoRouterOrLinkAreRefusedWithTheLine) {
  const std::string command = diamond_lsp() + " --protect link --risks ";
  expect_refusal(command + scratch_file("r1.csv", "risk,source,target\nx,a,b\nx,a,q\n"), 2,
                 {"r1.csv:3", "'q'"});
  expect_refusal(command + scratch_file("r2.csv", "risk,source,target\nx,a,d\n"), 2, {"r2.csv:2", "no link"});
  expect_refusal(command + scratch_file("r3.csv", "risk,source,target\n"), 2, {"no risks"});
  expect_refusal(diamond_lsp() + " --risks " + scratch_path("r2.csv"), 2, {"--protect"});
  expect_refusal("multicast abilene --risks " + scratch_path("r2.csv"), 2, {"--protect"});
}

TEST(ProtectFlag, ComparesOnlyWhatCanBeProtected) {
  std::vector<std::string> compared;
  for (const Row& row : run_rows("multicast abilene --random-groups 5 --protect link")) {
    compared.push_back(row["scheme"].text());
    EXPECT_GT(row["protected"].integer(), 0) << compared.back();
  }
  EXPECT_EQ(std::ranges::count(compared, "bier"), 1);
  EXPECT_EQ(std::ranges::count(compared, "rbs"), 0);
  expect_refusal("multicast abilene --protect link --scheme rbs", 2, {"rbs cannot be protected"});
  expect_refusal("multicast abilene --protect link --allow mpss", 2, {"mpss cannot be protected"});
  expect_refusal("labels abilene --protect link --label-space interface", 2, {"platform"});
  expect_refusal("labels abilene --protect link --wavelengths 2", 2, {"--wavelengths"});
}

TEST(ProtectFlag, LeavesRoomForBackupsUnderAutosLimit) {
  const std::string command =
      "multicast abilene --random-groups 60 --allow mpls --scheme auto --effort 0.02 --max-entries 35";
  EXPECT_EQ(run_row(command)["state_max"].integer(), 35);
  const Row row = run_row(command + " --protect link");
  EXPECT_LE(row["state_max"].integer(), 35);
  EXPECT_GT(row["backup_entries"].integer(), 0);
}

TEST(ProtectFlag, LeavesTheCostOfPlanningAgainAsItWas) {
  const std::string keys = "cut_off repair_entries peak_link_load_after";
  for (const std::string command : {"labels abilene --method merge --each-failure",
                                    "multicast abilene --random-groups 5 --scheme p2mp --each-failure"})
    EXPECT_EQ(figures(run_row(command + " --protect link"), keys), figures(run_row(command), keys));
}

}  // namespace
}  // namespace coppice
