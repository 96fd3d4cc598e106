// The functions that describe the built-in label methods. Each is defined in its method's source file.
#pragma once
#include "labels/method.hpp"
#include "labels/tunnels.hpp"

namespace coppice {

LabelMethod none_method();
LabelMethod aggregate_method();
LabelMethod merge_method();
LabelMethod strip_method();
LabelMethod mp2p_method();
LabelMethod saito_method();
LabelMethod tunnel_method(TunnelRule rule);
LabelMethod best_labels_method();
LabelMethod amt_method();
LabelMethod brute_force_method();
LabelMethod decompose_and_match_method();
LabelMethod hierarchy_method();
LabelMethod ldp_method();
LabelMethod sr_method();

}  // namespace coppice
