// Every LSP that a pasted text shows, just as it is shown, whichever make of router printed it.
#pragma once
#include <map>
#include <string>
#include <vector>

#include "formats/lsdb/adjacencies.hpp"
#include "formats/lsdb/isis/layout.hpp"
#include "formats/lsdb/pasted_text.hpp"

namespace coppice::lsdb {

inline constexpr Protocol kIsis{
    "IS-IS", "instance", "levels",
    "with paging off, save all of 'show isis database verbose' (Cisco IOS and XR), 'show isis database "
    "extensive' "
    "(Junos), or 'show isis database detail' (NX-OS, Arista; on FRR, with 'show isis hostname')"};

struct Neighbour {
  NeighbourRow::Kind kind;
  std::string system;  ///< A system ID or a name, which may be cut short.
  std::size_t pseudonode;
  LinkEnd end;
};

struct ListedLsp : LspRow {
  std::string label{};  ///< Its ID, up to the pseudonode's number.
  std::size_t pseudonode = 0;
  std::size_t fragment = 0;
  std::size_t line = 0;
  std::string hostname{};
  std::vector<Neighbour> neighbours{};
  std::size_t lines = 0;  ///< Below its row.

  [[nodiscard]] std::string id() const;
};

/// One level of one instance, as one command printed it.
struct Listing {
  std::string instance{};
  std::size_t level = 2;
  bool has_heading = false;
  std::vector<ListedLsp> lsps{};
  std::optional<std::size_t> count{};  ///< Of its LSPs, as its last line says.
  std::size_t last_line = 0;
  bool breaks_off = false;  ///< It lacks the end that its layout has, or the text may stop short.
  bool is_cut = false;      ///< The text surely does.
};

struct IsisCapture {
  std::vector<Listing> listings{};
  std::map<std::string, std::string> hostnames{};  ///< By system ID.
};

/// Whether the line heads a database or starts an LSP.
bool starts_isis(std::string_view text);
bool is_system_id(std::string_view text);

/// Throws InputError for a row of a database that is not whole.
IsisCapture read_isis_listings(const PastedText& text);

}  // namespace coppice::lsdb
