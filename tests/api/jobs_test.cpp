#include <cmath>
#include <coppice/jobs.hpp>
#include <sstream>

#include "harness/program.hpp"

namespace {

using namespace coppice::api;
using coppice::scratch_file;
using coppice::scratch_path;

std::string rows_of(const Measurement& measured) {
  std::string text;
  for (const Figures& row : measured.rows) text += row.json() + "\n";
  return text;
}

std::string command(const std::string& line) {
  std::vector<std::string> words;
  std::istringstream stream(line);
  for (std::string word; stream >> word;) words.push_back(word);
  return rows_of(run(words));
}

std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was refused";
}

//  a - b - c, and one way from a to c
const NetworkData kTriangle{
    .links = {{"a", "b", 1, 100}, {"b", "c", 2, 50}, {"a", "c", 5, 10, {}, {}, true}}};

TEST(ApiJobs, BuildsANetworkInMemory) {
  const Network network = make_network(kTriangle);
  EXPECT_EQ(network.shortest_path(0, 2), (std::vector<Router>{0, 1, 2}));
  EXPECT_EQ(network.neighbours(2), std::vector<Router>{1});
  EXPECT_EQ(make_network(kTriangle, {.metric = "km"}).shortest_path(0, 2), (std::vector<Router>{0, 2}));
  const Network with_edge = make_network({.nodes = {{"b", true}}, .links = kTriangle.links});
  EXPECT_EQ(with_edge.shortest_path(with_edge.find("a"), with_edge.find("c")), (std::vector<Router>{1, 2}));
  EXPECT_EQ(refusal([] {
              make_network({.links = {{"a", "b", -1}}});
            }),
            "the link from 'a' to 'b' has a metric of -1");
  EXPECT_THROW(make_network({.nodes = {{"a"}, {"a"}}}), Error);
  EXPECT_THROW(make_network({}), Error);
}

TEST(ApiJobs, EachCallGivesTheRowOfItsCommand) {
  const Network network = Network::load("nsfnet");
  const std::vector<Demand> demands = random_demands(network, 30, 5);
  const std::vector<Group> groups = random_groups(network, 6, 5);
  EXPECT_EQ(
      rows_of(plan_labels(network, demands, "best",
                          {.routing = Routing::kPira,
                           .capacity = 20,
                           .label_space = LabelSpace::kInterface,
                           .php = true,
                           .max_depth = 3,
                           .objective = Objective::kMax,
                           .label_bits = 6,
                           .search = {.effort = 0.1, .seed = 5},
                           .max_tunnel = 2})
                  .measure()),
      command("labels nsfnet --random-demands 30 --seed 5 --method best --routing pira --capacity 20 --php "
              "--label-space interface --max-depth 3 --objective max --label-bits 6 --effort 0.1 "
              "--max-tunnel 2"));
  EXPECT_EQ(
      rows_of(plan_labels(network, demands, "merge", {.routing = Routing::kMira, .capacity = 20}).measure()),
      command("labels nsfnet --random-demands 30 --seed 5 --method merge --routing mira --capacity 20"));
  EXPECT_EQ(rows_of(plan_labels(
                        network, demands, "sr",
                        {.routing = Routing::kBalance, .capacity = 30, .search = {.effort = 0.1, .seed = 5}})
                        .measure()),
            command("labels nsfnet --random-demands 30 --seed 5 --method sr --routing balance --capacity 30 "
                    "--effort 0.1"));
  EXPECT_EQ(rows_of(plan_labels(network, full_mesh(network), "merge").measure()),
            command("labels nsfnet --method merge"));
  EXPECT_EQ(
      rows_of(plan_light_trees(network, groups, "thesis",
                               {.node = OpticalNode::kNsTac,
                                .node_ports = 4,
                                .loss_case = LossCase::kWorst,
                                .budget_db = 40,
                                .fibre_loss = 0.2,
                                .span_km = 80,
                                .wavelengths = 3})
                  .measure()),
      command("lighttree nsfnet --random-groups 6 --seed 5 --node ns-tac --node-ports 4 --loss-case worst "
              "--budget-db 40 --fibre-loss 0.2 --span-km 80 --wavelengths 3"));
  EXPECT_EQ(rows_of(plan_grooming(network, demands, "s2s",
                                  {.architecture = Architecture::kLightpaths,
                                   .wavelengths = 2,
                                   .capacity = 24,
                                   .transmitters = 3,
                                   .receivers = 2,
                                   .conversion = true,
                                   .max_hops = 3})
                        .measure()),
            command("groom nsfnet --random-demands 30 --seed 5 --architecture g --method s2s --wavelengths 2 "
                    "--capacity 24 "
                    "--transmitters 3 --receivers 2 --conversion --max-hops 3"));
  EXPECT_EQ(
      rows_of(simulate_signalling(network, groups,
                                  {.triggers = {Trigger::kTopology, Trigger::kRequest, Trigger::kSource},
                                   .rp = network.find("Houston"),
                                   .labels = 2,
                                   .packets = 9,
                                   .linger_ms = 7,
                                   .processing_ms = 1})),
      command("signal nsfnet --random-groups 6 --seed 5 --trigger topology --trigger request --trigger "
              "source --rp Houston "
              "--labels 2 --packets 9 --linger-ms 7 --processing-ms 1"));
  EXPECT_EQ(rows_of(simulate_sessions(network, {.count = 40, .group_size = 2, .arrival_rate = 30, .seed = 5},
                                      {.dense = true, .idle_ms = 200})),
            command("signal nsfnet --sessions 40 --group-size 2 --arrival-rate 30 --seed 5 --mode dense "
                    "--idle-ms 200"));
}

