#include <coppice/jobs.hpp>

#include "harness/program.hpp"

namespace {

namespace api = coppice::api;

TEST(ApiProtection, AddsBackupsThatAvoidARisk) {
  // From a, b is next door, and is also reached through c, or further round through d.
  const api::Network network = api::make_network(
      {.links = {
           {"a", "b"}, {"a", "c"}, {"c", "b"}, {.source = "a", .target = "d", .metric = 5}, {"d", "b"}}});
  const api::Plan working = plan_multicast(network, {{"g", 0, {1}}}, "p2mp");
  const auto first_hop = [](const api::Plan& plan) {
    for (const api::Figures& row : trace_flow(plan, "g", {{0, 1}}).rows) {
      if (row.text("from") == "a") return row.text("to");
    }
    return std::string();
  };
  EXPECT_EQ(first_hop(working), "");
  EXPECT_EQ(first_hop(protect(working, api::Protection::kLink)), "c");
  const auto risks =
      load_risks(network, coppice::scratch_file("duct.csv", "risk,source,target\nx,a,b\nx,c,a\n"));
  const api::Plan safer = protect(working, api::Protection::kLink, risks);
  EXPECT_EQ(first_hop(safer), "d");
  EXPECT_EQ(safer.measure().rows.at(0).number("protected"), 2);

  EXPECT_THROW(protect(safer, api::Protection::kNode), api::Error);
  EXPECT_THROW(protect(working, api::Protection::kLink, {{"x", {{2, 3}}}}), api::Error);
  EXPECT_THROW(protect(working, api::Protection::kLink, {{"x", {{0, 9}}}}), api::Error);
  EXPECT_THROW(protect(plan_multicast(network, {{"g", 0, {1}}}, "rbs"), api::Protection::kLink), api::Error);
}

}  // namespace
