// Presenting grooming measurements. `groom` and `verify` share this.
#pragma once
#include <string>

#include "cli/command.hpp"
#include "plan/tours.hpp"
#include "support/search.hpp"

namespace coppice {

class GroomResults {
 public:
  explicit GroomResults(std::string by) : by_(std::move(by)) {}

  /// `label` is how the table names the method.
  void add(const GroomPlan& plan, const std::string& label, const Certificate& certificate);
  Result finish() &&;

 private:
  std::string by_;
  Result result_;
  Table detail_;
  std::vector<std::string> blocking_;  ///< For each row.
};

}  // namespace coppice
