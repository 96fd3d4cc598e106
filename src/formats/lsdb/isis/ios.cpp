// Cisco IOS, IOS XE and IOS XR.
#include "formats/lsdb/isis/layout.hpp"

namespace coppice::lsdb {
namespace {

std::optional<std::string> ios_instance(Scanner line) {
  const std::string_view first = line.word();
  const std::string_view name = line.word(":");
  const bool names_one = (first == "Tag" && line.rest() == ":") || (first == "IS-IS" && line.take("(Level-"));
  return names_one ? std::optional<std::string>(name) : std::nullopt;
}

std::optional<NeighbourRow> ios_neighbour(Scanner line) {
  using enum NeighbourRow::Kind;
  if (!line.take("Metric:")) return std::nullopt;
  const auto metric = line.take("MAXIMUM") ? std::optional(0xffffffU) : line.number();
  const bool other_topology = line.take("MT (") && line.seek(")");
  const std::string_view type = line.word();
  if (type != "IS" && type != "IS-Extended") return std::nullopt;
  const auto kind = other_topology || (line.take("(") && line.seek(")")) ? kOtherTopology
                    : type == "IS"                                       ? kNarrow
                                                                         : kWide;
  return NeighbourRow{kind, line.word(), metric};
}

std::optional<std::uint32_t> ios_count(Scanner line) {
  return line.take("Total Level-") && line.seek("LSP count:") ? line.number() : std::nullopt;
}

}  // namespace

IsisLayout ios_layout() {
  return {.instance = ios_instance,
          .lsp = hexadecimal_row,
          .neighbour = ios_neighbour,
          .count = ios_count,
          .local_address = {"Interface IP Address :"},
          .remote_address = {"Neighbor IP Address :"},
          .bandwidth = {"Physical LINK BW:", "Physical BW:"}};
}

}  // namespace coppice::lsdb
