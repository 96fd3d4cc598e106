// What a kind of header provides. A kind is a struct of static members in headers/<kind>/kind.hpp, and a line
// in headers/list.hpp. The list is walked at compile time, so a router's step is a direct call.
#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "headers/bits.hpp"
#include "network/topology.hpp"
#include "support/problems.hpp"
#include "support/value.hpp"

namespace coppice {

class Element;
class PartReader;
class PartWriter;
class Routers;
class Routes;
struct Entry;

/// What a packet carries below its labels: a position in the list of kinds, which `kKindOf` gives.
enum class HeaderKind : std::uint8_t { kNone };

inline constexpr std::size_t kTtlBits = 8;
inline constexpr std::size_t kLargestTtl = 255;
/// The links that a label can cross. On one more it would arrive with a TTL of 1, and a router may neither
/// pass such a packet on nor strip its label (RFC 3032 sec. 2.4.2).
inline constexpr std::size_t kMostLabelHops = kLargestTtl - 1;

struct KindTraits {
  std::string_view name;        ///< A packet's `type` in a plan file.
  std::string_view nature{};    ///< Follows "which is", where the name alone says little.
  std::string_view standard{};  ///< What its wire format is known as, if an RFC defines it.
  /// Routers on sale are known to run it.
  bool deployed = false;
  /// Its first word is the bottom of the label stack.
  bool ends_label_stack = false;
  /// On the wire it lies under a label that no table holds, whose TTL counts as any other's.
  bool has_own_label = false;
  /// It chooses among the branches of a label's entry, by `prune`.
  bool prunes_labels = false;
  /// A right plan can flood the network with it, so a storm is a figure and no fault.
  bool may_storm = false;
  /// It has a worst case, which `saturate` writes.
  bool saturates = false;
  /// Why a router drops a copy as Copy::Drop::kRefused: in a trace, and after "router R, which".
  std::string_view refusal{};
  std::string_view refusing_router{};
};

/// Why one header of a standard kind breaks the standard.
struct Objection {
  std::string_view reason;
  std::string_view hint;
};

/// What it takes to go from one plan to another.
struct Rewrites {
  std::size_t entries = 0;      ///< In all but edge routers. Unicast LSPs mend themselves, and count 0.
  std::size_t ingress = 0;      ///< Flows whose source must send something else.
  std::size_t igp_entries = 0;  ///< Those that routers work out from the unicast routes.

  void operator+=(const Rewrites& more) {
    entries += more.entries;
    ingress += more.ingress;
    igp_entries += more.igp_entries;
  }
};

void fail_for_no_table(Routers& routers, std::uint32_t at);

/// The base of a kind whose routers hold `Own`. A kind must add these, and may replace any member below:
///
///     static constexpr KindTraits kTraits;
///     // A router's step for the copy `at`, which has arrived with no label on top.
///     static void forward(Routers&, std::uint32_t at, const Own&);
///     // The entries that a router holds.
///     static std::size_t state(const Topology&, const Own&, RouterId);
///     // Its keys in one router's record of a plan file.
///     static void write_router(PartWriter&, const Own&, RouterId);
///     static void read_router(PartReader&, Element record, RouterId, std::optional<Own>&);
///
/// With `prunes_labels` it must also have the step for a copy whose label has matched a multicast entry:
///
///     static void prune(Routers&, std::uint32_t at, const Entry&, const Own&);
///
/// Kinds may share a type of tables. The first in the list then counts, checks, writes and reads them.
template <class Own>
struct Kind {
  using TableType = Own;

  // Of a packet. A pointer to the tables is null if the plan has none.

  /// What a header of `size` bits takes on a link into `router`.
  static std::size_t wire_bits(std::size_t size, const Topology& /*topology*/, RouterId /*router*/) {
    return size;
  }
  /// Where the header has a TTL of kTtlBits.
  static std::optional<std::size_t> ttl_at(const Own* /*tables*/) { return std::nullopt; }
  /// Where a string of bits starts, if the header ends in one whose bits each go their own way: a router
  /// sends a copy, or delivers, just where it would for one of the bits alone.
  static std::optional<std::size_t> lone_bits_at() { return std::nullopt; }
  static std::optional<Objection> objection(BitSpan /*header*/) { return std::nullopt; }
  /// Stands in for a step when the plan has none of these tables.
  static void lack_tables(Routers& routers, std::uint32_t at) { fail_for_no_table(routers, at); }
  static void saturate(const Own& /*tables*/, BitString& /*header*/) {}

  // Of the tables.

  /// Whether a step leaves the header as it is, drops a copy that has looped, and otherwise depends only on
  /// the link that the copy came by.
  static bool steps_by_link(const Own& /*tables*/) { return false; }
  /// Whether routers drop saturated headers on purpose.
  static bool drops_saturated(const Own& /*tables*/) { return false; }
  /// Notes what makes the tables wrong, even if every packet arrives.
  static void check(const Routes& /*routes*/, const Own& /*tables*/, Problems& /*failures*/) {}
  /// Notes the numbers that are too large for their fields on the wire.
  static void check_widths(const Topology& /*topology*/, const Own& /*tables*/, Problems& /*broken_limits*/) {
  }
  /// Adds the entries that routers must write to go from one set of tables to the other.
  static void count_rewrites(const Topology& /*topology*/, const Own& /*earlier*/, const Own& /*later*/,
                             Rewrites& /*rewrites*/) {}
  /// What all routers share, under the plan file's `headers`.
  static void write_format(const Own& /*tables*/, Row& /*formats*/) {}
  static void read_format(const Topology& /*topology*/, const Element& /*formats*/,
                          std::optional<Own>& /*tables*/) {}
};

}  // namespace coppice
