// Turns an allocation into label entries: the shared trees, then each group's own.
#include <algorithm>

#include "multicast/auto/allocation.hpp"
#include "multicast/trees/label_writer.hpp"
#include "multicast/trees/replication_segments.hpp"

namespace coppice {
namespace {

constexpr std::string_view kSegments = "tree-sid";

}  // namespace

Encoder write_allocation(const MulticastProblem& problem, const std::vector<GroupTrees>& own,
                         Allocation allocation, Tables& tables) {
  allocation.sharing = refilled(problem, std::move(allocation.sharing), Reach::kReceivers);
  const LabelTable shared = write_shared_trees(problem, allocation.sharing, tables.labels).ingress;
  LabelWriter writer(problem, tables.labels);
  LabelTable ingress;
  auto names = std::make_shared<std::vector<std::string_view>>();
  const auto has_segments = [&](std::size_t position) {
    return allocation.own[position] != Allocation::kNone && own[allocation.own[position]].are_segments();
  };
  Tree tree;
  problem.each_group([&](std::size_t position, const Group& group) {
    std::string_view& name = names->emplace_back();
    if (has_segments(position)) {
      name = kSegments;
    } else if (const std::uint8_t kind = allocation.own[position]; kind != Allocation::kNone) {
      tree.prune(*own[kind].paths(position, group), group.receivers);
      writer.write_tree(tree, ingress.pending());
      name = own[kind].scheme;
    } else if (allocation.has_tree(position)) {
      shared.entry_at(position).copy_to(ingress.pending());
      name = "clustered";
    }
    ingress.close();
  });
  Encoder segments;
  if (std::ranges::count(*names, kSegments) > 0)
    segments = ingress_encoder(write_replication_segments(problem, has_segments, tables.labels));
  return [names, segments, encode = ingress_encoder(std::move(ingress))](std::size_t position, Flow& flow) {
    if ((*names)[position].empty()) return;
    flow.scheme = (*names)[position];
    (flow.scheme == kSegments ? segments : encode)(position, flow);
  };
}

}  // namespace coppice
