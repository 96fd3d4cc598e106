// Labels alone. They may also lie on top of any other kind of header, so their step has a header of its own.
#pragma once
#include "headers/kind.hpp"
#include "headers/labels/tables.hpp"

namespace coppice {

void check_last_label(const Topology& topology, RouterId router, std::size_t label, Problems& broken_limits);

struct LabelsKind : Kind<LabelTables> {
  static constexpr KindTraits kTraits{.name = "none", .standard = "MPLS labels", .deployed = true};

  /// A packet with no label left is delivered.
  static void forward(Routers& routers, std::uint32_t at, const LabelTables& tables);

  /// One for each label that is not a unicast LSP's.
  static std::size_t state(const Topology& topology, const LabelTables& tables, RouterId router);
  /// Entries that claim to be unicast, and so to cost nothing, must be: one branch, along shortest paths.
  static void check(const Routes& routes, const LabelTables& tables, Problems& failures);
  /// Labels have 20 bits.
  static void check_widths(const Topology& topology, const LabelTables& tables, Problems& broken_limits);

  /// Their one format is the label space, which must be known before any table is made.
  static void read_format(const Topology& /*topology*/, const Element& /*formats*/, LabelTables& /*tables*/) {
  }
  static void write_router(PartWriter& out, const LabelTables& tables, RouterId router);
  static void read_router(PartReader& in, Element record, RouterId router, LabelTables& tables);
};

}  // namespace coppice
