#include <coppice/jobs.hpp>

#include "harness/program.hpp"

namespace {

using namespace coppice::api;

TEST(ApiCapacity, CountsTheBackgroundAndKeepsToALimit) {
  std::vector<std::string> warnings;
  const Network triangle = make_network({.links = {{"a", "b"}, {"b", "c"}, {"a", "c"}}},
                                        {.warn = [&](const std::string& text) { warnings.push_back(text); }});
  const auto measure = [&](const std::string& scheme, const PlanOptions& options) {
    return plan_multicast(triangle, {{"tv", 0, {2}, 4}}, scheme, options, {{0, 2, 8}}).measure();
  };
  const Measurement direct = measure("p2mp", {.capacity = 10});
  EXPECT_DOUBLE_EQ(direct.rows.at(0).number("max_utilisation"), 1.2);
  EXPECT_TRUE(direct.failures.empty());
  EXPECT_TRUE(coppice::contains(warnings.at(0), "overloads 1 link"));
  EXPECT_FALSE(measure("p2mp", {.capacity = 10, .max_utilisation = 1}).failures.empty());
  EXPECT_THROW(measure("p2mp", {.max_utilisation = 1}), Error);
  EXPECT_THROW(measure("p2mp", {.capacity = -1}), Error);
}

}  // namespace
