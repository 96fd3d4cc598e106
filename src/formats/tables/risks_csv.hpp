// Shared risks, as a table of risk,source,target.
#pragma once
#include <vector>

#include "formats/meaning/reading.hpp"
#include "formats/text/source.hpp"
#include "plan/protection.hpp"

namespace coppice {

/// Each row adds to its risk all the links between two routers, whichever way they go.
std::vector<Risk> read_risks(const Source& source, const Topology& topology, const Reading& reading);

/// Does that for one row. Throws InputError if the two have no link.
void add_to_risk(Risk& risk, const Topology& topology, RouterId a, RouterId b, const Where& where);

}  // namespace coppice
