// Trees as replication segments (RFC 9524): state only where a tree branches or delivers, and node SIDs in
// between.
#pragma once
#include <functional>

#include "multicast/scheme.hpp"
#include "network/tree.hpp"

namespace coppice {

/// Whether a node of a tree ends a stretch: it is not the root, and it branches or delivers.
inline bool replicates(const Tree::Node& node) {
  return node.link != kNoLink && (node.delivers || node.child_count > 1);
}

/// Writes the shortest-path trees of the groups at `chosen` positions, and returns what each source sends:
/// an entry for every group, empty for the others. The node SIDs take a block above all other labels, so the
/// tables must get no more labels from a LabelWriter.
LabelTable write_replication_segments(const MulticastProblem& problem,
                                      const std::function<bool(std::size_t)>& chosen, LabelTables& tables);

}  // namespace coppice
