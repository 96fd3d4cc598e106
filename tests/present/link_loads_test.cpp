#include <fmt/core.h>

#include <algorithm>

#include "harness/program.hpp"

namespace coppice {
namespace {

//  a - b - d - e      a sends 4 to d, by b; 6 of background goes from a to d, by b too
//   \_ c _/           d - e has no capacity
std::string square(const std::string& job, const std::string& b_to_d = "10") {
  const std::string links = scratch_file(
      "square.csv",
      fmt::format("source,target,metric,capacity\na,b,1,20\nb,d,1,{}\na,c,2,8\nc,d,2,40\nd,e,1,\n", b_to_d));
  if (job == "labels")
    return fmt::format("labels {} --method merge --lsps {}", links,
                       scratch_file("l.csv", "lsp,path,rate\nx,a>b>d,4\n"));
  return fmt::format("multicast {} --scheme p2mp --groups {} --background {}", links,
                     scratch_file("g.csv", "group,source,receiver,rate\ntv,a,d,4\n"),
                     scratch_file("b.csv", "source,target,rate\na,d,6\n"));
}

std::string link(const std::vector<Row>& rows, const std::string& ends, const std::string& keys) {
  const auto found = std::ranges::find(rows, ends, [](const Row& row) { return figures(row, "from to"); });
  return found == rows.end() ? "no such link" : figures(*found, keys);
}

TEST(LinkLoads, NamesTheFullestLinkInTheRowTheTableAndVerify) {
  const std::string keys = "max_utilisation overloaded_links fullest_link";
  const std::string plan = scratch_path("full.json");
  EXPECT_EQ(figures(run_row(square("multicast", "5") + " --plan " + plan), keys), "2 1 b>d");
  EXPECT_EQ(figures(run_row("verify " + plan), keys), "2 1 b>d");
  EXPECT_TRUE(contains(run(square("multicast", "5")).out, "b>d, at 200.0% of its capacity; 1 link is"));
  EXPECT_EQ(figures(run_row(square("labels")), keys), "0.4 0 b>d");
  EXPECT_TRUE(contains(run(square("labels")).out, "b>d"));
  EXPECT_TRUE(contains(run(square("multicast", "0")).out, "b>d, with a capacity of 0"));
  EXPECT_FALSE(contains(run("multicast six-node --format json").out, "utilisation"));
}

TEST(LinkLoads, SaysWhenRatesHaveNoUnit) {
  const std::string links = scratch_file("units.csv", "source,target,capacity\na,b,10 Gbps\nb,c,1 Gbps\n");
  const Row row = run_row("labels " + links + " --method merge");
  EXPECT_EQ(std::ranges::count(row.keys(), "max_utilisation"), 1);
  EXPECT_TRUE(row["max_utilisation"].is_null());
  const auto shown = [&](const std::string& groups) {
    return run(fmt::format("multicast {} --groups {}", links, scratch_file("g.csv", groups))).out;
  };
  EXPECT_TRUE(contains(shown("group,source,receiver\ntv,a,c\n"), "counts as 1 Mbit/s"));
  EXPECT_FALSE(contains(shown("group,source,receiver,rate\ntv,a,c,8 Mbps\n"), "counts as"));
}

TEST(LinkLoads, ShowsEachLinkBeforeAndAfterAFailure) {
  const std::vector<Row> rows = run_rows(square("multicast") + " --by link --fail a b");
  const std::string keys = "load background utilisation load_after background_after utilisation_after";
  EXPECT_EQ(link(rows, "b d", keys), "4 6 1 0 0 0");
  EXPECT_EQ(link(rows, "a c", keys), "0 0 0 4 6 1.25");
  EXPECT_TRUE(rows.back()["utilisation"].is_null());
  EXPECT_EQ(link(run_rows(square("labels") + " --capacity 16 --by link --fail a b"), "a c",
                 "capacity load_after utilisation_after"),
            "16 4 0.25");
  expect_refusal(square("labels") + " --by router --fail a b", 2, {"only link"});
}

TEST(LinkLoads, NamesTheWorstFailure) {
  const std::string keys = "worst_failure fullest_link_after max_utilisation_after overloaded_links_after";
  EXPECT_EQ(figures(run_row(square("multicast") + " --each-failure"), keys), "a - b a>c 1.25 1");
  EXPECT_EQ(figures(run_row(square("labels") + " --each-failure"), keys), "a - b a>c 0.5 0");
  EXPECT_TRUE(contains(run(square("labels") + " --each-failure").out, "a>c"));
}

TEST(LinkLoads, EachFailureIsTheWorstOfTheSingleOnes) {
  for (const std::string command :
       {"multicast six-node --random-groups 9 --scheme p2mp --capacity 7", "labels six-node --method ldp"}) {
    const Row all = run_row(command + " --each-failure");
    const std::vector<Row> worst = run_rows(command + " --each-failure --by link");
    std::vector<double> most(worst.size());
    for (const Row& failure : all["failures"].items()) {
      const std::string name = failure["failed_link"].text();
      const std::vector<Row> rows =
          run_rows(fmt::format("{} --by link --fail {}", command, replaced(name, " - ", " ")));
      for (std::size_t i = 0; i < rows.size(); ++i) {
        most[i] = std::max(most[i], rows[i]["load_after"].real());
        if (worst[i]["worst_failure"].text() != name) continue;
        EXPECT_EQ(worst[i]["load_after"], rows[i]["load_after"]);
      }
      const std::string ends = replaced(failure["fullest_link_after"].text(), ">", " ");
      EXPECT_EQ(link(rows, ends, "load_after"), figures(failure, "peak_link_load_after"));
      if (name != all["worst_failure"].text()) continue;
      EXPECT_EQ(failure["peak_link_load_after"], all["peak_link_load_after"]);
    }
    for (std::size_t i = 0; i < worst.size(); ++i) EXPECT_NEAR(worst[i]["load_after"].real(), most[i], 1e-9);
    EXPECT_GT(std::ranges::max(most), all["peak_link_load"].real());
  }
}

}  // namespace
}  // namespace coppice
