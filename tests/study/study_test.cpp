#include <fmt/core.h>

#include <filesystem>

#include "harness/program.hpp"
#include "support/statistics.hpp"

namespace coppice {
namespace {

constexpr std::string_view kStudy = R"(command = "multicast"
options = { network = "abilene", random-groups = 10 }
sweep = { scheme = ["p2mp", "nia"], "scheme.ar" = [20, 80] }
repeat = { min = 3, max = 200, precision = 0.04, figure = "wire_cost" }
)";

std::string study(const std::string& text, const std::string& out) {
  return fmt::format("study {} --out {}", scratch_file("study.toml", text), scratch_path(out));
}

std::string changed(const std::string& from, const std::string& to) {
  return study(replaced(std::string(kStudy), from, to), "refused");
}

TEST(Samples, GiveStudentsInterval) {
  Samples samples;
  for (const double sample : {2, 4, 4, 4, 5, 5, 7, 9}) samples.add(sample);
  EXPECT_EQ(samples.mean(), 5);
  EXPECT_NEAR(samples.margin().value(), 1.7875, 1e-4);
  for (int i = 0; i < 13; ++i) samples.add(5);
  EXPECT_NEAR(samples.margin().value(), 2.0860 * std::sqrt(32.0 / 20 / 21), 1e-4);
}

TEST(Study, RepeatsEachPointUntilItIsPreciseOnTheSameDemands) {
  const auto rows = run_rows(study(std::string(kStudy), "precise"));
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(figures(rows[0], "scheme count wire_cost"), "p2mp 3 1.004");
  EXPECT_TRUE(rows[0]["scheme.ar"].is_null());
  EXPECT_GT(rows[2]["count"].integer(), 3);
  for (const Row& row : rows) EXPECT_LE(row["wire_cost_ci95"].real(), 0.04 * row["wire_cost"].real());

  const auto fixed = run_rows(study(replaced(std::string(kStudy), "max = 200", "max = 3"), "fixed"));
  EXPECT_EQ(fixed[0]["ideal_copies"], fixed[2]["ideal_copies"]);
  EXPECT_GT(fixed[0]["ideal_copies_ci95"].real(), 0);
}

TEST(Study, TakesAFigureOfCapacityOrProtectionAsItsMainOne) {
  for (const char* subject : {"'labels'\noptions = { method = 'ldp', ",
                              "'multicast'\noptions = { scheme = 'p2mp', random-groups = 3, "}) {
    for (const std::string figure :
         {"max_utilisation", "coverage", "backup_max_utilisation", "max_utilisation_after"}) {
      const std::string text =
          std::string("command = ") + subject +
          "network = 'six-node', capacity = 50, protect = 'link', each-failure = true }\n"
          "repeat = { min = 2, max = 2, figure = '" +
          figure + "' }\n";
      EXPECT_GT(run_row(study(text, figure + subject[1]))[figure].real(), 0) << text;
    }
  }
}

TEST(Study, DoesAgainTheGroomRunsOfAJournalThatLacksTheBestRows) {
  const std::string text = R"(command = "groom"
options = { network = "six-node", random-demands = 20, wavelengths = 1, effort = 0.001 }
repeat = { min = 3, max = 3, figure = "carried" }
)";
  const auto fresh = run_rows(study(text, "groomed"));
  ASSERT_EQ(fresh.size(), 4U);
  const std::string journal = read_file(scratch_path("groomed/journal.jsonl"));
  scratch_file(
      "groomed/journal.jsonl",
      journal.substr(0, journal.find('\n') + 1) +
          R"({"point": 0, "repetition": 0, "rows": [{"architecture": "g", "method": "s2s", "carried": 1}, )"
          R"({"architecture": "g+", "method": "s2s", "carried": 1}]})"
          "\n");
  EXPECT_EQ(run_rows(study(text, "groomed")), fresh);
  EXPECT_TRUE(contains(run(study(text, "groomed")).out, "Kept 3 runs"));
}

