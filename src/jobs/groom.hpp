// Packs demands into lightpaths or lighttours, and checks each plan by riding it.
#pragma once
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "dataplane/optical/tour_meter.hpp"
#include "grooming/methods.hpp"
#include "jobs/inputs.hpp"
#include "jobs/options.hpp"
#include "labels/method.hpp"

namespace coppice {

enum class Architecture : std::uint8_t { kLightpaths, kLighttours };
inline constexpr std::array<std::string_view, 2> kArchitectureNames{"g", "g+"};

struct GroomRequest {
  NetworkInput network{};
  DemandsInput demands{};
  std::optional<std::size_t> random_demands{};
  std::vector<Architecture> architectures{};  ///< Empty compares both.
  std::vector<Chosen<GroomMethod>>
      methods{};       ///< Empty for the thesis's, and a quick search if both are empty.
  GroomRules rules{};  ///< But for their architecture and capacity.
  std::optional<double> capacity{};
  std::optional<std::size_t>
      ports{};  ///< For whichever of the transmitters and receivers `rules` leaves open.
  std::optional<Chosen<LabelMethod>> labels{};  ///< To plan labels over each plan's tours too.
  std::optional<LabelSpace> label_space{};
  SearchEffort search{};
  Wanted wanted{};
  std::uint64_t seed = kDefaultSeed;
};
FieldTable fields_of(GroomRequest& request);

struct MeasuredGrooming {
  std::string label{};  ///< The method, with the parameters that were given.
  GroomPlan plan{};     ///< Once another is better, it may lose its tours and demands.
  GroomMerit merit{};
  TourMeasurement measured{};
  Certificate certificate{};
};

struct GroomOutcome {
  NetworkSeen network{};  ///< As it was given.
  std::optional<Detail> by{};
  std::vector<MeasuredGrooming> plans{};
  std::vector<std::string> failures{};
  bool could_search = false;  ///< No method was named.
  PlanToSave<GroomPlan> to_save{};
  std::size_t moved_first = 0;  ///< The saved plan's row is first. This is where it was made.
};

/// The row that the conclusion names, --plan saves and --by shows. Of the plans that passed their check, it
/// has the most merit, and then the fewest transmitters.
std::optional<std::size_t> recommended(const GroomOutcome& outcome);

GroomOutcome compare_grooming(const GroomRequest& request, const Session& session,
                              const PlanVisitor<GroomPlan>& keep = {}, const milp::Observer& on_model = {});

/// Measures a plan, and adds it and its failures to the outcome.
void add_measured(GroomOutcome& outcome, GroomPlan plan, const std::string& label,
                  const Certificate& certificate);

}  // namespace coppice
