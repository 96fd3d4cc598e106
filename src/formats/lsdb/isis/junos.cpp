// Junos. Each LSP has a summary of its neighbours; `extensive` adds its header and its TLVs.
#include "formats/lsdb/isis/layout.hpp"

namespace coppice::lsdb {
namespace {

std::optional<LspRow> junos_lsp(Scanner line) {
  const auto sequence = line.take("Sequence:") ? line.hexadecimal() : std::nullopt;
  const auto lifetime = line.seek("Lifetime:") ? line.number() : std::nullopt;
  if (!sequence || !lifetime) return std::nullopt;
  return LspRow{*sequence, lifetime == 0U};
}

std::optional<NeighbourRow> junos_neighbour(Scanner line) {
  using enum NeighbourRow::Kind;
  bool other_topology = false;
  if (line.take("IPV4 Multicast") || line.take("IPV6 Unicast") || line.take("IPV6 Multicast"))
    other_topology = true;
  line.take("IPV4 Unicast");
  if (line.take("IS extended neighbor:"))
    return id_then_metric(other_topology ? kOtherTopology : kWide, line);
  // With a capital N, it is Arista's.
  if (!line.rest().starts_with("IS neighbor:") || !line.take("IS neighbor:")) return std::nullopt;
  const auto kind = Scanner(line).seek("Metric: default") ? kNarrow : kSummary;
  return id_then_metric(other_topology ? kOtherTopology : kind, line);
}

std::optional<bool> junos_overload(Scanner line) {
  if (!line.take("Checksum:") || !line.seek("Attributes:")) return std::nullopt;
  return line.seek("Overload");
}

}  // namespace

IsisLayout junos_layout() {
  return {.lsp = junos_lsp,
          .neighbour = junos_neighbour,
          .overload = junos_overload,
          .local_address = {"IP address:"},
          .remote_address = {"Neighbor's IP address:"},
          .bandwidth = {"Maximum bandwidth:"},
          .opens = "Header: LSP ID:",
          .closes = "No queued transmissions"};
}

}  // namespace coppice::lsdb
