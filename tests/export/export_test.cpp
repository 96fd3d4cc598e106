#include <fmt/core.h>

#include <filesystem>

#include "harness/networks.hpp"
#include "harness/plans.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::string exporting(const std::string& command, const std::string& target,
                      const std::string& out = "refused") {
  run_row(command + " --plan " + scratch_path("plan.json"));
  return fmt::format("export {} --to {} --out {}", scratch_path("plan.json"), target, scratch_path(out));
}

TEST(Export, RefusesWhatATargetCannotExpressAndWritesNothing) {
  const std::string multicast = "multicast nsfnet --random-groups 5 --scheme ";
  expect_refusal(exporting("labels cost266 --method strip", "ovs"), 2, {"labels, and the most is 3"});
  expect_refusal(exporting(multicast + "p2mp", "iproute2"), 2, {"replication"});
  expect_refusal(exporting("labels nsfnet --method merge --label-space interface", "iproute2"), 2,
                 {"platform"});
  expect_refusal(exporting(multicast + "dmpss", "ovs"), 2, {"Bloom"});
  expect_refusal(exporting(multicast + "bier", "ovs"), 2, {"bier header"});
  expect_refusal(exporting(multicast + "rbs", "pcap"), 2, {"standard wire format"});
  expect_refusal(exporting(multicast + "bier:bsl=4", "pcap"), 2, {"RFC 8296"});
  expect_refusal(exporting("groom six-node --architecture g+", "pcap"), 2, {"--to dot"});

  const std::string command = exporting(multicast + "p2mp", "ovs");
  scratch_file("plan.json",
               replaced(read_file(scratch_path("plan.json")), "\"label\": 16", "\"label\": 999"));
  expect_refusal(command, 1, {"no entry for label 16"});
  EXPECT_FALSE(std::filesystem::exists(scratch_path("refused")));
}

TEST(Export, GivesLinuxARouteForEachEntry) {
  run_row(exporting(fmt::format("labels {} --lsps {} --method strip", network_file(make_network("a-b b-c")),
                                scratch_file("l.csv", "lsp,path\nx,a>b>c\n")),
                    "iproute2", "linux"));
  EXPECT_TRUE(read_file(scratch_path("linux/r0.ip"))
                  .ends_with("route add 10.32.0.1/32 encap mpls 16/16 via inet 172.16.0.2 dev link0\n"));
  EXPECT_EQ(read_file(scratch_path("linux/r1.mpls")), "route add 16 via inet 172.16.0.6 dev link1\n");
  EXPECT_EQ(read_file(scratch_path("linux/r2.mpls")), "route add 16 dev lo\n");
}

std::string frr_export(const Network& network, const std::string& flags, const std::string& out = "refused") {
  return exporting("labels " + network_file(network) + " --method ldp " + flags, "frr", out);
}

TEST(Export, RefusesLinksThatIsisCannotExpress) {
  expect_refusal(frr_export(make_network("a-b b-c c>a"), ""), 2, {"from 'c' to 'a'", "one-way"});
  for (const std::string metric : {"0", "2.5", "16777215"})
    expect_refusal(frr_export(make_network("a-b b-c:" + metric), ""), 2, {"metric of " + metric});
  EXPECT_FALSE(std::filesystem::exists(scratch_path("refused")));
}

TEST(Export, ConfiguresFrroutingAsThePlanAsksAndLeavesNamesOut) {
  Network network = make_network("a-b b-c:7 a-c");
  network.name = network.routers[2].name = "$(hostile)\"\n!";
  network.routers[0].role = network.routers[1].role = Role::kEdge;
  const Outcome outcome = run(frr_export(network, "--protect node --capacity 400", "lab"));
  EXPECT_TRUE(contains(outcome.err, "only the unicast network") &&
              contains(outcome.err, "taken to be in Mbit/s"));
  const std::string edge = read_file(scratch_path("lab/r1/frr.conf"));
  for (const char* line :
       {"interface eth2\n ip address 172.16.0.5/30\n", " isis metric 7\n", " max-bw 50000000\n",
        " node-protection ", " set-overload-bit\n", " 10.0.0.2/32 index 1\n"})
    EXPECT_TRUE(contains(edge, line)) << line;
  const std::string core = read_file(scratch_path("lab/r2/frr.conf"));
  EXPECT_FALSE(contains(core, "overload"));
  EXPECT_FALSE(contains(core + read_file(scratch_path("lab/lab.clab.yml")), "hostile"));
  EXPECT_EQ(figures(run_json("network " + scratch_path("lab/lab.clab.yml"))["network"], "nodes links"),
            "3 3");

  // --capacity has no unit, whatever the network's own have.
  network.capacity_unit = "Mbit/s";
  for (Link& link : network.links) link.forward.capacity = link.backward->capacity = 1000;
  EXPECT_TRUE(contains(run(frr_export(network, "--capacity 400", "lab")).err, "taken to be in Mbit/s"));

  run_row(frr_export(network, "", "lab"));
  EXPECT_FALSE(contains(read_file(scratch_path("lab/r1/frr.conf")), "fast-reroute"));
}

TEST(Export, SpellsOutControlCharactersInNames) {
  Network network = make_network("a-b");
  network.routers[1].name = "b\x1b[2J";
  run_row(exporting("labels " + network_file(network) + " --method merge", "ovs", "escaped"));
  for (const std::string file : {"routers.csv", "flows.csv"}) {
    const std::string text = read_file(scratch_path("escaped/" + file));
    EXPECT_TRUE(contains(text, "b\\x1b[2J") && !contains(text, "\x1b")) << file;
  }
}

