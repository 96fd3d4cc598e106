#include <coppice/coppice.hpp>

#include "harness/program.hpp"

namespace {

using namespace coppice::api;

TEST(Api, GivesTheFiguresThatTheCommandDoes) {
  const Network network = Network::load("nsfnet", {.edge_routers = 30});
  const Plan plan = plan_multicast(network, random_groups(network, 40, 7), "iar:ar=50", {.max_entries = 3});
  const Measurement measured = plan.measure();
  const Measurement command = run({"multicast", "nsfnet", "--edge-routers", "30", "--random-groups", "40",
                                   "--seed", "7", "--scheme", "iar:ar=50", "--max-entries", "3"});
  EXPECT_EQ(measured.rows.at(0).json(), command.rows.at(0).json());
  EXPECT_FALSE(measured.failures.empty());
  plan.save(coppice::scratch_path("api.json"));
  EXPECT_EQ(run({"verify", coppice::scratch_path("api.json")}).rows.at(0).number("wire_cost"),
            measured.rows.at(0).number("wire_cost"));
}

TEST(Api, MeasuresASchemeOfOnesOwnAndRefusesWhatCannotBe) {
  const Network network = Network::load("six-node");
  const std::vector<Group> groups{{"g", 0, {1, 2}}};
  const auto plan_to = [&](Router neighbour) {
    return plan_multicast(network, groups,
                          Scheme{"mine", [&](const Network&, const std::vector<Group>&, Tables& tables) {
                                   tables.send(0, {{neighbour, {tables.add_entry(1, {{}})}}});
                                 }});
  };
  const Measurement measured = plan_to(1).measure();
  EXPECT_EQ(measured.rows.at(0).number("missed"), 1);
  EXPECT_TRUE(coppice::contains(measured.failures.at(0), "'N2' is missed"));
  EXPECT_THROW(plan_to(3), Error);
  EXPECT_THROW(plan_to(99), Error);
  EXPECT_THROW(static_cast<void>(measured.rows.at(0).number("wirecost")), Error);
  EXPECT_THROW(Network::load("nowhere.gml"), Error);
  EXPECT_THROW(plan_multicast(network, {{"g", 0, {0}}}, "p2mp"), Error);
}

}  // namespace
