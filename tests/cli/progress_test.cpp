// One bar for each job, and searches that keep to their time.
#include <algorithm>
#include <mutex>
#include <thread>

#include "cli/progress_bar.hpp"
#include "cli/run.hpp"
#include "harness/program.hpp"
#include "jobs/progress/stages.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

TEST(ProgressBar, NeverGoesBackAndEstimatesTheWhole) {
  ProgressBar bar;
  bar.begin_stage("p2mp");
  bar.advance(0.1, 1);
  EXPECT_EQ(bar.line(1, 79), "[##                  ] 10%, 1 s so far: p2mp");
  bar.advance(0.25, 10);
  bar.begin_stage("bier");
  bar.advance(0, 10);
  EXPECT_EQ(bar.line(10, 79), "[#####               ] 25%, about 30 s left: bier");
}

TEST(ProgressBar, GivesNoEstimateWhileItStandsStill) {
  ProgressBar bar;
  bar.begin_stage("exact");
  bar.advance(1, 5);
  EXPECT_EQ(bar.line(7, 59), "99%, 7 s so far: exact");
  EXPECT_EQ(bar.line(150, 59, 30), "99%, 2 min so far, limit in 30 s: exact");
}

TEST(ProgressBar, FitsAnyWidth) {
  ProgressBar bar;
  bar.begin_stage("a study of 東京 and Zürich\n, with a title that is longer than any line can be");
  bar.advance(0.5, 4000);
  for (std::size_t columns = 0; columns < 120; ++columns)
    EXPECT_LE(display_width(bar.line(4000, columns)), columns);
}

/// What the bar would show, each time that it moved.
std::vector<double> shares_shown(const std::string& command) {
  std::mutex mutex;
  std::vector<double> shown{0};
  Session session;
  session.progress = [&](const std::string&) -> Progress {
    return [&](double done) {
      const std::scoped_lock lock(mutex);
      if (done > shown.back()) shown.push_back(done);
    };
  };
  Job job;
  for (const std::string_view word : split(command, ' ')) job.emplace_back(word);
  run_command(job, session);
  return shown;
}

TEST(Progress, OfEachJobFillsOneBarInSmallSteps) {
  const std::string study = scratch_file("study.toml", R"(command = "multicast"
options = { network = "abilene", random-groups = 3, scheme = "nia" }
repeat = { min = 3, max = 20, precision = 0.001, figure = "wire_cost" })");
  for (const std::string& command : std::vector<std::string>{
           "multicast abilene --random-groups 40",
           "multicast abilene --random-groups 40 --scheme p2mp --each-failure --protect link",
           "multicast abilene --random-groups 40 --max-entries 5 --allow mpls --scheme auto --effort 0.05",
           "labels nsfnet", "labels nsfnet --method best --max-depth 3 --effort 0.001 --method merge",
           "lighttree abilene --random-groups 40", "groom nsfnet --effort 0.001 --labels merge",
           "study " + study + " --out " + scratch_path("progress")}) {
    const std::vector<double> shown = shares_shown(command);
    EXPECT_GT(shown.back(), 0.9) << command;
    EXPECT_LE(shown.back(), 1) << command;
    // A stage that took the whole bar to itself would leave the others no step at all.
    EXPECT_GT(std::ranges::count_if(shown, [](double done) { return done > 0.05 && done < 0.95; }), 8)
        << command;
  }
}

TEST(Progress, StagesAreSharesOfTheWhole) {
  std::vector<std::string> told;
  Session session;
  session.progress = [&](const std::string& name) -> Progress {
    return [&, name](double done) { told.push_back(name + " " + Value(done).to_string()); };
  };
  Stages stages(session, 4);
  stages.next("first", 1)(2);
  stages.inner(2).progress("inner")(0.5);
  EXPECT_EQ(join(told, ", "), "first 0, first 0.25, inner 0.5");
}

TEST(Progress, AComparisonThatMayTakeMinutesSaysSoFirst) {
  struct Ready {};
  const auto warns = [](const std::vector<std::string>& words) {
    std::string said;
    const Session session{.warn = [&](const std::string& text) { said += text; },
                          .inputs_ready = [] { throw Ready(); }};
    EXPECT_THROW(run_command(words, session), Ready);
    return contains(said, "may take minutes");
  };
  EXPECT_FALSE(warns({"multicast", "nsfnet", "--random-groups", "10000"}));
  EXPECT_TRUE(warns({"multicast", "nsfnet", "--random-groups", "100000"}));
  EXPECT_FALSE(warns({"groom", "nsfnet", "--edge-routers", "1000", "--random-demands", "10000"}));
  EXPECT_TRUE(warns({"groom", "nsfnet", "--edge-routers", "1000", "--random-demands", "100000"}));
  EXPECT_FALSE(warns({"signal", "amazon", "--packets", "1000000"}));
  EXPECT_TRUE(warns({"signal", "amazon", "--packets", "20000000"}));
  EXPECT_FALSE(warns({"signal", "amazon", "--sessions", "100000"}));
  EXPECT_TRUE(warns({"signal", "amazon", "--sessions", "10000000"}));
}

TEST(TimeLimit, ThatIsFarOverrunIsExplained) {
  std::string said;
  const Session session{.warn = [&](const std::string& text) { said += text; }};
  Stages stages(session, 2);
  stages.next("quick", 1);
  stages.next("slow", 1);
  std::this_thread::sleep_for(std::chrono::milliseconds(1050));
  stages.explain_overrun(std::nullopt);
  stages.explain_overrun(1000);
  EXPECT_EQ(said, "");
  stages.explain_overrun(0);
  EXPECT_TRUE(contains(said, "with slow ") && contains(said, "cannot cut")) << said;
}

TEST(TimeLimit, OfNothingLeavesBestItsFirstPlanAndATrueBound) {
  const std::vector<Row> rows = run_rows("labels nsfnet --method merge --method best --time-limit 0");
  EXPECT_EQ(figures(rows.at(1), "stopped_early optimal"), "true false");
  EXPECT_EQ(rows.at(1)["labels_total"], rows.at(0)["labels_total"]);
  EXPECT_LE(rows.at(1)["bound"].real(), run_row("labels nsfnet --method mptf")["labels_total"].real());
}

}  // namespace
}  // namespace coppice
