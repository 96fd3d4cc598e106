// In-packet Bloom filters: two kinds of header over one table of link IDs.
#pragma once
#include "headers/bloom/tables.hpp"
#include "headers/kind.hpp"

namespace coppice {

struct BloomKind : Kind<BloomTables> {
  static constexpr KindTraits traits_named(std::string_view name) {
    return {.name = name,
            .nature = "a Bloom filter",
            .prunes_labels = true,
            .may_storm = true,
            .saturates = true,
            .refusal = "filter too full",
            .refusing_router = "finds its filter over the fill limit"};
  }

  static void lack_tables(Routers& routers, std::uint32_t at);

  static bool drops_saturated(const BloomTables& tables) { return tables.format().fill < 1; }
  /// One for each link ID.
  static std::size_t state(const Topology& topology, const BloomTables& tables, RouterId router);

  static void write_format(const BloomTables& tables, Row& formats);
  static void read_format(const Topology& topology, const Element& formats,
                          std::optional<BloomTables>& tables);
  static void write_router(PartWriter& out, const BloomTables& tables, RouterId router);
  static void read_router(PartReader& in, Element record, RouterId router,
                          std::optional<BloomTables>& tables);
};

/// One filter for the whole tree.
struct MpssKind : BloomKind {
  static constexpr KindTraits kTraits = traits_named("mpss");

  static void forward(Routers& routers, std::uint32_t at, const BloomTables& tables);
  static void prune(Routers& routers, std::uint32_t at, const Entry& entry, const BloomTables& tables);
  static void saturate(const BloomTables& tables, BitString& header);
  static bool steps_by_link(const BloomTables& tables) {
    return !tables.format().ttl && !tables.format().permute;
  }
  static std::optional<std::size_t> ttl_at(const BloomTables* tables) {
    return tables != nullptr && tables->format().ttl ? std::optional<std::size_t>(0) : std::nullopt;
  }
};

/// A stack of filters, one for each hop.
struct DmpssKind : BloomKind {
  static constexpr KindTraits kTraits = traits_named("dmpss");

  static void forward(Routers& routers, std::uint32_t at, const BloomTables& tables);
  static void prune(Routers& routers, std::uint32_t at, const Entry& entry, const BloomTables& tables);
  static void saturate(const BloomTables& tables, BitString& header);
};

}  // namespace coppice
