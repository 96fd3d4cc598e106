// One reader for each network format, in a file of its name. docs/formats.md says what each keeps.
#pragma once
#include "formats/document.hpp"
#include "formats/network_file.hpp"

namespace coppice {

NetworkFile read_node_link(Element root, const Warn& warn);
NetworkFile read_graphml(Element root, const Warn& warn);
NetworkFile read_gml(Element root, const Warn& warn);

}  // namespace coppice
