// Builds each kind of optical node's trees, and follows the light through them.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "dataplane/optical/light_meter.hpp"
#include "jobs/inputs.hpp"
#include "jobs/options.hpp"
#include "lighttree/planner.hpp"

namespace coppice {

struct LightRequest {
  NetworkInput network{};
  GroupsInput groups{};
  std::vector<NodeType> nodes{};               ///< Empty compares all that the methods suit.
  std::vector<Chosen<LightMethod>> methods{};  ///< Empty for the thesis's.
  Optics optics{};                             ///< But for the type of its node.
  std::optional<std::size_t> wavelengths{};
  std::size_t slots = LightPlan().slots;
  SearchEffort search{};
  Wanted wanted{};
  std::uint64_t seed = kDefaultSeed;
};
FieldTable fields_of(LightRequest& request);

struct MeasuredLight {
  Row parameters{};  ///< To show.
  Optics optics{};
  std::size_t flow_count = 0;
  std::vector<std::string> blocking_reasons{};  ///< One for each blocked request.
  LightMeasurement measured{};
  Certificate certificate{};
  bool bounds_wavelengths = false;  ///< Otherwise the certificate is for the worst loss.
};

struct LightOutcome {
  NetworkSeen network{};                   ///< As it was given.
  std::shared_ptr<const Routes> fibres{};  ///< As the light sees it.
  std::optional<Detail> by{};
  std::vector<MeasuredLight> plans{};
  std::vector<std::string> failures{};
  bool could_search = false;  ///< No node or method was named.
  PlanToSave<LightPlan> to_save{};
};

/// The row that the conclusion names and --plan saves. Of the plans that passed their check and light some
/// receiver, it blocks the fewest flows, and then loses the least.
std::optional<std::size_t> recommended(const LightOutcome& outcome);

LightOutcome compare_light_trees(const LightRequest& request, const Session& session,
                                 const PlanVisitor<LightPlan>& keep = {});

/// Measures a plan, and adds it and its failures to the outcome.
void add_measured(LightOutcome& outcome, const LightPlan& plan, const Certificate& certificate);

}  // namespace coppice
