#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dataplane/optical/light_meter.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "lighttree/planner.hpp"

namespace coppice {
namespace {

using Mask = unsigned;  ///< Of fibres, or of routers, or of groups.

/// Tries every way to feed each fibre: from one of its router's inputs, or from one of two transmitters.
class Enumeration {
 public:
  Enumeration(const Topology& topology, const std::vector<Group>& groups, std::size_t slots)
      : topology_(topology),
        links_(topology.links().begin(), topology.links().end()),
        groups_(groups),
        feeder_(links_.size()),
        room_(links_.size(), slots) {
    feed(0);
    for (const auto& choices : layouts_) pack(choices, 0, 0);
  }

  [[nodiscard]] std::size_t fewest_wavelengths() const {
    std::set<Mask> carried{0};
    std::size_t wavelengths = 0;
    for (; !carried.contains((1U << groups_.size()) - 1) && wavelengths <= groups_.size(); ++wavelengths) {
      for (const Mask before : std::set(carried)) {
        for (const Mask more : sharing_) carried.insert(before | more);
      }
    }
    return wavelengths;
  }

 private:
  /// For each group, the sets of fibres that could carry it.
  using Choices = std::vector<std::vector<Mask>>;

  [[nodiscard]] std::size_t transmitter(std::size_t fibre, std::size_t which) const {
    return links_.size() + 2 * index(topology_.tail(links_[fibre])) + which;
  }

  void feed(std::size_t fibre) {
    if (fibre == links_.size()) return list_choices();
    std::vector<std::size_t> feeders{transmitter(fibre, 0), transmitter(fibre, 1)};
    for (std::size_t input = 0; input < links_.size(); ++input) {
      if (topology_.head(links_[input]) == topology_.tail(links_[fibre])) feeders.push_back(input);
    }
    for (const std::size_t feeder : feeders) {
      feeder_[fibre] = feeder;
      if (std::ranges::count(std::span(feeder_).first(fibre), feeder) < 2) feed(fibre + 1);
    }
  }

  void list_choices() {
    for (std::size_t at = 0; at < links_.size(); ++at) {
      std::size_t above = at;
      for (std::size_t step = 0; step < links_.size() && above < links_.size(); ++step)
        above = feeder_[above];
      if (above < links_.size()) return;  // A ring.
    }
    Choices choices(groups_.size());
    for (Mask fibres = 1; fibres < 1U << links_.size(); ++fibres) {
      Mask heard = 0;
      std::optional<std::size_t> top;
      bool one_visit = true;
      for (std::size_t at = 0; at < links_.size(); ++at) {
        if ((fibres >> at & 1) == 0) continue;
        heard |= 1U << index(topology_.head(links_[at]));
        if ((fibres >> feeder_[at] & 1) != 0) continue;
        one_visit = one_visit && (!top || feeder_[*top] == feeder_[at]);
        top = at;
      }
      for (std::size_t i = 0; i < groups_.size() && one_visit; ++i) {
        if (groups_[i].source == topology_.tail(links_[top.value()]) &&
            std::ranges::all_of(groups_[i].receivers,
                                [&](RouterId to) { return (heard >> index(to) & 1) != 0; }) &&
            std::ranges::none_of(choices[i], [&](Mask fewer) { return (fewer & ~fibres) == 0; }))
          choices[i].push_back(fibres);
      }
    }
    layouts_.insert(choices);
  }

  void pack(const Choices& choices, std::size_t group, Mask packed) {
    sharing_.insert(packed);
    if (group == groups_.size()) return;
    pack(choices, group + 1, packed);
    const std::vector<std::size_t> before = room_;
    const std::size_t slots = slots_needed(groups_[group].rate);
    for (const Mask fibres : choices[group]) {
      bool fits = true;
      for (std::size_t at = 0; at < links_.size() && fits; ++at) {
        if ((fibres >> at & 1) == 0) continue;
        fits = room_[at] >= slots;
        if (fits) room_[at] -= slots;
      }
      if (fits) pack(choices, group + 1, packed | 1U << group);
      room_ = before;
    }
  }

