// A point-to-multipoint LSP for each group, along the source's shortest paths, as mLDP or RSVP-TE would build
// it.
#include "multicast/label_writer.hpp"
#include "multicast/registry.hpp"

namespace coppice {
namespace {

Encoder install(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables) {
  LabelWriter writer(problem, tables.labels);
  LabelTable ingress;
  Tree tree;
  problem.each_group([&](std::size_t, const Group& group) {
    tree.prune(*problem.routes->from(group.source), group.receivers);
    writer.write_tree(tree, ingress.pending());
    ingress.close();
  });
  return ingress_encoder(std::move(ingress));
}

}  // namespace

Scheme p2mp_scheme() { return {"p2mp", "one label-switched tree for each group", {}, install}; }

}  // namespace coppice
