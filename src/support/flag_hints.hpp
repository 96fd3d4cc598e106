// What to offer in place of a flag that a job lacks.
#pragma once
#include <string>
#include <string_view>

#include "support/parameters.hpp"

namespace coppice {

// Names are without dashes. Each gives the name of one of `flags`, or nothing.

/// The flag that does what `name` does in another job, or in other tools.
std::string equivalent_flag(std::string_view name, const ParameterList& flags);
/// That, or else one that is spelt much like it.
std::string likely_flag(std::string_view name, const ParameterList& flags);

}  // namespace coppice
