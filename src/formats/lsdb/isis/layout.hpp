// How one make of router prints its IS-IS database. Each make is a small file in this folder, listed in
// listing.cpp. Every layout is tried on every line, so one file may hold the output of several makes.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "formats/lsdb/scanner.hpp"

namespace coppice::lsdb {

/// The row that starts an LSP, after its ID.
struct LspRow {
  std::uint32_t sequence = 0;
  bool purged = false;
  std::optional<bool> overload{};  ///< Nothing unless the row says.
  std::string system_id{};         ///< Likewise.
  bool ends_with_count = false;    ///< A whole listing in this layout ends by counting its LSPs.
};

struct NeighbourRow {
  /// Of the entries for one neighbour, only those of the last kind here count.
  enum class Kind : std::uint8_t { kOtherTopology, kSummary, kNarrow, kWide, kAsBefore };

  Kind kind;
  std::string_view id;                  ///< "name.PP", if the line is whole.
  std::optional<std::uint32_t> metric;  ///< Likewise.
};

/// Each function gives nothing for a line that is not its own, and may be null.
struct IsisLayout {
  using Phrases = std::vector<std::string_view>;

  std::optional<std::string> (*instance)(Scanner) = nullptr;
  std::optional<LspRow> (*lsp)(Scanner) = nullptr;
  std::optional<NeighbourRow> (*neighbour)(Scanner) = nullptr;
  std::optional<bool> (*overload)(Scanner) = nullptr;  ///< If that has a line of its own.
  std::optional<std::uint32_t> (*count)(Scanner) = nullptr;

  // How the lines below a neighbour start.
  Phrases local_address{};
  Phrases remote_address{};
  Phrases bandwidth{};
  /// How a line near the top of every LSP starts, and how its last does, where there are such lines.
  std::string_view opens{};
  std::string_view closes{};
};

IsisLayout frr_layout();
IsisLayout ios_layout();
IsisLayout nxos_layout();
IsisLayout junos_layout();
IsisLayout eos_layout();

/// "0x0000011D 0x2165 519/1200 0/0/1": sequence, checksum, lifetime, and flags whose third is overload.
std::optional<LspRow> hexadecimal_row(Scanner line);
/// "r2.00 Metric: 10", with any marks between.
NeighbourRow id_then_metric(NeighbourRow::Kind kind, Scanner line);

}  // namespace coppice::lsdb
