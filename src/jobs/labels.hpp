// Routes demands if need be, spells the LSPs with each method, and measures each plan by forwarding.
#pragma once
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "dataplane/label_meter.hpp"
#include "dataplane/label_spread.hpp"
#include "jobs/failures.hpp"
#include "jobs/inputs.hpp"
#include "jobs/options.hpp"
#include "jobs/protection/protection.hpp"
#include "jobs/saved_plan.hpp"
#include "labels/method.hpp"
#include "labels/routing/routing.hpp"

namespace coppice {

enum class LabelRouting : std::uint8_t { kCspf, kPira, kExact, kMira, kBalance };

struct LabelsRequest {
  static constexpr std::size_t kDefaultDepth = 2;

  NetworkInput network{};
  // At most one of these; with none, a full mesh.
  Input<SavedPlan> groomed{};  ///< Its tours replace the network.
  Input<Lsps> lsps{};
  DemandsInput demands{};
  bool full_mesh = false;
  std::optional<std::size_t> random_lsps{};
  std::optional<std::size_t> random_demands{};
  bool per_pair = false;

  std::optional<std::size_t> group_size{};
  std::optional<std::size_t> endpoints{};
  LabelRouting routing = LabelRouting::kCspf;
  std::optional<std::size_t> paths{};
  std::optional<double> capacity{};
  bool into_trees = false;
  std::vector<Chosen<LabelMethod>> methods{};  ///< Empty compares the quick ones.
  std::optional<LabelSpace> label_space{};
  bool php = false;
  std::optional<std::size_t> max_depth{};
  std::optional<std::size_t> max_tunnel{};
  std::optional<LabelObjective> objective{};
  bool thesis_count = false;
  std::optional<std::size_t> wavelengths{};
  std::optional<std::size_t> label_bits{};
  bool aols = false;
  std::optional<PayloadMix> payload_mix{};
  FailureRequest failures{};
  ProtectionRequest protection{};
  SearchEffort search{};
  Wanted wanted{};
  std::uint64_t seed = kDefaultSeed;
};
FieldTable fields_of(LabelsRequest& request);

/// The methods that --routing exact has a model for, in the order of JointModel.
inline constexpr std::array<std::string_view, 4> kJointMethods{"none", "aggregate", "merge", "amt"};
inline bool is_joint(const LabelsRequest& request) { return request.routing == LabelRouting::kExact; }
LabelSpace label_space_of(const LabelsRequest& request);
/// Those that are compared when none is named.
std::vector<Chosen<LabelMethod>> usual_label_methods(const LabelsRequest& request);
/// Throws InputError for settings that do not go together.
void check_labels_request(const LabelsRequest& request);
void add_fields(FieldTable& table, std::optional<PayloadMix>& mix);

struct MeasuredMethod {
  std::string label{};  ///< The method, with the parameters that were given.
  PlanParameters parameters{};
  LabelSpace space = LabelSpace::kPlatform;
  std::size_t lsp_count = 0;
  LabelMeasurement measured{};
  Certificate certificate{};
  FailureCosts failures{};
  LabelSpread spread{};  ///< Only for --by router and --by link.
};

struct LabelsOutcome {
  NetworkSeen network{};
  std::optional<Detail> by{};
  std::vector<MeasuredMethod> plans{};  ///< None if no routing meets the limits.
  std::vector<std::string> failures{};
  std::vector<BlockedDemand> blocked{};
  bool aols = false;
  bool could_search = false;  ///< Only the quick methods were tried, and not by the user's choice.
  bool by_busiest = false;    ///< Plans are ranked by their busiest router, and not by their total.
  PlanToSave<Plan> to_save{};
  PayloadMix payload_mix = PayloadMix();
  std::optional<double> utilisation_bound{};  ///< Only of balanced routing.
};

/// The rows that the conclusion names: at each depth of stack, the plan with the fewest labels that passed
/// its check and fits, if it has fewer than any with a shallower stack. Before labels come the least traffic
/// blocked, the best coverage, and under balanced routing the least utilisation. --plan saves the last.
std::vector<std::size_t> recommended(const LabelsOutcome& outcome);

LabelsOutcome compare_labels(const LabelsRequest& request, const Session& session,
                             const PlanVisitor<Plan>& keep = {}, const milp::Observer& on_model = {});

/// Measures a plan, and adds it and its failures to the outcome.
MeasuredMethod& add_measured(LabelsOutcome& outcome, const Plan& plan, const std::string& label,
                             const Progress& progress);

}  // namespace coppice