TEST(ApiJobs, PlansOfEveryKindAreSavedLoadedAndVerified) {
  const Network network = make_network(kTriangle);
  const std::vector<Demand> demands =
      load_demands(network, scratch_file("d.csv", "source,target,rate\na,c,3\n"));
  const std::vector<Group> groups{{"g", 0, {1, 2}}};
  const std::string path = scratch_path("any.json");
  for (const Plan& plan :
       {plan_multicast(network, groups, "rbs"), plan_light_trees(network, groups, "thesis"),
        plan_labels(network, std::vector<Lsp>{{"t", {{0, 1}, {0, 1, 2}}, 3}}, "merge"),
        plan_grooming(network, demands, "s2s")}) {
    plan.save(path);
    EXPECT_EQ(rows_of(verify(plan)), command("verify " + path));
    EXPECT_EQ(rows_of(load_plan(path).measure()), command("verify " + path));
    EXPECT_EQ(rows_of(verify(load_plan(path), {.by = Detail::kLink})), command("verify --by link " + path));
    EXPECT_TRUE(plan.measure().failures.empty());
  }
  const Plan too_deep = plan_labels(network, demands, "strip", {.max_depth = 1});
  EXPECT_EQ(verify(too_deep).failures,
            std::vector<std::string>{"a stack is 2 labels deep, over the limit of 1"});
}

TEST(ApiJobs, PlansLabelsOverAGroomingPlan) {
  const Network network = Network::load("six-node");
  const Plan groomed = plan_grooming(network, random_demands(network, 60), "s2s", {.wavelengths = 2});
  const std::string path = scratch_path("groomed.json");
  groomed.save(path);
  const Plan labelled = plan_virtual_labels(groomed, "merge", {.label_space = LabelSpace::kInterface});
  EXPECT_EQ(rows_of(labelled.measure()),
            command("labels " + path + " --virtual --method merge --label-space interface"));
  EXPECT_THROW(plan_virtual_labels(labelled, "merge"), Error);
  EXPECT_THROW(plan_virtual_labels(groomed, "merge", {.routing = Routing::kPira}), Error);
}

TEST(ApiJobs, DrawsLspsReroutesThemAndTakesAPayloadMix) {
  const Network network = Network::load("nsfnet");
  const std::string drawn = "labels nsfnet --method merge --random-lsps 40";
  EXPECT_EQ(rows_of(plan_random_labels(network, {.count = 40, .group_size = 3, .endpoints = 8}, "merge",
                                       {.paths = 4, .search = {.seed = 5}})
                        .measure()),
            command(drawn + " --group-size 3 --endpoints 8 --paths 4 --seed 5"));
  const Plan plan =
      plan_random_labels(network, {40}, "merge", {.into_trees = true, .payload_mix = "10:3,50:1"});
  EXPECT_EQ(rows_of(plan.measure()), command(drawn + " --into-trees --payload-mix 10:3,50:1"));
  EXPECT_EQ(plan.measure().rows[0].number("mean_payload_bytes"), 20);
  EXPECT_EQ(verify(plan, {.payload_mix = "64"}).rows[0].number("mean_payload_bytes"), 64);
  EXPECT_THROW(verify(plan, {.payload_mix = "64,128"}), Error);
  EXPECT_THROW(plan_random_labels(network, {40}, "merge", {.payload_mix = ""}), Error);
  EXPECT_THROW(plan_random_labels(network, {}, "merge"), Error);
  EXPECT_THROW(plan_random_labels(network, {40, 14}, "merge"), Error);
  EXPECT_THROW(plan_random_labels(network, {40, 3}, "merge", {.into_trees = true}), Error);
}

TEST(ApiJobs, RefusesWhatTheCommandWould) {
  const Network network = make_network(kTriangle);
  const std::vector<Demand> demands{{0, 2, 3}};
  const auto lsp = [&](const std::vector<std::vector<Router>>& paths) {
    return refusal([&] { plan_labels(network, std::vector<Lsp>{{"x", paths}}, "merge"); });
  };
  EXPECT_EQ(refusal([&] { plan_labels(network, demands, "best", {.max_depth = 0}); }),
            "--max-depth takes a whole number from 1 to 100, not '0'");
  EXPECT_THROW(plan_grooming(network, demands, "s2s", {.capacity = NAN}), Error);
  EXPECT_THROW(plan_grooming(network, {{0, 7}}, "s2s"), Error);
  EXPECT_THROW(plan_grooming(network, {}, "s2s"), Error);
  EXPECT_THROW(plan_labels(network, demands, "merge", {.routing = Routing::kExact, .capacity = 1}), Error);
  EXPECT_THROW(simulate_sessions(network, {}), Error);
  EXPECT_THROW(simulate_sessions(network, {.count = 5}, {.packets = 3}), Error);
  EXPECT_EQ(lsp({{2, 0}}), "there is no link from 'c' to 'a'");
  EXPECT_TRUE(coppice::contains(lsp({{0, 2}, {0, 1, 2}}), "do not form a tree"));
  EXPECT_EQ(lsp({}), "LSP 'x' has no path");
}

}  // namespace
