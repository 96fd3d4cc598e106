// The methods whose routers hold SIDs for the whole network, whatever the LSPs.
#pragma once
#include <optional>
#include <string>

#include "labels/method.hpp"

namespace coppice {

/// Why such a method cannot take these LSPs under this goal, in words that follow its name. None if it can.
std::optional<std::string> why_no_segments(const Topology& topology, const Lsps& lsps, const LabelGoal& goal);

}  // namespace coppice
