// The tables of one file: a workbook's sheets, a zip's files, and titled blocks parted by blank rows.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/meaning/reading.hpp"
#include "formats/sheets/rows.hpp"

namespace coppice {

enum class TableKind : std::uint8_t { kLinks, kNodes, kDemands, kGroups, kLsps, kEvents, kRisks };

class Sheets {
 public:
  /// Says whether a whole file is in a format of its own, and no table. Such a file has links and demands.
  using IsStructured = bool (*)(const Source&);

  /// The source must outlive this.
  Sheets(const Source& source, Reading reading, IsStructured is_structured = nullptr);

  /// The table that a file is given for. Throws InputError if there is none, or --sheet must choose.
  Block require(TableKind kind);
  /// One that may come with it.
  std::optional<Block> find(TableKind kind);
  /// Warns of tables that were not read and whose kind is unknown.
  void report() const;

 private:
  struct Sheet {
    Block block;
    std::vector<std::string> names{};  ///< Its own title first, and then its file's or worksheet's.
    std::optional<TableKind> kind{};
    bool named_for_kind = false;
    bool is_table = false;
    bool is_structured = false;
    bool used = false;
  };
  void add_blocks(const Source& source);
  [[nodiscard]] bool is_picked(const Sheet& sheet, bool used = false) const;
  std::optional<Block> choose(TableKind kind, const std::function<bool(const Sheet&)>& qualifies);

  const Source& source_;
  Reading reading_;
  IsStructured is_structured_;
  std::vector<Sheet> sheets_;
};

}  // namespace coppice
