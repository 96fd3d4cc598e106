// The functions that describe the built-in schemes. Each is defined in its scheme's source file.
#pragma once
#include "multicast/aggregation.hpp"
#include "multicast/scheme.hpp"

namespace coppice {

Scheme ingress_replication_scheme();
Scheme p2mp_scheme();
Scheme shared_tree_scheme(Aggregation method);
Scheme bloom_scheme(HeaderKind kind);
Scheme fit_tree_hybrid_scheme(HeaderKind kind);
Scheme broadcast_tree_hybrid_scheme(HeaderKind kind);
Scheme bier_scheme();
Scheme rbs_scheme();

}  // namespace coppice
