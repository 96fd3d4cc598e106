#include <coppice/jobs.hpp>

#include "harness/program.hpp"

namespace {

using namespace coppice::api;

enum : Router { kS, kA, kB, kC, kD, kT };  // NOLINT(performance-enum-size)

//  s - a - b - d - t
//       \_ c _/
Network diamond() {
  return make_network({.links = {{"s", "a"}, {"a", "b"}, {"a", "c"}, {"b", "d"}, {"c", "d"}, {"d", "t"}}});
}

double figure(const Plan& plan, const std::string& key) {
  EXPECT_TRUE(verify(plan).failures.empty());
  return plan.measure().rows.at(0).number(key);
}

std::string shares(const Plan& plan) {
  std::string text;
  for (const Figures& row : trace_flow(plan, "f").rows)
    text += row.text("to") + std::to_string(static_cast<int>(100 * row.number("share"))) + " ";
  return text;
}

TEST(ApiSegments, PlansWithEachKindOfSid) {
  const std::vector<Lsp> lsps{{"f", {{kS, kA, kB, kD, kT}}}};
  const Plan ldp = plan_labels(diamond(), lsps, "ldp");
  EXPECT_EQ(figure(ldp, "labels_total"), 30);
  ldp.save(coppice::scratch_path("ldp.json"));
  EXPECT_EQ(shares(load_plan(coppice::scratch_path("ldp.json"))), "a100 b50 c50 d50 d50 t100 ");
  EXPECT_THROW(trace_flow(ldp, "g"), Error);
  EXPECT_EQ(figure(plan_labels(diamond(), lsps, "sr"), "labels_total"), 42);
  EXPECT_EQ(figure(plan_labels(diamond(), lsps, "sr", {.max_depth = 1}), "labels_total"), 43);
  EXPECT_EQ(figure(plan_multicast(diamond(), {{"f", kS, {kC, kT}}}, "tree-sid"), "state_total"), 3);
}

TEST(ApiSegments, LetsASchemeOfOnesOwnSplit) {
  const auto plan_with = [](const std::function<void(Tables&)>& fill) {
    return plan_multicast(
        diamond(), {{"f", kA, {kD}}},
        Scheme{"mine", [&](const Network&, const std::vector<Group>&, Tables& tables) { fill(tables); }});
  };
  const Plan plan = plan_with([](Tables& tables) {
    const Branch last{kD, {tables.add_entry(kD, {{}})}};
    tables.send_split(0,
                      {{{kB, {tables.add_entry(kB, {last})}}, {kC, {tables.add_split_entry(kC, {{last}})}}}});
  });
  EXPECT_EQ(figure(plan, "link_copies"), 2);
  EXPECT_EQ(shares(plan), "b50 c50 d50 d50 ");
  EXPECT_THROW(plan_with([](Tables& tables) {
                 tables.add_split_entry(kB, {{Branch{kD}, Branch{}}});
               }),
               Error);
  EXPECT_THROW(plan_with([](Tables& tables) { tables.send_split(0, {std::vector<Branch>()}); }), Error);
}

}  // namespace
