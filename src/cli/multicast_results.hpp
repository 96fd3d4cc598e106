// Presenting multicast measurements: rows, columns and the conclusion. `multicast` and `verify` share these.
#pragma once
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "multicast/scheme.hpp"

namespace coppice {

/// Builds the result of one or more measured plans.
class MulticastResults {
 public:
  explicit MulticastResults(std::string by) : by_(std::move(by)) {}

  /// `label` is how the table names the plan.
  MulticastMeasurement add(const Plan& plan, const std::string& label, const Progress& progress,
                           const PlannerNotes& planner = {}, const Row& more_figures = Row::record());
  Result finish() &&;

 private:
  std::string by_;
  Result result_;
  Table detail_;
};

}  // namespace coppice
