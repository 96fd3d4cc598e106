#include "network/tree.hpp"

#include <bit>
#include <utility>

namespace coppice {

void Tree::prune(const PathTree& paths, std::span<const RouterId> receivers) {
  marked_.resize((paths.steps.size() + 63) / 64);
  positions_.resize(paths.steps.size());
  marked_[0] = 1;
  std::size_t count = 1;
  for (const RouterId receiver : receivers) {
    std::uint32_t rank = paths.rank[receiver];
    if (rank == kUnreached) continue;
    // A marked router is already connected to the root, so the climb ends there.
    while ((marked_[rank / 64] >> (rank % 64) & 1U) == 0) {
      marked_[rank / 64] |= std::uint64_t{1} << (rank % 64);
      rank = paths.steps[rank].parent;
      ++count;
    }
  }

  nodes_.resize(count);
  std::uint32_t position = 0;
  for (std::size_t word = 0; word < marked_.size(); ++word) {
    for (std::uint64_t bits = std::exchange(marked_[word], 0); bits != 0; bits &= bits - 1) {
      const std::size_t rank = word * 64 + static_cast<std::size_t>(std::countr_zero(bits));
      const PathTree::Step& step = paths.steps[rank];
      positions_[rank] = position;
      const std::uint32_t parent = positions_[step.parent];
      nodes_[position] = {step.router, step.link, parent, step.hops, 0, 0, false};
      if (position > 0) nodes_[parent].first_child = position - nodes_[parent].child_count++;
      ++position;
    }
  }
  for (const RouterId receiver : receivers) {
    if (paths.reaches(receiver)) nodes_[positions_[paths.rank[receiver]]].delivers = true;
  }
}

std::vector<RouterId> Tree::receivers_depth_first() const {
  std::vector<RouterId> receivers;
  std::vector<std::uint32_t> stack{0};
  while (!stack.empty()) {
    const Node& node = nodes_[stack.back()];
    stack.pop_back();
    if (node.delivers) receivers.push_back(node.router);
    for (std::uint32_t i = node.child_count; i-- > 0;) stack.push_back(node.first_child + i);
  }
  return receivers;
}

}  // namespace coppice
