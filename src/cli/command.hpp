// A command: its flags as data, and a function from their values to a result.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "jobs/session.hpp"
#include "study/runner.hpp"
#include "support/parameters.hpp"
#include "support/result.hpp"

namespace coppice {

struct Host;

struct Context : Session {
  /// Runs the jobs of a study, if this process's own threads are not to.
  Executor execute{};
  Host* host = nullptr;
};

struct Command {
  std::string name;
  std::string summary;
  ParameterList own_flags;
  std::vector<std::string> examples;
  std::function<Result(const Settings&, const Context&)> run;
  std::function<std::string()> more_help{};

  /// Its own, and then those that every command has.
  [[nodiscard]] ParameterList flags() const;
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
