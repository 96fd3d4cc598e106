// Every multicast scheme, in the order that help and comparisons list them.
#include "multicast/registry.hpp"

namespace coppice {

const std::vector<Scheme>& multicast_schemes() {
  static const std::vector<Scheme> schemes{
      ingress_replication_scheme(),
      p2mp_scheme(),
      shared_tree_scheme(Aggregation::kRoundRobin),
      shared_tree_scheme(Aggregation::kLeastWaste),
      shared_tree_scheme(Aggregation::kReconfiguring),
      shared_tree_scheme(Aggregation::kSmallTreesApart),
      bloom_scheme(HeaderKind::kMpss),
      bloom_scheme(HeaderKind::kDmpss),
      fit_tree_hybrid_scheme(HeaderKind::kMpss),
      fit_tree_hybrid_scheme(HeaderKind::kDmpss),
      broadcast_tree_hybrid_scheme(HeaderKind::kMpss),
      broadcast_tree_hybrid_scheme(HeaderKind::kDmpss),
      bier_scheme(),
      rbs_scheme(),
  };
  return schemes;
}

}  // namespace coppice
