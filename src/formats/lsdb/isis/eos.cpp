// Arista EOS. Its numbers are decimal, and `Received LSPID` tells apart routers that share a hostname.
#include "formats/lsdb/isis/layout.hpp"

namespace coppice::lsdb {
namespace {

std::optional<std::string> eos_instance(Scanner line) {
  if (!line.take("IS-IS Instance:") && !line.take("ISIS Instance:")) return std::nullopt;
  const std::string name(line.word());
  return line.seek("VRF:") && line.rest() != "default" ? name + " in " + std::string(line.word()) : name;
}

std::optional<LspRow> eos_lsp(Scanner line) {
  constexpr std::size_t kSystemIdLength = 14;
  const auto sequence = line.number();
  if (!sequence || !line.number()) return std::nullopt;
  const bool purged = line.take("(") || line.number() == 0U;
  if (!line.seek("L") || !line.number()) return std::nullopt;
  const std::string_view received = line.word("<");
  if (!line.take("<") || !Scanner(line).seek(">")) return std::nullopt;
  return LspRow{*sequence, purged, line.seek("Overload"), std::string(received.substr(0, kSystemIdLength))};
}

std::optional<NeighbourRow> eos_neighbour(Scanner line) {
  using enum NeighbourRow::Kind;
  if (!line.take("IS Neighbor")) return std::nullopt;
  const auto kind = line.take("(Narrow") ? kNarrow : line.take("(") ? kOtherTopology : kWide;
  if (kind != kWide) line.seek(")");
  return line.take(":") ? std::optional(id_then_metric(kind, line)) : std::nullopt;
}

}  // namespace

IsisLayout eos_layout() {
  return {.instance = eos_instance,
          .lsp = eos_lsp,
          .neighbour = eos_neighbour,
          .local_address = {"IPv4 Interface Address:"},
          .remote_address = {"IPv4 Neighbor Address:"},
          .bandwidth = {"Maximum link BW:"}};
}

}  // namespace coppice::lsdb
