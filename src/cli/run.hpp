// The whole program, as a function, so that tests can run it in their own process.
#pragma once
#include <span>
#include <string>

#include "formats/json_writer.hpp"

namespace coppice {

struct Streams {
  Sink out;
  Sink err;
  bool err_is_terminal = false;
};

/// `arguments` follow the program's name. Returns the exit status.
int run_coppice(std::span<const std::string> arguments, const Streams& streams);

}  // namespace coppice
