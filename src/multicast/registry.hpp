// The functions that describe the built-in schemes. Each is defined in its scheme's source file.
#pragma once
#include "multicast/scheme.hpp"
#include "multicast/shared_trees/aggregation.hpp"

namespace coppice {

Scheme ingress_replication_scheme();
Scheme p2mp_scheme();
Scheme shared_tree_scheme(Aggregation method);
Scheme bloom_scheme(HeaderKind kind);
Scheme fit_tree_hybrid_scheme(HeaderKind kind);
Scheme broadcast_tree_hybrid_scheme(HeaderKind kind);
Scheme bier_scheme();
Scheme rbs_scheme();
Scheme inclusive_scheme();
Scheme steiner_scheme();
Scheme clustered_scheme();
Scheme bier_te_scheme();
Scheme tree_sid_scheme();
Scheme live_live_scheme();
Scheme auto_scheme();

/// Warns of a bit string length that RFC 8296 lacks.
void warn_of_bsl(const MulticastProblem& problem, std::size_t bsl);

}  // namespace coppice
