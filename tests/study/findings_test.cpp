#include "study/findings.hpp"

#include <gtest/gtest.h>

#include <map>

namespace coppice {
namespace {

/// Each scheme's cost at sizes 1, 2, ...
std::vector<std::string> found_in(const std::map<std::string, std::vector<double>>& costs, double margin) {
  StudyResults results;
  results.keys = {"scheme", "size"};
  results.figure = "cost";
  for (const auto& [scheme, means] : costs) {
    for (std::size_t i = 0; i < means.size(); ++i)
      results.rows.push_back(
          Row::record({{"scheme", scheme}, {"size", i + 1}, {"cost", means[i]}, {"cost_ci95", margin}}));
  }
  return findings(results);
}

TEST(Findings, WarnOfRowsThatBrokeALimitOrBlockedTraffic) {
  StudyResults results;
  results.keys = {"scheme"};
  results.figure = "cost";
  results.rows = {Row::record({{"scheme", "a"}, {"cost", 1}, {"fits", 0.5}, {"blocked", 2}, {"missed", 0}}),
                  Row::record({{"scheme", "b"}, {"cost", 1}, {"fits", 1}, {"blocked", 0.1}, {"missed", 0}})};
  const std::vector<std::string> expected{
      "Mean cost is 1.", "In 1 of 2 rows, as at a, a plan broke a limit: see the column fits.",
      "In both rows something was blocked: see the column blocked."};
  EXPECT_EQ(findings(results), expected);
}

TEST(Findings, NameTheLeaderAndTheTrend) {
  const std::vector<std::string> expected{
      "Mean cost is lowest with a in 2 of 3 settings, and highest with c in all 3 settings.",
      "As size grows, cost rises in 1 of 3 series, falls in 1 and has a peak or a dip in 1: on average, from "
      "4.667 at the first value to 5 at the last.",
      "It ranges from 1 (a, size 1) to 12 (c, size 2)."};
  EXPECT_EQ(found_in({{"a", {1, 2, 4}}, {"b", {5, 4, 3}}, {"c", {8, 12, 8}}}, 0.1), expected);
}

TEST(Findings, ClaimNothingWithinTheIntervals) {
  const std::vector<std::string> found = found_in({{"a", {1, 2}}, {"b", {2, 3}}}, 0.6);
  EXPECT_EQ(found.at(0), "The choice of scheme gives no clear lowest or highest cost.");
  EXPECT_TRUE(found.at(1).starts_with("As size grows, cost is level within its intervals in both series"));
  EXPECT_EQ(found_in({{"a", {2, 2}}}, 0), std::vector<std::string>{"Mean cost is 2."});
}

}  // namespace
}  // namespace coppice
