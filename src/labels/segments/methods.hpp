// The methods whose routers hold SIDs for the whole network, whatever the LSPs.
#pragma once
#include <optional>
#include <string>

#include "labels/method.hpp"
#include "labels/segments/segment.hpp"

namespace coppice {

/// Why such a method cannot take these LSPs under this goal, in words that follow its name. None if it can.
std::optional<std::string> why_no_segments(const Topology& topology, const Lsps& lsps, const LabelGoal& goal);
/// Throws InputError with that reason, or TooLarge.
void check_segments(const Topology& topology, const Lsps& lsps, const LabelGoal& goal,
                    const LabelMethod& method);

/// `sr` with a list for each LSP in place of its route. An LSP whose list cannot be followed, since links are
/// down, takes the node SID of its egress.
LabelMethod following_lists(std::vector<SegmentList> lists);

}  // namespace coppice
