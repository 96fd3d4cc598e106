// Where BIER's backups lead. backups_test.cpp holds them to the promises that all repairs make.
#include "formats/plans/packet_plan_file.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "multicast/scheme.hpp"
#include "repair/backups.hpp"

namespace coppice {
namespace {

Plan protected_bier(const Network& network, std::vector<Group> groups, const std::string& scheme,
                    Protection protect) {
  const auto problem = std::make_shared<MulticastProblem>(std::make_shared<const Routes>(network),
                                                          stored_groups(std::move(groups)));
  Plan plan = plan_multicast(problem, choose(scheme, multicast_schemes(), "scheme"));
  plan.parameters.protect = protect;
  return add_backups(std::move(plan));
}

/// Each backup of a's port to b, as its first hop and the routers whose bits it takes.
std::string backups_of_first_port(Protection protect) {
  const Plan plan = protected_bier(make_network("a-b b-c b-d d-e a-x:5 x-c a-y:5 y-d"),
                                   {{"g", router_id(0), {router_id(1)}}}, "bier:bsl=8", protect);
  const Topology& net = plan.topology();
  const BierTables& tables = *plan.tables->of(BierKind());
  const BierBackups& backups = *tables.backups(0, net.link_between(router(net, "a"), router(net, "b")));
  std::string text;
  for (std::size_t i = 0; i < backups.masks.size(); ++i) {
    text += net.name(net.head(backups.branches.items()[i].link)) + ":";
    for (const RouterId each : net.routers()) {
      if (backups.masks[i].view().test(bier_position(tables.bfr_ids[each], 8))) text += net.name(each);
    }
    text += " ";
  }
  return text;
}

TEST(BierBackups, LeadToTheNeighbourOrElseToEachNextNextHopWithItsBits) {
  EXPECT_EQ(backups_of_first_port(Protection::kLink), "x:bcdexy ");
  EXPECT_EQ(backups_of_first_port(Protection::kNode), "x:cx y:dey x:b ");
}

TEST(BierBackups, GiveTheSameFiguresWhenSaved) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 9);
    const Plan plan = protected_bier(network, arbitrary_groups(random, network.routers.size(), 4),
                                     seed % 2 == 0 ? "bier:bsl=4" : "bier", Protection::kNode);
    Source saved{"plan.json", ""};
    write_packet_plan(plan, [&](std::string_view text) { saved.text += text; });
    PlanReader reader(saved);
    const MulticastMeasurement again = measure_multicast(read_packet_plan(reader));
    EXPECT_EQ(again.protection->figures(), measure_multicast(plan).protection->figures()) << "seed " << seed;
    EXPECT_EQ(again.failures.lines(), std::vector<std::string>()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace coppice
