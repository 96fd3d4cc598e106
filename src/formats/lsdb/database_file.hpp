// A network from a router's IS-IS or OSPF database, just as it was pasted. docs/databases.md has the rules.
#pragma once
#include "formats/networks/network_file.hpp"

namespace coppice {

bool is_link_state_database(const Source& source);
NetworkFile read_link_state_database(const Source& source, const Reading& reading);

}  // namespace coppice
