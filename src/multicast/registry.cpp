// Every multicast scheme, in the order that help and comparisons list them.
#include "multicast/registry.hpp"

namespace coppice {
namespace {

Scheme mpls(Scheme scheme) {
  scheme.labels_only = true;
  return scheme;
}

}  // namespace

const std::vector<Scheme>& multicast_schemes() {
  static const std::vector<Scheme> schemes{
      mpls(ingress_replication_scheme()),
      mpls(p2mp_scheme()),
      mpls(shared_tree_scheme(Aggregation::kRoundRobin)),
      mpls(shared_tree_scheme(Aggregation::kLeastWaste)),
      mpls(shared_tree_scheme(Aggregation::kReconfiguring)),
      mpls(shared_tree_scheme(Aggregation::kSmallTreesApart)),
      bloom_scheme(kKindOf<MpssKind>),
      bloom_scheme(kKindOf<DmpssKind>),
      fit_tree_hybrid_scheme(kKindOf<MpssKind>),
      fit_tree_hybrid_scheme(kKindOf<DmpssKind>),
      broadcast_tree_hybrid_scheme(kKindOf<MpssKind>),
      broadcast_tree_hybrid_scheme(kKindOf<DmpssKind>),
      bier_scheme(),
      rbs_scheme(),
      mpls(inclusive_scheme()),
      mpls(steiner_scheme()),
      mpls(clustered_scheme()),
      bier_te_scheme(),
      mpls(tree_sid_scheme()),
      mpls(live_live_scheme()),
      auto_scheme(),
  };
  return schemes;
}

}  // namespace coppice