TEST(Study, SweepsAModelAndKeepsItsRowsApart) {
  const std::string text = R"(command = "model"
options = { model = "nodes" }
sweep = { "model.ports" = [4, 16] }
repeat = { figure = "parts" }
)";
  std::string parts;
  for (const Row& row : run_rows(study(text, "nodes")))
    parts += figures(row, "model.ports node outputs parts count") + "; ";
  EXPECT_EQ(parts,
            "4 sad 1 28 1; 4 tac 1 24 1; 4 ns-tac 1 20 1; 4 2stc 1 18 1; 4 2stc 2 18 1; "
            "16 sad 1 496 1; 16 tac 1 288 1; 16 ns-tac 1 272 1; 16 2stc 1 104 1; 16 2stc 2 104 1; ");
  EXPECT_TRUE(contains(run(study(text, "nodes")).out, "Kept 2 runs"));

  expect_refusal(study(replaced(text, "nodes", "nods"), "refused"), 2, {"study.toml:2", "'nodes'"});
  expect_refusal(study(replaced(text, ".ports", ".port"), "refused"), 2, {"study.toml:3", "'ports'"});
  expect_refusal(study(replaced(text, "[4,", "[1,"), "refused"), 2, {"study.toml:3", "ports"});
  expect_refusal(study(replaced(text, "parts", "part"), "refused"), 2, {"study.toml:4", "'parts'"});
  expect_refusal(study("command = \"model\"\n", "refused"), 2, {"names no model"});
}

TEST(Study, GivesEveryModelsOwnNumbers) {
  for (const Row& listed : run_rows("model")) {
    const std::string name = listed["model"].text();
    SCOPED_TRACE(name);
    const auto direct = run_rows("model " + name);
    const auto swept =
        run_rows(study(fmt::format("command = 'model'\noptions.model = '{}'\n", name), "of-" + name));
    ASSERT_EQ(swept.size(), direct.size());
    for (std::size_t i = 0; i < direct.size(); ++i) {
      for (const std::string& key : direct[i].keys()) {
        if (!direct[i][key].is_number()) continue;
        EXPECT_DOUBLE_EQ(swept[i][key].real(), direct[i][key].real()) << key;
      }
    }
  }
}

TEST(Study, LeavesOutAChoiceThatIsFalse) {
  const auto rows = run_rows(study(R"(command = "multicast"
options = { network = "abilene", random-groups = 10, scheme = "p2mp" }
sweep = { metric = [false, "file", "km"] }
)",
                                   "unset"));
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[0]["metric"].text(), "unset");
  EXPECT_EQ(rows[0]["tree_metric"], rows[1]["tree_metric"]);
  EXPECT_NE(rows[0]["tree_metric"], rows[2]["tree_metric"]);
}

TEST(Study, IsCheckedWholeBeforeAnyWork) {
  expect_refusal(changed("multicast", "multicats"), 2, {"study.toml:1", "'multicast'"});
  expect_refusal(changed("random-groups", "random-grups"), 2, {"study.toml:2", "'random-groups'"});
  expect_refusal(changed("= 10", "= 0"), 2, {"study.toml:2"});
  expect_refusal(changed("abilene", "nowhere.gml"), 2, {"study.toml:2", "nowhere.gml"});
  expect_refusal(changed("\"nia\"", "\"nai\""), 2, {"study.toml:3", "'nia'"});
  expect_refusal(changed("80]", "180]"), 2, {"study.toml:3", "ar"});
  expect_refusal(changed("scheme.ar", "scheme.arr"), 2, {"study.toml:3", "'ar'"});
  expect_refusal(changed("wire_cost", "wirecost"), 2, {"study.toml:4", "'wire_cost'"});
  expect_refusal(changed("min = 3,", "min = 3"), 2, {"study.toml:4", "TOML"});
  EXPECT_FALSE(std::filesystem::exists(scratch_path("refused")));
}

TEST(Study, ReportsAPointThatFailsAndGoesOn) {
  const auto rows =
      run_rows(study(replaced(std::string(kStudy), "\"p2mp\"", "\"dmpss:m=100\""), "partly"), 1);
  EXPECT_TRUE(contains(rows[0]["error"].text(), "does not divide"));
  EXPECT_GT(rows[2]["wire_cost"].real(), 1);
  EXPECT_TRUE(contains(read_file(scratch_path("partly/results.csv")), "does not divide"));
}

TEST(Study, RefusesToMixInAChangedStudyOrInput) {
  const std::string text = replaced(std::string(kStudy), "random-groups = 10", "groups = \"beside.csv\"");
  scratch_file("beside.csv", "group,source,receiver\ng,Denver,Chicago\n");
  run_rows(study(text, "kept"));
  EXPECT_TRUE(contains(run(study("# A comment changes nothing.\n" + text, "kept")).out, "Kept 9 runs"));
  expect_refusal(study(replaced(text, "80]", "90]"), "kept"), 2, {"another study"});
  scratch_file("beside.csv", "group,source,receiver\ng,Denver,Seattle\n");
  expect_refusal(study(text, "kept"), 2, {"another study"});
}

}  // namespace
}  // namespace coppice
