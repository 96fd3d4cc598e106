// The OSPFv2 LSAs that describe a network's links, and a reader for each way of printing them.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "formats/lsdb/adjacencies.hpp"
#include "formats/lsdb/pasted_text.hpp"

namespace coppice::lsdb {

inline constexpr Protocol kOspf{"OSPF", "process", "areas",
                                "with paging off, save all of 'show ip ospf database router' and 'show ip "
                                "ospf database network' (FRR, Cisco; "
                                "without 'ip' on IOS XR), or of 'show ospf database extensive' (Junos)"};

struct RouterLink {
  enum class Kind : std::uint8_t { kPointToPoint, kTransit, kStub, kVirtual };

  Kind kind = Kind::kStub;
  std::size_t line = 0;
  std::optional<std::uint32_t> id{};  ///< The neighbour, or the designated router's address.
  std::optional<std::uint32_t> local{};
  std::optional<std::uint32_t> metric{};
};

/// From the words that routers use, such as "a Transit Network".
RouterLink::Kind router_link_kind(std::string_view words);

/// What a text lacks is left empty, for the rules to judge.
struct Lsa {
  enum class Kind : std::uint8_t { kOther, kRouter, kNetwork, kTrafficEngineering };

  Kind kind = Kind::kOther;
  std::size_t line = 0;
  std::string process{};  ///< Empty for the first that a router lists.
  std::uint32_t area = 0;
  std::optional<std::uint32_t> id{};
  std::optional<std::uint32_t> router{};
  std::optional<std::uint32_t> sequence{};
  std::uint32_t age = 0;
  std::optional<std::size_t> count{};  ///< Of its links or attached routers, as it says.
  bool count_is_sure = true;           ///< Otherwise too few are only worth a warning.
  bool breaks_off = false;             ///< The text stops short within it or just after.
  std::vector<RouterLink> links{};
  std::vector<std::uint32_t> attached{};
  std::optional<std::uint32_t> local{};  ///< Of a traffic-engineering link.
  std::optional<double> capacity{};
};

/// "0" or "0.0.0.0".
std::uint32_t area_number(std::string_view text);
/// The routers that a network LSA of this length lists.
std::size_t attached_count(std::uint32_t length);

// Each adds those in its layout.
void read_cisco_lsas(const PastedText& text, std::vector<Lsa>& lsas);  ///< And FRR's.
void read_junos_lsas(const PastedText& text, std::vector<Lsa>& lsas);
void read_json_lsas(const PastedText& text, std::vector<Lsa>& lsas);

/// Whether the line heads a database or starts an LSA, in a layout of text.
bool starts_ospf(std::string_view text);

}  // namespace coppice::lsdb
