// Fast reroute for any plan of labels. Each branch gets a backup that rejoins the working path at a merge
// point: the target of the node SID that it pushes, or else the next router. Working paths do not change.
#pragma once
#include "plan/plan.hpp"

namespace coppice {

/// Protects every entry and BIER port, and every branch of a packet with no header, as `parameters.protect`
/// and `risks` ask. The plan must have the platform label space and no backups yet. Without `protect` it is
/// unchanged.
Plan add_backups(Plan plan);

}  // namespace coppice
