// Hybrids (Fernández's thesis, sec. 4.3, and the 2017 paper): a Bloom filter prunes a shared tree. Only the
// tree's own branches are tested, so whatever the filter holds, no copy loops and none arrives twice.
#include <utility>

#include "multicast/broadcast_trees.hpp"
#include "multicast/filter_encoder.hpp"
#include "multicast/link_ids.hpp"
#include "multicast/registry.hpp"
#include "support/limits.hpp"

namespace coppice {
namespace {

struct Forest {
  Sharing sharing;
  SharedLabels labels;
};

Installation install_hybrid(const MulticastProblem& problem, HeaderKind kind, const BloomFormat& format,
                            const Settings& settings, Sharing sharing, Tables& tables) {
  const BloomTables& ids = tables.bloom.emplace(draw_link_ids(problem, format));
  SharedLabels labels = write_shared_trees(problem, sharing, tables.labels);
  auto forest = std::make_shared<const Forest>(Forest{std::move(sharing), std::move(labels)});
  const Encoder encode = [&problem, forest,
                          filters = FilterEncoder(problem, ids, tables.labels, kind, settings)](
                             std::size_t position, Flow& flow) mutable {
    const std::uint32_t tree = forest->sharing.tree_of[position];
    if (tree == Sharing::kNoTree) return;
    const RouterId root = forest->sharing.trees[tree].root;
    const Label label = forest->labels.root_labels[tree];
    filters.encode(*problem.routes->from(root), flow.group.receivers, label, flow,
                   problem.routes->from(flow.group.source)->at(root).hops);
    for (Packet& packet : flow.packets()) {
      if (root == flow.group.source) {
        packet.label = label;
      } else {
        forest->labels.ingress.entry_at(position).copy_to(packet.branches);
      }
    }
  };
  return {encode, std::shared_ptr<const Sharing>(forest, &forest->sharing)};
}

std::string filter_name(HeaderKind kind) { return std::string(kHeaderNames[static_cast<std::size_t>(kind)]); }

}  // namespace

Scheme fit_tree_hybrid_scheme(HeaderKind kind) {
  return {"fst-" + filter_name(kind), "iar's shared trees, pruned by " + filter_name(kind),
          bloom_parameters(kind) + aggregation_parameters(Aggregation::kReconfiguring),
          [kind](const MulticastProblem& problem, const Settings& settings, Tables& tables) {
            const BloomFormat format = bloom_format(kind, settings);
            return install_hybrid(problem, kind, format, settings,
                                  aggregate(problem, Aggregation::kReconfiguring, settings), tables);
          }};
}

Scheme broadcast_tree_hybrid_scheme(HeaderKind kind) {
  Scheme scheme{
      "bst-" + filter_name(kind), "broadcast trees, pruned by " + filter_name(kind),
      bloom_parameters(kind) +
          ParameterList{Parameter::integer("trees", "keep only this many trees; 1 is a single spanning tree",
                                           1, limits::kRouters)},
      [kind](const MulticastProblem& problem, const Settings& settings, Tables& tables) {
        const BloomFormat format = bloom_format(kind, settings);
        return install_hybrid(problem, kind, format, settings,
                              broadcast_trees(problem, settings.optional_count("trees")), tables);
      }};
  if (kind == HeaderKind::kDmpss) scheme.variants = {"sizing=best,mult=8"};
  return scheme;
}

}  // namespace coppice
