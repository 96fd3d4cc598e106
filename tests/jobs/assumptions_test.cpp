// What a result says that it took for granted.
#include <algorithm>

#include "harness/program.hpp"
#include "present/explanations.hpp"

namespace coppice {
namespace {

std::string assumed(const std::string& command) {
  std::string out = run(command).out;
  std::ranges::replace(out, '\n', ' ');
  return out.substr(std::min(out.find("Assumed:"), out.size()));
}

TEST(Assumptions, SayWhenTrafficIsDrawnAtRandom) {
  for (const char* command :
       {"multicast abilene --scheme p2mp --random-groups 5", "lighttree abilene --random-groups 5",
        "labels abilene --random-lsps 5", "labels abilene --random-demands 5", "groom six-node --method s2s",
        "signal amazon --random-groups 2", "signal amazon --sessions 20"})
    EXPECT_TRUE(contains(assumed(std::string(command) + " --seed 7"), "drawn at random (seed 7)")) << command;
  EXPECT_TRUE(contains(assumed("labels abilene --method merge"), "a full mesh of rate 1"));
  EXPECT_TRUE(
      contains(assumed("multicast abilene --scheme bier --edge-routers 30 --scope zipf:2 --density 50%"),
               "mostly few sites (Zipf, exponent 2), and at each 50% of the edge routers"));
}

TEST(Assumptions, NameTheMetricThatSignallingRoutesBy) {
  const std::string command =
      "signal " + scratch_file("lengths.csv", "source,target,km\na,b,1000\na,c,100\nc,b,100\n");
  EXPECT_TRUE(contains(assumed(command), "shortest by delay"));
  EXPECT_TRUE(contains(assumed(command + " --metric hops"), "shortest by hops"));
}

TEST(Assumptions, AreNoneWhereTheFilesSayAll) {
  const std::string groups = scratch_file("told.csv", "group,source,receiver\ntv,a,c\n");
  const std::string command = " --scheme p2mp --groups " + groups;
  EXPECT_EQ(
      assumed("multicast " + scratch_file("metrics.csv", "source,target,metric\na,b,2\nb,c,3\n") + command),
      "");
  EXPECT_TRUE(contains(
      assumed("multicast " + scratch_file("bare.csv", "source,target\na,b\nb,c\n") + command), "no metrics"));
}

TEST(Conclusions, ExplainACostBelowTheIdeal) {
  const std::string command = "multicast cost266 --random-groups 5 --group-size 5 --effort 0.05 --scheme ";
  EXPECT_TRUE(contains(run(command + "steiner").out, "A cost below 1 is no error"));
  EXPECT_FALSE(contains(run(command + "p2mp").out, "below 1"));
}

TEST(Explanations, CoverEveryNameInAComparison) {
  for (const auto& [command, flags, names] : {std::tuple("multicast", " abilene --random-groups 3", 16U),
                                              {"labels", " six-node", 7U},
                                              {"lighttree", " abilene --random-groups 3", 6U},
                                              {"groom", " six-node --random-demands 3", 4U},
                                              {"signal", " amazon", 3U}})
    EXPECT_EQ(explain_names(command, run_rows(std::string(command) + flags)).size(), names) << command;
}

}  // namespace
}  // namespace coppice
