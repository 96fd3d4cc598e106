// Cisco NX-OS. Its LSP rows and a neighbour's own address are as in IOS.
#include "formats/lsdb/isis/layout.hpp"

namespace coppice::lsdb {
namespace {

std::optional<std::string> nxos_instance(Scanner line) {
  if (!line.take("IS-IS Process:")) return std::nullopt;
  const std::string name(line.word());
  return line.seek("VRF:") && line.rest() != "default" ? name + " in " + std::string(line.word()) : name;
}

std::optional<NeighbourRow> nxos_neighbour(Scanner line) {
  using enum NeighbourRow::Kind;
  if (line.take("Extended IS :")) return id_then_metric(kWide, line);
  if (line.take("MtExtend IS :")) return id_then_metric(kOtherTopology, line);
  // Further neighbours of one TLV have no heading. Prefixes are continued in the same way.
  Scanner ahead = line;
  const std::string_view id = ahead.word();
  const bool continues = id.size() > 3 && id[id.size() - 3] == '.' && id.find('/') == std::string_view::npos;
  return continues && ahead.take("Metric :") ? std::optional(id_then_metric(kAsBefore, line)) : std::nullopt;
}

}  // namespace

IsisLayout nxos_layout() {
  return {.instance = nxos_instance,
          .neighbour = nxos_neighbour,
          .remote_address = {"IP Neighbor Address :"},
          .opens = "Instance : 0x",
          .closes = "Digest Offset"};
}

}  // namespace coppice::lsdb
