// Presenting label measurements. `labels` and `verify` share this.
#pragma once
#include <span>
#include <string>

#include "cli/command.hpp"
#include "dataplane/label_meter.hpp"
#include "labels/routing.hpp"
#include "support/search.hpp"

namespace coppice {

class LabelResults {
 public:
  LabelResults(std::string by, bool aols) : by_(std::move(by)), aols_(aols) {}

  /// Measures a plan. `label` is how the table names it. Returns the limits that it breaks.
  Problems add(const Plan& plan, const std::string& label, const Certificate& certificate,
               std::span<const BlockedDemand> blocked, const Progress& progress,
               const Row& more_figures = Row::record());
  /// Whether any plan so far keeps its limits.
  [[nodiscard]] bool any_fits() const;
  Result finish() &&;

 private:
  std::string by_;
  bool aols_;
  Result result_;
  Table detail_;
  std::string blocking_;
};

}  // namespace coppice
