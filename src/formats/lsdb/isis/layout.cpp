#include "formats/lsdb/isis/layout.hpp"

#include "support/text.hpp"

namespace coppice::lsdb {

std::optional<LspRow> hexadecimal_row(Scanner line) {
  const auto sequence = line.take("0x") ? line.hexadecimal() : std::nullopt;
  if (!sequence || !line.take("0x") || !line.hexadecimal()) return std::nullopt;
  const std::string_view rest = line.rest();
  const std::size_t blank = rest.find_last_of(" \t");
  const auto flags = split(rest.substr(blank + 1), '/');
  if (blank == std::string_view::npos || flags.size() < 3 || !parse_integer(flags[2])) return std::nullopt;
  return LspRow{*sequence, line.take("(") || line.number() == 0U, flags[2] != "0"};
}

NeighbourRow id_then_metric(NeighbourRow::Kind kind, Scanner line) {
  const std::string_view id = line.word(",");
  if (!line.seek("Metric :")) return {kind, id, std::nullopt};
  line.take("default");
  return {kind, id, line.number()};
}

}  // namespace coppice::lsdb
