// The files that a planning command may save: --plan, --report and --write-model.
#pragma once
#include "cli/files.hpp"
#include "formats/plans/plan_file.hpp"
#include "jobs/options.hpp"
#include "milp/model.hpp"
#include "report/repairs.hpp"
#include "report/views.hpp"

namespace coppice {

class Outputs {
 public:
  explicit Outputs(const Settings& flags);

  /// For a job to call with each plan, in the order of its rows. Valid while this lives.
  auto keeper() {
    return [this](const auto& plan) { add_to_report(plan); };
  }
  /// Likewise, with the solver's model.
  milp::Observer model_keeper();

  template <class PlanType>
  void save(const PlanToSave<PlanType>& chosen) {
    if (chosen.plan) plan_.write([&](const Sink& sink) { write_plan(*chosen.plan, sink); });
  }

  /// Follows a job that has moved one of its rows to the top.
  void put_first(std::size_t row);
  template <class... Shown>
  void add_to_report(const Shown&... shown) {
    if (report_.wanted()) views_.push_back(map_view(shown...));
  }
  /// Follows a job whose plans may be protected.
  template <class Outcome>
  void add_protection(const Outcome& outcome) {
    for (std::size_t row = 0; row < views_.size(); ++row) {
      if (const auto& measured = outcome.plans[row].measured.protection)
        add_trials(views_[row], *outcome.network.topology, *measured);
    }
  }
  /// Writes the report, and hands the result on.
  Result finish(std::string_view command, Result result, const NetworkSeen& network);

 private:
  OptionalOutput model_;
  OptionalOutput plan_;
  OptionalOutput report_;
  bool mps_ = false;
  std::vector<Value> views_;
};

}  // namespace coppice
