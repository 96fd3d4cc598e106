// The files that a planning command may save: --plan, --report and --write-model.
#pragma once
#include "cli/files.hpp"
#include "cli/host.hpp"
#include "formats/plans/plan_file.hpp"
#include "jobs/options.hpp"
#include "milp/model.hpp"
#include "report/repairs.hpp"
#include "report/views.hpp"

namespace coppice {

class Outputs {
 public:
  Outputs(const Settings& flags, const Context& context);

  /// For a job to call with each plan, in the order of its rows. Valid while this lives.
  auto keeper() {
    return [this](const auto& plan) {
      if (host_ != nullptr) host_->made.emplace_back(plan);
      if (can_report()) add_view([plan] { return map_view(plan); });
    };
  }
  [[nodiscard]] bool keeps_plans() const { return host_ != nullptr || can_report(); }
  /// As `keeper`, with the solver's model.
  milp::Observer model_keeper();

  template <class PlanType>
  void save(const PlanToSave<PlanType>& chosen) {
    if (chosen.plan) plan_.write([&](const Sink& sink) { write_plan(*chosen.plan, sink); });
  }
  /// Tells a host what each of an outcome's plans is called.
  template <class Outcome, class Name>
  void name_plans(const Outcome& outcome, Name name) {
    for (const auto& plan : outcome.plans) {
      if (host_ != nullptr) host_->names.push_back(std::invoke(name, plan));
    }
  }

  /// Whether a report is wanted now, or a host may want one later.
  [[nodiscard]] bool can_report() const { return report_.wanted() || host_may_report_; }
  /// `make` is called at once, unless only a host may want it.
  void add_view(std::function<Value()> make);
  /// Follows a job that has moved one of its rows to the top.
  void put_first(std::size_t row);
  /// Follows a job of packet plans.
  template <class Outcome>
  void add_measurements(const Outcome& outcome) {
    for (std::size_t row = 0; row < views_.size(); ++row) {
      const auto& measured = outcome.plans[row].measured;
      add_measured(row, outcome.network, measured.link_load, measured.protection);
    }
  }
  /// Writes the report, and hands the result on.
  Result finish(std::string_view command, Result result, const NetworkSeen& network);

 private:
  void add_measured(std::size_t row, const NetworkSeen& network, const PerLink<double>& loads,
                    const std::optional<ProtectionMeasurement>& protection);

  OptionalOutput model_;
  OptionalOutput plan_;
  OptionalOutput report_;
  bool mps_ = false;
  Host* host_;
  bool host_may_report_;
  std::vector<std::function<Value()>> views_;
};

}  // namespace coppice
