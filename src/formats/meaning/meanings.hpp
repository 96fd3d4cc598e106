// What a column or an attribute can mean, and the headings that say so. Every format asks here, so a synonym
// is added in one place.
//
// A heading is split into words at punctuation, case changes and digits. It has a meaning if it has one of
// the meaning's words or units, and otherwise only fillers: "LinkFwdCap", "side_a_device", "Distance (km)".
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/meaning/units.hpp"

namespace coppice {

/// Each text is a list of words between spaces.
struct Meaning {
  std::string_view name;  ///< As --column and the manual have it.
  /// Whole headings, as keywords, each with any unit after a colon. They win over headings that match by
  /// their words, and the earlier over the later.
  std::string_view known{};
  std::string_view words{};
  std::string_view fillers{};
  bool is_number = false;
  Dimension dimension = Dimension::kNone;
  /// Two headings that match equally well are then both ignored. Otherwise they are an error.
  bool can_do_without = false;
};

namespace meanings {

inline constexpr std::string_view kEndFillers = "node router device switch site side end id name";
inline constexpr std::string_view kQuantityFillers = "link edge path total fwd propagation fibre fiber in";
inline constexpr std::string_view kTargetWords = "target dst dest destination to remote b z v 2";

inline constexpr Meaning kSource{
    "source", "source src from origin sender ingress sourcenode sourcerouter nodea node1 nodeobjectname",
    "source src from origin start local a u 1", kEndFillers};
inline constexpr Meaning kTarget{
    "target",
    "target receiver dst dest destination to sink egress member receivers targetnode "
    "targetrouter nodeb node2 remotenodeobjectname",
    kTargetWords, kEndFillers};
inline constexpr Meaning kReceiver{"receiver",
                                   "receiver target dst dest destination to sink egress member receivers "
                                   "targetnode targetrouter nodeb node2",
                                   "receiver member target dst dest destination to remote b z v 2",
                                   kEndFillers};

inline constexpr Meaning kMetric{"metric", "metric igpmetric igpweight igpcost ospfcost weight cost",
                                 "metric weight weights cost ospf isis igp", kQuantityFillers, true};
inline constexpr Meaning kLength{
    "length_km",
    "lengthkm:km distancekm:km distkm:km km:km lengthm:m distancem:m lengthmi:mi "
    "lengthmiles:mi distancemiles:mi length distance dist",
    "length distance dist",
    kQuantityFillers,
    true,
    Dimension::kLength,
    true};
inline constexpr Meaning kDelay{"delay_ms",
                                "delayms:ms latencyms:ms delayus:us latencyus:us delay latency",
                                "delay latency",
                                kQuantityFillers,
                                true,
                                Dimension::kTime,
                                true};
inline constexpr Meaning kCapacity{
    "capacity",
    "capacity bandwidth bw capacitymbps:mbps capacitymbits:mbps bandwidthmbps:mbps "
    "capacitygbps:gbps capacitygbits:gbps bandwidthgbps:gbps capacitykbps:kbps "
    "linkspeedraw:bps",
    "capacity cap bandwidth bw speed",
    kQuantityFillers,
    true,
    Dimension::kBitRate,
    true};
inline constexpr Meaning kRate{
    "rate",
    "rate bandwidth bw traffic volume demand bitrate weight mbps:mbps ratembps:mbps rategbps:gbps",
    "rate demand traffic volume bandwidth bw bitrate",
    kQuantityFillers,
    true,
    Dimension::kBitRate};

inline constexpr Meaning kSourceRole{"source_role", "sourcerole"};
inline constexpr Meaning kTargetRole{"target_role", "targetrole"};
inline constexpr Meaning kDirected{"directed", "directed"};
inline constexpr Meaning kOneWay{"one_way", "oneway"};
inline constexpr Meaning kCircuit{"circuit_id", "circuitid"};

inline constexpr Meaning kName{"name", "name", "node router device switch site hostname host label", "name"};
inline constexpr Meaning kId{"id", "id nodeid routerid deviceid siteid"};

inline constexpr Meaning kGroup{"group", "group groupid groupname groupaddress grp channel flow name",
                                "group channel", "multicast id name address ip"};
inline constexpr Meaning kVpn{"vpn", "vpn vrf mvpn", "vpn vrf mvpn", "id name"};
inline constexpr Meaning kLsp{"lsp", "lsp lspid lspname name id tunnel", "lsp tunnel", "id name"};
inline constexpr Meaning kPath{"path", "path route ero", "path route ero", "explicit lsp"};

inline constexpr Meaning kRisk{"risk", "risk srlg srg riskid riskname riskgroup duct conduit group name",
                               "risk srlg srg duct conduit", "shared link group id name number"};

inline constexpr Meaning kTime{
    "time_ms", "timems:ms time tms:ms atms:ms ms:ms t at", "time t at", "event in", true, Dimension::kTime};
inline constexpr Meaning kEvent{"event", "event action type kind"};
inline constexpr Meaning kRouter{"router", "router node member from nodea"};
inline constexpr Meaning kPeer{"peer", "peer neighbour neighbor to other nodeb"};
inline constexpr Meaning kLabel{"label", "label wavelength", "", "", true};

}  // namespace meanings

/// By its name, with or without the unit that ends it. Throws InputError with the nearest.
const Meaning& require_meaning(std::string_view name);

/// How well a heading fits a meaning.
struct Claim {
  enum class By : std::uint8_t {
    kChoice,
    kKnownName,
    kWords,
    kWordsWithName,
    kEndAlone,
    kFillers,
    kFillersWithName
  };
  By by = By::kChoice;
  std::size_t order = 0;       ///< Among the known names.
  const Unit* unit = nullptr;  ///< That the heading gives.

  /// Lower is better.
  [[nodiscard]] std::pair<By, std::size_t> rank() const { return {by, order}; }
};

/// kEndAlone holds only beside a source that says "start". A source of fillers alone holds only beside a
/// target.
std::optional<Claim> claim(const Meaning& meaning, std::string_view heading);

/// In lower case.
std::vector<std::string> heading_words(std::string_view heading);
/// Whether it only numbers the records, as "id" and "row_index" do.
bool is_serial(std::string_view heading);

}  // namespace coppice
