// How a running job reaches whoever asked for it. Any of these may throw, which cancels the job.
#pragma once
#include <functional>
#include <string>

#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/search.hpp"

namespace coppice {

struct Session {
  Warn warn = [](const std::string&) {};
  /// Starts a stage of the work with this name. What it returns is told the share of the whole job that is
  /// done. A step that is repeated may tell it less than before, which is to be ignored.
  std::function<Progress(const std::string&)> progress = [](const std::string&) { return Progress(); };
  /// Called once the request and its inputs have been checked, and before any work.
  std::function<void()> inputs_ready = [] {};
  /// Sees the deadline of a search that may use the solver. That reports no progress, so it is stopped by
  /// bringing the deadline forward.
  std::function<void(const Deadline&)> watch = [](const Deadline&) {};
};

}  // namespace coppice
