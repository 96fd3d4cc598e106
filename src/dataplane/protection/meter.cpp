#include "dataplane/protection/meter.hpp"

#include <cmath>
#include <memory>
#include <utility>

#include "dataplane/capacity/utilisation.hpp"
#include "dataplane/protection/trial.hpp"
#include "demand/rates.hpp"

namespace coppice {
namespace {

constexpr double kSurveyPart = 0.25;
constexpr std::size_t kMostLoadChanges = 16'000'000;

void weigh_loads(const Plan& plan, const PerLink<double>& capacities, const TrialRunner& runner,
                 FailureTrial& trial) {
  const Topology& topology = plan.topology();
  for (const LinkId link : topology.links()) {
    if (trial.fullest == kNoLink || clearly_less(trial.peak_link_load, runner.load()[link]))
      trial.fullest = link;
    trial.peak_link_load = std::max(trial.peak_link_load, runner.load()[link]);
  }
  if (capacities.empty()) return;
  PerLink<double> background;
  if (plan.parameters.background)
    background =
        spread_background(Routes(topology.network(), runner.down()), *plan.parameters.background).load;
  if (const auto used = measure_utilisation(topology, capacities, runner.load(), background)) {
    trial.max_utilisation = used->max;
    trial.fullest = used->fullest;
  }
}

std::vector<LoadChange> load_changes(const Topology& topology, const PerLink<double>& before,
                                     const PerLink<double>& after) {
  std::vector<LoadChange> changes;
  for (const LinkId link : topology.links()) {
    if (clearly_less(before[link], after[link]) || clearly_less(after[link], before[link]))
      changes.push_back({link, after[link], after[link] - before[link]});
  }
  return changes;
}

double severity(const FailureTrial& trial) { return trial.max_utilisation.value_or(trial.peak_link_load); }

}  // namespace

ProtectionMeasurement try_failures(const Plan& plan, Protection protect, const Progress& progress,
                                   bool short_cuts) {
  const Topology& topology = plan.topology();
  const Survey survey = survey_flows(plan, part_of(progress, 0, kSurveyPart));
  ProtectionMeasurement whole{.protect = protect, .backup_entries = survey.idle_entries};
  for (FailureCase& failure : failure_cases(topology, protect, plan.parameters.risks))
    whole.trials.push_back({std::move(failure)});
  const PerLink<double> capacities = link_capacities(plan);
  const bool keeps_changes = whole.trials.size() * topology.link_count() <= kMostLoadChanges;

  const auto try_piece = [&](std::size_t first, std::size_t last) {
    TrialRunner runner(plan, survey, short_cuts);
    Problems failures;
    for (FailureTrial& trial : std::span(whole.trials).subspan(first, last - first)) {
      runner.run(trial, failures);
      weigh_loads(plan, capacities, runner, trial);
      if (keeps_changes) trial.changes = load_changes(topology, survey.load, runner.load());
    }
    return [&whole, failures] { whole.failures.add(failures); };
  };
  parallel_pieces(whole.trials.size(), try_piece, part_of(progress, kSurveyPart, 1));

  for (std::size_t i = 0; i < whole.trials.size(); ++i) {
    whole.exposure.add(whole.trials[i].exposure);
    if (!whole.worst || clearly_less(severity(whole.trials[*whole.worst]), severity(whole.trials[i])))
      whole.worst = i;
  }
  return whole;
}

}  // namespace coppice
