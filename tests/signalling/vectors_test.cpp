#include <fmt/core.h>

#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "network/builtin.hpp"

namespace coppice {
namespace {

/// The paper's number for a router, or -1.
std::string number(const Value& name) {
  const Network amazon = builtin_network("amazon").value();
  for (const Router& router : amazon.routers) {
    if (router.name == name.text()) return router.id;
  }
  return "-1";
}

std::string lib(const Row& row) {
  std::string text;
  for (const Row& entry : row["lib"].items()) {
    text += fmt::format("{}:{}/{}>{}/{}@{} ", number(entry["router"]), number(entry["in_interface"]),
                        entry["in_label"].integer(), number(entry["out_interface"]),
                        entry["out_label"].integer(), entry["installed_ms"].real());
  }
  return text;
}

/// Who did one thing, and when.
std::string times(const Row& row, const std::string& event, double before_ms = 1e9) {
  std::string text;
  for (const Row& line : row["log"].items()) {
    if (line["event"].text() == event && line["time_ms"].real() < before_ms)
      text += fmt::format("{}@{} ", number(line["router"]), line["time_ms"].real());
  }
  return text;
}

std::string with_events(const std::string& events, const std::string& flags = "") {
  return "signal amazon --rp 6 --labels 4 --log " + flags + " --events " +
         scratch_file(
             "events.csv",
             "time_ms,event,group,router,peer,label\n0,join,g,0\n0,join,g,5\n0,join,g,9\n0,start,g,8\n" +
                 events);
}

std::string members(const std::string& command, const std::string& keys) {
  std::string text;
  for (const Row& row : run_rows(command + " --by flow"))
    text += number(row["receiver"]) + ":" + figures(row, keys) + "; ";
  return text;
}

constexpr std::string_view kPaperLib =
    "0:2/1>-1/0@29 2:6/1>0/1@33 5:6/1>-1/0@11 6:8/1>2/1@53 6:8/1>5/1@17 6:8/1>9/1@19 8:-1/0>6/1@22 "
    "9:6/1>-1/0@12 ";

TEST(Signal, ReproducesThePapersCaseStudy) {
  const Row row = run_row("signal amazon --log");
  EXPECT_EQ(lib(row), kPaperLib);
  EXPECT_EQ(figures(row, "packet_hops delivered switched lost mappings blocked setup_max_ms labels_left"),
            "500 300 208 0 5 0 53 0");
  EXPECT_EQ(times(row, "expires"), "8@1099 6@1104 5@1110 9@1111 2@1124 0@1128 ");
  EXPECT_TRUE(times(row, "frees").ends_with("@1144 "));
  EXPECT_EQ(members("signal amazon", "first_switched first_switched_ms"), "0:48 77; 5:22 33; 9:22 34; ");
  EXPECT_TRUE(contains(run("signal amazon").out, "PFT and LIB of LSR 6 (Palmas)"));
}

// The farthest member is 29 ms away, so its REPLY is back at 58. The members are 29, 11 and 12 ms away.
TEST(Signal, ASourceThatSetsUpHoldsItsPacketsForTheLongestRoundTrip) {
  const Row row = run_row("signal amazon --trigger source --log");
  EXPECT_EQ(lib(row), kPaperLib);
  EXPECT_EQ(times(row, "request"), "8@0 6@5 6@5 6@5 2@25 ");
  EXPECT_EQ(times(row, "reply"), "5@11 9@12 0@29 2@33 6@53 ");
  EXPECT_EQ(times(row, "releases its packets"), "8@58 ");
  EXPECT_EQ(figures(row, "delivered switched lost requests replies labels_left"), "300 300 0 5 5 0");
  EXPECT_EQ(members("signal amazon --trigger source", "first_delivery_ms"), "0:87; 5:69; 9:70; ");
  EXPECT_EQ(members("signal amazon", "first_delivery_ms"), "0:29; 5:11; 9:12; ");
  EXPECT_NEAR(row["first_delivery_ms"].real(), (87 + 69 + 70) / 3.0, 1e-9);
  const auto others = run_rows("signal amazon");
  ASSERT_EQ(others.size(), 3U);
  for (const Row& other : others) EXPECT_NEAR(other["first_delivery_ms"].real(), (29 + 11 + 12) / 3.0, 1e-9);
}

TEST(Signal, ASourceWaitsForNoBranchThatFailsOrIsRefused) {
  const auto heard = [](const std::string& events) {
    return members(with_events(events, "--trigger source"), "first_delivery_ms switched lost");
  };
  // Palmas has its other REPLYs by 19, so the source lets go 5 ms after the failure.
  EXPECT_TRUE(contains(heard("20,fail,,6,2\n"), "5:36 100 0; 9:37 100 0; "));
  EXPECT_EQ(heard("0,reserve,,6,2\n"), "0:87 0 0; 5:69 100 0; 9:70 100 0; ");
  // A packet that is still held is not lost to a member that leaves.
  EXPECT_EQ(figures(run_row(with_events("30,leave,g,5\n", "--trigger source")), "delivered lost"), "200 0");
  // Once its entry has expired, the source begins again.
  const Row twice = run_row(with_events("99,stop,g,8\n5000,start,g,8\n", "--trigger source"));
  EXPECT_EQ(times(twice, "releases its packets"), "8@58 8@5058 ");
}

TEST(Signal, ExhaustionRollsBackOnlyBelowTheFailure) {
  const Row branch = run_row(with_events("0,reserve,,6,2\n"));
  EXPECT_EQ(times(branch, "has no label") + times(branch, "is blocked"), "2@33 0@37 ");
  EXPECT_EQ(lib(branch), "5:6/1>-1/0@11 6:8/1>5/1@17 6:8/1>9/1@19 8:-1/0>6/1@22 9:6/1>-1/0@12 ");
  EXPECT_EQ(members(with_events("0,reserve,,6,2\n"), "delivered switched"), "0:100 0; 5:100 78; 9:100 78; ");

  const Row trunk = run_row(with_events("0,reserve,,8,6\n"));
  EXPECT_EQ(times(trunk, "has no label"), "6@17 6@19 6@53 ");
  EXPECT_EQ(times(trunk, "frees"), "5@23 9@26 2@73 0@77 ");
  EXPECT_EQ(figures(trunk, "mappings notifies lost blocked"), "4 4 0 3");
}

TEST(Signal, ABusyWavelengthIsConvertedOrAvoided) {
  EXPECT_EQ(lib(run_row(with_events("0,reserve,,6,5,1\n"))),
            replaced(replaced(std::string(kPaperLib), "5:6/1", "5:6/2"), ">5/1", ">5/2"));
  const Row plain = run_row(with_events("0,reserve,,6,5,1\n", "--no-conversion --packets 300"));
  EXPECT_EQ(lib(plain),
            "0:2/2>-1/0@77 2:6/2>0/2@81 5:6/2>-1/0@11 6:8/2>2/2@101 6:8/2>5/2@17 6:8/2>9/2@33 8:-1/0>6/2@22 "
            "9:6/2>-1/0@26 ");
  EXPECT_EQ(figures(plain, "mappings notifies blocked"), "8 3 0");
}

TEST(Signal, MembersLeaveAndGraftAndALinkFails) {
  const Row left = run_row(with_events("100,leave,g,0\n", "--packets 300"));
  EXPECT_EQ(times(left, "withdraw", 1000) + times(left, "frees", 1000), "0@100 2@104 2@104 6@124 ");
  EXPECT_EQ(left["lost"].integer(), 0);

  const Row joined = run_row(with_events("100,join,g,4\n", "--packets 300"));
  EXPECT_TRUE(contains(lib(joined), "4:5/1>-1/0@102 5:6/1>-1/0@11 5:6/1>4/1@104 ")) << lib(joined);
  EXPECT_EQ(joined["mappings"].integer(), 6);

  const std::string failure = with_events("100,fail,,6,9\n", "--packets 300");
  const Row failed = run_row(failure);
  EXPECT_TRUE(times(failed, "mapping").ends_with("9@150 "));
  EXPECT_TRUE(contains(lib(failed), "5:6/1>9/1@154"));
  EXPECT_EQ(members(failure, "lost"), "0:0; 5:0; 9:51; ");
}

TEST(Signal, AMemberThatIsCutOffLosesPacketsButIsNotBlocked) {
  const std::string command =
      "signal " + scratch_file("line.csv", "source,target,delay_ms\na,b,1\nb,c,1\n") +
      " --trigger traffic --events " +
      scratch_file("cut.csv", "time_ms,event,group,router,peer\n0,join,n,c,\n0,start,n,a,\n50,fail,,a,b\n");
  // Packets 0 to 48 have crossed the first link by then.
  EXPECT_EQ(figures(run_row(command), "delivered lost blocked"), "49 51 0");
  EXPECT_TRUE(contains(run(command).out, "51 packets were lost"));
}

TEST(Signal, DenseModeAndASecondGroupKeepToTheirMembers) {
  EXPECT_EQ(lib(run_row("signal amazon --mode dense --metric hops --trigger traffic")), kPaperLib);
  const std::string second = with_events("60,join,h,3\n60,start,h,8\n");
  EXPECT_TRUE(contains(lib(run_row(second)), "6:8/2>3/1@97"));
  EXPECT_EQ(members(second, "flow delivered"), "0:g 100; 5:g 100; 9:g 100; 3:h 100; ");
}

TEST(Signal, BlockingOnOneLinkIsErlangB) {
  const std::string command =
      "signal " + scratch_file("link.csv", "source,target,delay_ms\na,b,0\n") +
      " --sessions 30000 --arrival-rate 10 --labels 8 --idle-ms 200 --silence-ms 0 --linger-ms 200";
  const auto rows = run_rows(command);
  for (const auto& [row, erlang_b] :
       {std::pair(rows[1], 0.07005),
        {rows[2], 0.12188},
        {run_row(replaced(command, "silence-ms 0", "silence-ms 500") + " --trigger traffic"), 0.12188}}) {
    EXPECT_NEAR(row["blocking"].real(), erlang_b, row["blocking_margin"].real()) << row["trigger"].text();
    EXPECT_LT(row["blocking_margin"].real(), 0.012);
  }
}

TEST(Signal, WhatWaitsDoesNotGrowWithTheLengthOfARun) {
  const auto peak = [](const std::string& flags) {
    return run_row("signal amazon --trigger traffic " + flags)["events_peak"].real();
  };
  EXPECT_EQ(peak("--packets 1000"), peak("--packets 10000"));
  EXPECT_LT(peak("--sessions 5000"), 1.5 * peak("--sessions 500"));
}

TEST(Signal, ABadEventIsRefusedWithItsLine) {
  expect_refusal(with_events("5,join,g,Palmsa\n"), 2, {"events.csv:6", "Palmas"});
  expect_refusal(with_events("5,fail,,0,9\n"), 2, {"events.csv:6", "no link between"});
  expect_refusal(with_events("-5,leave,g,0\n"), 2, {"events.csv:6", "negative"});
  expect_refusal(with_events("5,jion,g,0\n"), 2, {"events.csv:6", "'join'"});
  expect_refusal(with_events("5,join,other,0\n"), 2, {"events.csv:6", "no source"});
}

}  // namespace
}  // namespace coppice
