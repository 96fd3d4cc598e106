// The whole program, as a function, so that tests can run it in their own process.
#pragma once
#include <span>
#include <string>

#include "cli/command.hpp"
#include "formats/text/json_writer.hpp"
#include "study/runner.hpp"

namespace coppice {

struct Streams {
  Sink out;
  Sink err;
  std::size_t out_columns = 0;  ///< 0 unless it is a terminal.
  std::size_t err_columns = 0;
};

/// `arguments` follow the program's name. Returns the exit status.
int run_coppice(std::span<const std::string> arguments, const Streams& streams, const Executor& execute = {});

/// Runs a command and prints nothing. Throws InputError.
Result run_command(const Job& job, const Session& session);

}  // namespace coppice
