// Live-live: the source sends each packet down two redundant trees at once, and a receiver keeps whichever
// copy it likes (MoFRR, RFC 7431 sec. 2). No router has a backup, and none need notice a failure.
#include <fmt/core.h>

#include <algorithm>

#include "multicast/redundant/redundant_trees.hpp"
#include "multicast/registry.hpp"
#include "multicast/trees/label_writer.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kLiveCopies = 2;
/// Sources whose trees are in memory together.
constexpr std::size_t kSourcesAtOnce = 64;

void require_two_way_links(const Topology& topology) {
  for (const LinkId link : topology.links()) {
    if (topology.exists(reverse(link))) continue;
    throw InputError(
        fmt::format("live-live needs two-way links, and the link from {} to {} is one-way",
                    quote(topology.name(topology.tail(link))), quote(topology.name(topology.head(link)))),
        "add the other direction, or use --scheme p2mp --protect node");
  }
}

Encoder install_live_live(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables,
                          SteinerForests& /*forests*/) {
  const Topology& topology = problem.topology();
  require_two_way_links(topology);
  PerRouter<std::vector<std::uint32_t>> groups_of(topology.router_count());
  std::vector<RouterId> sources;
  problem.each_group([&](std::size_t position, const Group& group) {
    if (groups_of[group.source].empty()) sources.push_back(group.source);
    groups_of[group.source].push_back(narrow(position));
  });

  // Groups are written source by source, each with two ingress entries side by side.
  auto ingress = std::make_shared<LabelTable>();
  auto first_entry = std::make_shared<std::vector<std::uint32_t>>(problem.groups.count);
  LabelWriter writer(problem, tables.labels);
  const auto read = problem.groups.read;
  Group group;
  Tree tree;
  for (std::size_t first = 0; first < sources.size(); first += kSourcesAtOnce) {
    std::vector<std::array<PathTree, kLiveCopies>> trees(std::min(kSourcesAtOnce, sources.size() - first));
    parallel_for(trees.size(),
                 [&](std::size_t i) { trees[i] = redundant_trees(*problem.routes, sources[first + i]); });
    for (std::size_t i = 0; i < trees.size(); ++i) {
      for (const std::uint32_t position : groups_of[sources[first + i]]) {
        read(position, group);
        (*first_entry)[position] = narrow(ingress->size());
        for (const PathTree& paths : trees[i]) {
          tree.prune(paths, group.receivers);
          writer.write_tree(tree, ingress->pending());
          ingress->close();
        }
      }
    }
    problem.search.report(static_cast<double>(first + trees.size()) / static_cast<double>(sources.size()));
  }
  return [ingress, first_entry](std::size_t position, Flow& flow) {
    flow.copies = kLiveCopies;
    for (std::size_t copy = 0; copy < kLiveCopies; ++copy)
      ingress->entry_at((*first_entry)[position] + copy).copy_to(flow.add_packet(HeaderKind::kNone).branches);
  };
}

}  // namespace

Scheme live_live_scheme() {
  return {.name = "live-live",
          .summary = "two trees for each group, whose routes to a receiver share only what they must",
          .install = install_live_live,
          .compared = never_compared,
          .needs_allowing = true,
          .own_trees = true,
          .redundant = true};
}

}  // namespace coppice
