// Every multicast scheme, in the order that help and comparisons list them.
#include "multicast/registry.hpp"

namespace coppice {
namespace {

Scheme mpls(Scheme scheme) {
  scheme.labels_only = true;
  return scheme;
}

Scheme weighing(double weight, Scheme scheme) {
  scheme.planning_weight = weight;
  return scheme;
}

}  // namespace

const std::vector<Scheme>& multicast_schemes() {
  static const std::vector<Scheme> schemes{
      mpls(ingress_replication_scheme()),
      mpls(p2mp_scheme()),
      mpls(shared_tree_scheme(Aggregation::kRoundRobin)),
      mpls(weighing(2, shared_tree_scheme(Aggregation::kLeastWaste))),
      mpls(weighing(3, shared_tree_scheme(Aggregation::kReconfiguring))),
      mpls(weighing(3, shared_tree_scheme(Aggregation::kSmallTreesApart))),
      bloom_scheme(kKindOf<MpssKind>),
      bloom_scheme(kKindOf<DmpssKind>),
      weighing(3, fit_tree_hybrid_scheme(kKindOf<MpssKind>)),
      weighing(3, fit_tree_hybrid_scheme(kKindOf<DmpssKind>)),
      broadcast_tree_hybrid_scheme(kKindOf<MpssKind>),
      broadcast_tree_hybrid_scheme(kKindOf<DmpssKind>),
      bier_scheme(),
      rbs_scheme(),
      mpls(inclusive_scheme()),
      mpls(weighing(60, steiner_scheme())),
      mpls(weighing(100, clustered_scheme())),
      bier_te_scheme(),
      mpls(tree_sid_scheme()),
      mpls(live_live_scheme()),
      weighing(250, auto_scheme()),
  };
  return schemes;
}

}  // namespace coppice
