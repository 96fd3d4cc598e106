// Plans with each multicast scheme, and measures each plan by forwarding.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "jobs/failures.hpp"
#include "jobs/inputs.hpp"
#include "jobs/options.hpp"
#include "jobs/protection/protection.hpp"
#include "multicast/scheme.hpp"

namespace coppice {

struct MulticastRequest {
  NetworkInput network{};
  GroupsInput groups{};
  std::vector<Chosen<Scheme>> schemes{};  ///< Empty compares the quick ones.
  std::size_t payload_bytes = kDefaultPayloadBytes;
  RouterLimits limits{};
  std::vector<std::string> allowed{};
  std::optional<std::size_t> churn{};  ///< Joins and leaves to cost.
  FailureRequest failures{};
  SearchEffort search{};
  Wanted wanted{};
  std::uint64_t seed = kDefaultSeed;
  DemandsInput background{};
  std::optional<double> capacity{};
  MulticastObjective objective = MulticastObjective::kCost;
  ProtectionRequest protection{};
};
FieldTable fields_of(MulticastRequest& request);

/// Means over the joins and leaves.
struct ChurnCost {
  double entries = 0;
  double ingress = 0;
};

struct MeasuredScheme {
  std::string label{};  ///< The scheme, with the parameters that were given.
  PlanParameters parameters{};
  std::size_t flow_count = 0;
  MulticastMeasurement measured{};
  Certificate certificate{};
  std::string bounded_figure{};
  std::optional<ChurnCost> churn{};
  FailureCosts failures{};
};

struct MulticastOutcome {
  NetworkSeen network{};
  std::optional<Detail> by{};
  std::vector<MeasuredScheme> plans{};
  std::vector<std::string> failures{};
  PlanToSave<Plan> to_save{};
  MulticastObjective objective = MulticastObjective::kCost;
  bool by_coverage = false;  ///< Protection was asked for.
};

/// It passed its check, keeps the limits, reaches someone and has no storm.
bool is_deployable(const MeasuredScheme& plan);
/// By wire cost, and then by entries in the busiest router.
bool is_cheaper(const MeasuredScheme& a, const MeasuredScheme& b);
/// False unless protection was asked for.
bool covers_less(const MulticastOutcome& outcome, const MeasuredScheme& a, const MeasuredScheme& b);
/// The row that the conclusion names and --plan saves: the cheapest that is deployable or, if utilisation is
/// the objective, the cheapest of those with the least. Coverage comes before both.
std::optional<std::size_t> recommended(const MulticastOutcome& outcome);

MulticastOutcome compare_multicast(const MulticastRequest& request, const Session& session,
                                   const PlanVisitor<Plan>& keep = {});

/// One warning for all the plans that load a link beyond its capacity. That fails none, unless it is a limit.
void warn_of_overloads(const MulticastOutcome& outcome, const Session& session);

/// Only plans, with the request's first scheme, on a network and groups that are already open.
SchemePlan plan_scheme(const MulticastRequest& request, std::shared_ptr<const Routes> routes, Groups groups,
                       const Session& session);
MeasuredScheme measure_scheme(const Plan& plan, std::string label, std::optional<Detail> by,
                              const Progress& progress, const PlannerNotes& notes = {});

/// A scheme whose labels the caller writes. `fill` gives what each group's source sends, an entry for each.
Scheme label_scheme(std::string name, std::function<LabelTable(const MulticastProblem&, LabelTables&)> fill);

}  // namespace coppice