  const Topology& topology_;
  std::vector<LinkId> links_;
  const std::vector<Group>& groups_;
  std::vector<std::size_t> feeder_;
  std::vector<std::size_t> room_;
  std::set<Choices> layouts_;
  std::set<Mask> sharing_;  ///< The sets of groups that fit on one wavelength.
};

TEST(ExactGrooming, EqualsEnumeration) {
  int improved = 0;
  int several = 0;
  for (const char* links :
       {"a-b b-c a-c", "a-b a-c a-d", "a-b b-c c-d", "a>b b>c c>d d>a a>c", "a-b a-b b-c", "a>b b>c c>a"}) {
    const auto routes = std::make_shared<const Routes>(make_network(links));
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      SCOPED_TRACE(fmt::format("{}, seed {}", links, seed));
      Random random(seed);
      std::vector<Group> groups = arbitrary_groups(random, routes->topology().router_count(), 5);
      for (Group& group : groups) group.rate = static_cast<double>(1 + random.below(2));
      const auto planned = [&](const char* method, Certificate& certificate) {
        LightPlan plan{.routes = routes, .optics = {.node = {NodeType::k2Stcg}}, .slots = 2 + seed % 3};
        certificate = plan_light_trees(plan, stored_groups(groups),
                                       *choose(method, light_methods(), "method").entry, {});
        const LightMeasurement measured = measure_light(plan);
        EXPECT_EQ(measured.failures.lines(), std::vector<std::string>());
        EXPECT_EQ(plan.flow_count(), groups.size());
        EXPECT_TRUE(plan.blocked.empty());
        return static_cast<std::size_t>(measured.figures["wavelengths"].integer());
      };
      const std::size_t fewest = Enumeration(routes->topology(), groups, 2 + seed % 3).fewest_wavelengths();
      Certificate certificate;
      improved += planned("thesis", certificate) > fewest ? 1 : 0;
      several += fewest > 1 ? 1 : 0;
      EXPECT_EQ(planned("exact-grooming", certificate), fewest);
      EXPECT_EQ(certificate.bound, static_cast<double>(fewest));
    }
  }
  EXPECT_GT(improved, 10);
  EXPECT_GT(several, 10);
}

TEST(ExactGrooming, LightsOneTreeWhereTheOrderOfRequestsCostsAWavelength) {
  const std::string command =
      fmt::format("lighttree {} --groups {} --capacity 2", network_file(make_network("a-b b-c")),
                  scratch_file("groups.csv", "group,source,receiver\nnear,a,b\nfar,a,c\n"));
  const auto rows = run_rows(command + " --method thesis --method exact-grooming");
  EXPECT_EQ(figures(rows[0], "node wavelengths trees"), "2stcg 2 2");
  EXPECT_EQ(figures(rows[1], "node wavelengths trees bound"), "2stcg 1 1 1");
  EXPECT_TRUE(rows[1]["optimal"].truth());

  const Row hurried = run_row(command + " --method exact-grooming --time-limit 0");
  EXPECT_EQ(figures(hurried, "wavelengths bound"), "2 1");
  EXPECT_TRUE(hurried["stopped_early"].truth() && !hurried["optimal"].truth());

  expect_refusal(command + " --method exact-grooming --node 2stc", 2, {"2stcg"});
  expect_refusal(command + " --method exact-grooming --wavelengths 1", 2, {"--wavelengths"});
}

TEST(ExactGrooming, PlansOnOddNetworksVerifyWithoutAWarning) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 5);
    if (network.links.size() > 4) continue;
    std::string groups = "group,source,receiver\n";
    for (const Group& group : arbitrary_groups(random, network.routers.size(), 4)) {
      for (const RouterId receiver : group.receivers)
        groups += fmt::format("{},{},{}\n", group.name, network.routers[index(group.source)].name,
                              network.routers[index(receiver)].name);
    }
    const std::string command = fmt::format("lighttree {} --groups {} --capacity 2 --node 2stcg",
                                            network_file(network), scratch_file("groups.csv", groups));
    const Row made = run_row(command + " --method exact-grooming --plan " + scratch_path("plan.json"));
    const std::string keys = "wavelengths trees receivers unreachable blocked worst_loss_db";
    EXPECT_EQ(figures(run_row("verify " + scratch_path("plan.json")), keys), figures(made, keys));
    EXPECT_EQ(run("verify " + scratch_path("plan.json")).err, "");
    EXPECT_EQ(figures(run_row(command), "receivers unreachable blocked"),
              figures(made, "receivers unreachable blocked"));
    EXPECT_TRUE(made["optimal"].truth());
  }
}

}  // namespace
}  // namespace coppice
