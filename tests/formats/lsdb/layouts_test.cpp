#include "harness/read_text.hpp"

namespace coppice {
namespace {

std::string capture(const std::string& name) { return read_file("tests/formats/lsdb/samples/" + name); }

/// The links, and then the routers that are overloaded.
std::string network_in(const std::string& text) {
  const TextRead read(text);
  std::string shown = read.links();
  for (const Router& router : read.network.routers) shown += router.overloaded ? "; " + router.name : "";
  return shown;
}

TEST(DatabaseLayouts, OfEachMakeAreRead) {
  EXPECT_EQ(network_in(capture("frr-isis.txt")),
            "oak-aggregation-east-1 m120 c1000 / m130, oak-aggregation-east-2 m20; aggregation-east-1");
  EXPECT_EQ(
      network_in(capture("ios-isis.txt")),
      "oak-elm.west.example.net m10 c1000 / m11 c1000, oak-elm.west.example.net m30 c10000 / m31 c10000; "
      "elm.west.example.net");
  EXPECT_EQ(network_in(capture("eos-isis.txt")),
            "oak-elm#0000.0000.000b m100 / m100 c10000, oak-elm#0000.0000.000c m200; oak");
  EXPECT_EQ(network_in(capture("junos-isis.txt")),
            "oak-elm m10 c622.08 / m10, oak-elm m15 c10000 / m15; oak");
  EXPECT_EQ(network_in(capture("nxos-isis.txt")), "oak-elm m4, oak-ash m8; elm");
  EXPECT_EQ(network_in(capture("junos-ospf.txt")), "10.9.0.1-10.9.0.2 m5 / m7");
  EXPECT_EQ(network_in(capture("ios-ospf.txt")), "10.9.0.1-10.9.0.2 m10 / m65535");
  EXPECT_EQ(network_in("oak# show ip ospf database router json\n" + capture("frr-ospf.json") + "oak# "),
            "10.9.0.1-10.9.0.2 m1 / m2");
}

TEST(DatabaseRules, WarnOfWhatIsDropped) {
  EXPECT_TRUE(
      TextRead(capture("ios-isis.txt")).warns("f:25: ignored 1 LSP that a router has purged: 'ash.00-00'"));
  EXPECT_TRUE(TextRead(capture("nxos-isis.txt")).warns("2 neighbours in a topology other than IPv4"));
  const TextRead lan(capture("junos-ospf.txt"));
  EXPECT_TRUE(lan.warns("that the LAN does not list: '10.9.0.3 on 192.0.2.1'"));
  EXPECT_TRUE(lan.warns("virtual"));
  const TextRead shut(replaced(capture("nxos-isis.txt"), "Metric : 8", "Metric : 16777215"));
  EXPECT_EQ(shut.links(), "oak-elm m4");
  EXPECT_TRUE(shut.warns("at the maximum metric: 'oak>ash'") && shut.warns("only one end lists: 'ash>oak'"));
  const TextRead headless(replaced(capture("nxos-isis.txt"), "ash.00-00", "ash.00-01"));
  EXPECT_EQ(headless.routers(), "oak elm");
  EXPECT_TRUE(headless.warns("with no fragment 0"));
  EXPECT_EQ(TextRead(capture("ios-ospf.txt")).warnings, "");
}

TEST(DatabaseRules, TheNewestCopyWinsInEitherOrder) {
  const std::string isis = capture("nxos-isis.txt");
  const std::string newer = replaced(replaced(isis, "0x00000005", "0x00000010"), "Metric : 4", "Metric : 6");
  for (const std::string& both : {isis + newer, newer + isis})
    EXPECT_EQ(TextRead(both).links(), "oak-elm m6 / m4, oak-ash m8");
  // OSPF's numbers are signed.
  const std::string ospf = capture("ios-ospf.txt");
  const std::string later = replaced(replaced(ospf, "80000004", "00000001"), "Metrics: 10", "Metrics: 3");
  for (const std::string& both : {ospf + later, later + ospf})
    EXPECT_EQ(TextRead(both).links(), "10.9.0.1-10.9.0.2 m3 / m65535");
  expect_text_refused(ospf + replaced(ospf, "age: 100", "age: MAXAGE(3602)"), {"no link"});
}

TEST(DatabaseRules, KeepTwoProcessesOfOneRouterApart) {
  const std::string first = capture("ios-ospf.txt");
  const std::string other = replaced(replaced(replaced(first, "ID 1", "ID 2"), "80000004", "80000009"),
                                     "Metrics: 10", "Metrics: 3");
  EXPECT_EQ(TextRead(first + other).links(), "10.9.0.1-10.9.0.2 m3 / m65535");
  const TextRead both(first + other.substr(other.find('\n')));
  EXPECT_EQ(both.links(), "10.9.0.1-10.9.0.2 m10 / m65535");
  EXPECT_TRUE(both.warns("and ignored '2'"));
}

TEST(DatabaseRules, RefuseWhatIsLossyWithTheCommandToRun) {
  const std::string frr = capture("frr-isis.txt");
  expect_text_refused(frr.substr(frr.find("oak# show isis database")), {"show isis hostname"});
  expect_text_refused(replaced(frr, "2      0000.0000.000c aggregation-east-2\n", ""),
                      {"show isis hostname"});
  expect_text_refused(frr.substr(0, frr.rfind("aggregation-ea.")),
                      {"cut short", "show isis database detail"});
  expect_text_refused(replaced(frr, "4 LSPs", "5 LSPs"), {"input:28", "counts 5 LSPs"});
  expect_text_refused(replaced(frr, "0x2222     900    0/0/1", "0x2222"), {"input:19", "damaged"});
  const std::string ios = capture("ios-isis.txt");
  expect_text_refused(ios.substr(0, ios.find("ash.00-00")) + " --More-- \b\b\b   \b\b\b\noak#\n",
                      {"cut short"});
  const std::string summary =
      "IS-IS Level-2 Link State Database:\noak.00-00 * 0x00000009 0x1111 900/* 0/0/0\n";
  expect_text_refused(summary, {"show isis database verbose"});
  EXPECT_EQ(network_in(ios + "Tag 1:\n" + summary), network_in(ios));
  expect_text_refused(ios + "Tag 1:\n" + replaced(summary, "oak", "yew"), {"'yew.00-00' is listed"});
  expect_text_refused(replaced(capture("ios-ospf.txt"), "Links: 1", "Links: 2"),
                      {"input:5", "show ip ospf database router"});
  expect_text_refused("Router Link States (Area 0)\n10.9.0.1 10.9.0.1 5 0x80000004 0x1111 1\n",
                      {"show ip ospf database router"});
  expect_text_refused(capture("frr-ospf.json").substr(0, 600), {"cut short"});
}

TEST(DatabaseRules, ACaptureCutAnywhereReadsOrNamesItsLine) {
  for (const std::string& sample : files_in("tests/formats/lsdb/samples")) {
    const std::string whole = read_file(sample);
    for (std::size_t size = 1; size < whole.size(); size += 3) {
      try {
        EXPECT_FALSE(TextRead(whole.substr(0, size)).network.routers.empty());
      } catch (const InputError& error) {
        ASSERT_GT(parse_integer(split(error.what(), ':').at(1)), 0)
            << sample << " at " << size << ": " << error.what();
      }
    }
  }
}

}  // namespace
}  // namespace coppice