TEST(Export, KeepsNamesOutOfScriptsAndRules) {
  Network network = make_network("a-b b-c");
  network.name = network.routers[1].name = "$(hostile)\";\\";
  const std::string command = "labels " + network_file(network) + " --method merge";
  for (const char* target : {"ovs", "iproute2"}) {
    run_row(exporting(command, target, target));
    for (const std::string& file : files_in(scratch_path(target))) {
      if (!file.ends_with(".csv")) {
        EXPECT_FALSE(contains(read_file(file), "hostile")) << file;
      }
    }
  }
  run_row(exporting(command, "dot", "plan.dot") + " --flow a>c");
  const std::string dot = read_file(scratch_path("plan.dot"));
  EXPECT_TRUE(contains(dot, R"dot(r1 [label="$(hostile)\";\\"];)dot")) << dot;
  EXPECT_TRUE(contains(dot, "r1 -> r2 [label=\"1")) << dot;
}

/// A plan of one LSP from a to b, where b may have more entries.
std::string linux_export(int label, const std::string& more = "") {
  run_row(fmt::format("labels {} --lsps {} --method merge --plan {}", network_file(make_network("a-b")),
                      scratch_file("l.csv", "lsp,path\nx,a>b\n"), scratch_path("plan.json")));
  const std::string plan = replaced(read_file(scratch_path("plan.json")), "[16]", fmt::format("[{}]", label));
  return fmt::format("export {} --to iproute2 --out {}",
                     scratch_file("plan.json", replaced(plan, R"({"label": 16)",
                                                        fmt::format(R"({}{{"label": {})", more, label))),
                     scratch_path("last"));
}

TEST(Export, RefusesARouteThatLinuxCannotLoad) {
  expect_refusal(linux_export(1'048'575), 2, {"end at 1,048,574"});
  std::string push = "16";
  for (int labels = 1; labels < 30; ++labels) push += ",16";
  const auto unused = [&] { return R"({"label": 16, "branches": [{"to": "a", "push": [)" + push + "]}]}, "; };
  run_row(linux_export(1'048'574, unused()));
  push += ",16";
  expect_refusal(linux_export(17, unused()), 2, {"pushes 31 labels"});
}

/// Exports an LSP from a to c, with so many equal branches at a and at b.
std::string split_export(int at_a, int at_b, const std::string& target) {
  const auto split = [](const std::string& way, int count) {
    return fmt::format(
        "[{{{}, 'equal': [{}]}}]", way,
        join(std::vector(static_cast<std::size_t>(count - 1), fmt::format("{{{}}}", way)), ","));
  };
  const HandPlan plan(
      "labels", "a-b b-c",
      fmt::format("'parameters': {{'php': true}}, 'routers': {{'b': {{'labels': [{{'label': 16, 'branches': "
                  "{}}}]}}}},"
                  "'flows': [{{'name': 'f', 'source': 'a', 'receivers': ['c'], 'branches': {}}}]",
                  split("'to': 'c', 'push': []", at_b), split("'to': 'b', 'push': [16]", at_a)));
  return fmt::format("export {} --to {} --out {}", plan.with_version(2).file(), target, scratch_path(target));
}

TEST(Export, GivesLinuxAMultipathRouteForEqualBranches) {
  run_row(split_export(2, 2, "iproute2"));
  const std::string first = " nexthop encap mpls 16 via inet 172.16.0.2 dev link0";
  const std::string second = " nexthop via inet 172.16.0.6 dev link1";
  EXPECT_TRUE(read_file(scratch_path("iproute2/r0.ip")).ends_with("10.32.0.1/32" + first + first + "\n"));
  EXPECT_EQ(read_file(scratch_path("iproute2/r1.mpls")), "route add 16" + second + second + "\n");
}

TEST(Export, NamesAnEqualThatIsTooLongForItsTarget) {
  run_row(split_export(56, 56, "iproute2"));
  expect_refusal(split_export(57, 2, "iproute2"), 2, {"'equal' of flow 'f' at router 'a'", "room for 56"});
  expect_refusal(split_export(2, 57, "iproute2"), 2, {"'equal' of label 16 at router 'b'"});
  run_row(split_export(1024, 1, "ovs"));
  expect_refusal(split_export(1, 1025, "ovs"), 2, {"'equal' at router 'b'", "1,025 buckets"});
}

TEST(Export, DrawsEachShareOfAFlow) {
  run_row(exporting("labels " + network_file(make_network("a-b a-c b-d c-d")) + " --method ldp", "dot",
                    "ldp.dot") +
          " --flow a>d");
  EXPECT_TRUE(contains(read_file(scratch_path("ldp.dot")), "r2 -> r3 [label=\"(50%)\""));
}

TEST(Export, CountsTheTtlDownToTheLastLinkOfACapture) {
  run_row(exporting(
      fmt::format("labels {} --lsps {} --method merge --php", network_file(make_network("a-b b-c c-d")),
                  scratch_file("l.csv", "lsp,path\nx,a>b>c>d\n")),
      "pcap", "ttl.pcap"));
  const std::string file = read_file(scratch_path("ttl.pcap"));
  const auto octet = [&](std::size_t at) -> std::size_t { return static_cast<unsigned char>(file.at(at)); };
  std::vector<std::size_t> ttls;
  for (std::size_t at = 24; at < file.size(); at += 16 + octet(at + 11))
    ttls.push_back(octet(at + 28) == 0x88 ? octet(at + 33) : octet(at + 38));
  EXPECT_EQ(ttls, (std::vector<std::size_t>{255, 254, 253}));
}

}  // namespace
}  // namespace coppice
