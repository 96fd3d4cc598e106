// A command: its flags as data, and a function from their values to a result.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "study/runner.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/parameters.hpp"
#include "support/result.hpp"

namespace coppice {

/// How a running command reaches its user.
struct Session {
  Warn warn = [](const std::string&) {};
  /// Starts a progress bar with this name.
  std::function<Progress(const std::string&)> progress = [](const std::string&) { return Progress(); };
  /// Called once flags and inputs have been checked, and before any work.
  std::function<void()> inputs_ready = [] {};
  /// Runs the jobs of a study, if this process's own threads are not to.
  Executor execute{};
};

struct Command {
  std::string name;
  std::string summary;
  ParameterList flags;
  std::vector<std::string> examples;
  std::function<Result(const Settings&, const Session&)> run;
  std::function<std::string()> more_help{};
};

const std::vector<Command>& commands();

Command network_command();
Command multicast_command();
Command labels_command();
Command lighttree_command();
Command groom_command();
Command signal_command();
Command study_command();
Command verify_command();
Command trace_command();
Command export_command();
Command model_command();

}  // namespace coppice
