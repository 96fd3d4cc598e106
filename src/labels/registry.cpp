// Every label method, in the order that help and comparisons list them.
#include "labels/registry.hpp"

namespace coppice {

const std::vector<LabelMethod>& label_methods() {
  static const std::vector<LabelMethod> methods{
      none_method(),
      aggregate_method(),
      mp2p_method(),
      merge_method(),
      tunnel_method(TunnelRule::kLongest),
      tunnel_method(TunnelRule::kMostCongested),
      tunnel_method(TunnelRule::kMostProfitable),
      strip_method(),
      best_labels_method(),
      amt_method(),
      saito_method(),
      brute_force_method(),
      decompose_and_match_method(),
      hierarchy_method(),
      ldp_method(),
      sr_method(),
  };
  return methods;
}

}  // namespace coppice
