// From a command line to a command's settings. This is the only code that sees CLI11.
#pragma once
#include <span>
#include <string>

#include "cli/command.hpp"

namespace coppice {

/// `arguments` follow the command's name. Throws InputError, with the nearest flag for one that is unknown.
Settings parse_arguments(const Command& command, std::span<const std::string> arguments);

}  // namespace coppice
