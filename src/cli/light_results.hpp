// Presenting light-tree measurements. `lighttree` and `verify` share this.
#pragma once
#include <string>

#include "cli/command.hpp"
#include "plan/light_tree.hpp"
#include "support/search.hpp"

namespace coppice {

class LightResults {
 public:
  explicit LightResults(std::string by) : by_(std::move(by)) {}

  void add(const LightPlan& plan, const Certificate& certificate);
  Result finish() &&;

 private:
  std::string by_;
  Result result_;
  Table detail_;
  std::vector<std::string> blocking_;
};

}  // namespace coppice
