// FRRouting. It lists neighbours by system ID, so their names come from `show isis hostname`.
#include "formats/lsdb/isis/layout.hpp"

namespace coppice::lsdb {
namespace {

std::optional<std::string> frr_instance(Scanner line) {
  if (line.word() != "Area" || line.take("Address")) return std::nullopt;
  const std::string_view name = line.word(":");
  return line.rest() == ":" ? std::optional<std::string>(name) : std::nullopt;
}

std::optional<LspRow> frr_lsp(Scanner line) {
  if (line.rest().starts_with("0x") || !line.number()) return std::nullopt;  // The PDU's length.
  auto row = hexadecimal_row(line);
  if (row) row->ends_with_count = true;
  return row;
}

std::optional<NeighbourRow> frr_neighbour(Scanner line) {
  using enum NeighbourRow::Kind;
  if (line.take("Extended Reachability:")) return id_then_metric(kWide, line);
  if (line.take("IS Reachability:")) return id_then_metric(kNarrow, line);
  if (line.take("MT Reachability:")) return id_then_metric(kOtherTopology, line);
  return std::nullopt;
}

std::optional<std::uint32_t> frr_count(Scanner line) {
  const auto count = line.number();
  return line.rest() == "LSPs" ? count : std::nullopt;
}

}  // namespace

IsisLayout frr_layout() {
  return {.instance = frr_instance,
          .lsp = frr_lsp,
          .neighbour = frr_neighbour,
          .count = frr_count,
          .local_address = {"Local Interface IP Address(es):"},
          .remote_address = {"Remote Interface IP Address(es):"},
          .bandwidth = {"Maximum Bandwidth:"}};
}

}  // namespace coppice::lsdb
