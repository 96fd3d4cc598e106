// Traffic that is blocked, cut off or too much for a link must never make a network look healthy.
#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"

namespace coppice {
namespace {

TEST(Ldp, CarriesWhatRoutingWouldBlock) {
  const std::string command = fmt::format(
      "labels {} --capacity 100 --demands {} --method ldp", network_file(make_network("a-b b-d a-c c-d e-f")),
      scratch_file("heavy.csv", "source,target,rate\na,d,120\nb,d,10\na,e,5\n"));
  const std::string keys = "max_utilisation lsps blocked blocked_rate";
  EXPECT_EQ(figures(run_row(command), keys), "0.7 2 1 5");
  EXPECT_EQ(figures(run_row(command + " --fail a c"), "max_utilisation_after"), "1.3");
  EXPECT_EQ(figures(run_row(replaced(command, "capacity 100", "capacity 50"), 1), keys), "1.4 2 1 5");
  EXPECT_TRUE(contains(run(command).out, "Blocked: 1 because no path"));
  const std::vector<Row> rows = run_rows(command + " --method merge");
  EXPECT_EQ(figures(rows[0], keys), "0.7 2 1 5");
  EXPECT_EQ(figures(rows[1], keys), "0.1 1 2 125");
  const std::string out = run(command + " --method merge --plan " + scratch_path("most.json")).out;
  for (const char* part : {"up to 2 LSPs", "saved is that of ldp", "Blocked with merge: "})
    EXPECT_TRUE(contains(out, part)) << out;
}

TEST(Failures, ThatOverloadOrCutOffAreInTheConclusion) {
  const std::string command = fmt::format("labels {} --demands {} --routing balance ",
                                          network_file(make_network("a-b b-d a-c:5 c-d:5")),
                                          scratch_file("two.csv", "source,target,rate\na,d,60\na,d,60\n")) +
                              "--capacity 100 --method merge --fail a b";
  EXPECT_TRUE(contains(run(command).out, "When a - b fails, merge's repair overloads a>c, at 120.0%"));
  EXPECT_TRUE(contains(run(command + " --fail a c").out, "When a - b, a - c fail, 2 receivers stay cut off"));
  EXPECT_TRUE(run_row(command + " --fail a c")["fullest_link_after"].is_null());
  EXPECT_FALSE(contains(run(replaced(command, "capacity 100", "capacity 120")).out, "merge's repair"));
}

TEST(Failures, ThatLoadALinkOfNoCapacityAreInTheConclusion) {
  const std::string command =
      fmt::format("labels {} --demands {} --method ldp ",
                  scratch_file("closed.csv", "source,target,capacity\na,b,10\na,c,0\nc,b,10\n"),
                  scratch_file("five.csv", "source,target,rate\na,b,5\n"));
  for (const char* flag : {"--fail a b", "--each-failure", "--protect link"}) {
    const std::string out = run(command + flag).out;
    EXPECT_TRUE(contains(out, "When a - b fails, ") && contains(out, "a>c") &&
                contains(out, "with a capacity of 0"))
        << out;
  }
}

TEST(Failures, TellParallelLinksApart) {
  const Row row = run_row(fmt::format("labels {} --demands {} --method ldp --each-failure",
                                      scratch_file("twins.csv", "source,target,capacity\na,b,10\na,b,100\n"),
                                      scratch_file("one.csv", "source,target,rate\na,b,15\n")));
  EXPECT_EQ(figures(row, "worst_failure max_utilisation_after"), "a - b (link 1) 1.5");
  EXPECT_EQ(figures(row["failures"].items().front(), "failed_link failure"), "a - b a - b (link 0)");
}

}  // namespace
}  // namespace coppice
