// BIER (RFC 8279): a bit names a receiver, and each router splits the bits among its next hops.
#pragma once
#include "headers/bier/tables.hpp"
#include "headers/bier/wire.hpp"
#include "headers/kind.hpp"

namespace coppice {

/// The base of each kind that has the header of RFC 8296.
template <class Own>
struct BierHeaderKind : Kind<Own> {
  static constexpr KindTraits traits_named(std::string_view name, bool deployed) {
    return {.name = name, .standard = "BIER", .deployed = deployed, .ends_label_stack = true};
  }

  static std::optional<std::size_t> ttl_at(const Own* /*tables*/) { return kBierTtlAt; }
  static std::optional<Objection> objection(BitSpan header) {
    if (bsl_code(header.size() - kBierFixedBits) != 0) return std::nullopt;
    return Objection{"RFC 8296 has no bit string of its length", "use bsl=64, 128, ... or 4096"};
  }
};

void check_bier_sets(std::size_t sets, Problems& broken_limits);

struct BierKind : BierHeaderKind<BierTables> {
  static constexpr KindTraits kTraits = traits_named("bier", true);

  static void forward(Routers& routers, std::uint32_t at, const BierTables& tables);
  static std::optional<std::size_t> lone_bits_at() { return kBierFixedBits; }

  /// One for each BFR-id.
  static std::size_t state(const Topology& topology, const BierTables& tables, RouterId router);
  static void check_widths(const Topology& topology, const BierTables& tables, Problems& broken_limits);
  /// The BFR-ids that leave a link. Routers work these out from the unicast routes.
  static void count_rewrites(const Topology& topology, const BierTables& earlier, const BierTables& later,
                             Rewrites& rewrites);

  static void write_format(const BierTables& tables, Row& formats);
  static void read_format(const Topology& topology, const Element& formats,
                          std::optional<BierTables>& tables);
  static void write_router(PartWriter& out, const BierTables& tables, RouterId router);
  static void read_router(PartReader& in, Element record, RouterId router, std::optional<BierTables>& tables);
};

}  // namespace coppice
