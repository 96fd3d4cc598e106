// Tree-SID: a controller stitches each group's tree from the replication segments of RFC 9524. It is p2mp's
// tree, but routers that only pass it on hold nothing for it.
#include "multicast/registry.hpp"
#include "multicast/trees/label_writer.hpp"
#include "multicast/trees/replication_segments.hpp"

namespace coppice {
namespace {

Encoder install(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables,
                SteinerForests& /*forests*/) {
  return ingress_encoder(write_replication_segments(
      problem, [](std::size_t) { return true; }, tables.labels));
}

}  // namespace

Scheme tree_sid_scheme() {
  return {.name = "tree-sid",
          .summary = "p2mp's trees by segment routing: entries only where a tree branches or delivers",
          .install = install,
          .needs_allowing = true};
}

}  // namespace coppice
