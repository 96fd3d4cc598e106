// Label entries for a tree of each group, found by many threads.
#pragma once
#include "multicast/trees/group_trees.hpp"

namespace coppice {

/// Gives the same tables as LabelWriter::write_tree on each group in turn, and returns the groups' ingress
/// entries.
LabelTable write_group_trees(const MulticastProblem& problem, const GroupTrees& trees, LabelTables& tables);

}  // namespace coppice
