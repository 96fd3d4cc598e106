#include "network/tree.hpp"

#include <bit>
#include <utility>

#include "support/ones.hpp"

namespace coppice {

std::size_t Tree::mark(const PathTree& paths, std::span<const RouterId> receivers) {
  if (paths.on_path.empty()) {
    marked_.assign((paths.steps.size() + 63) / 64, 0);
    marked_[0] = 1;
    for (const RouterId receiver : receivers) {
      // A marked router is already connected to the root, so the climb ends there.
      for (std::uint32_t rank = paths.rank[receiver];
           rank != kUnreached && (marked_[rank / 64] >> (rank % 64) & 1U) == 0;
           rank = paths.steps[rank].parent)
        marked_[rank / 64] |= std::uint64_t{1} << (rank % 64);
    }
  } else {
    PathTree::Ranks all{1};
    for (const RouterId receiver : receivers) {
      for (std::size_t word = 0; word < all.size(); ++word) all[word] |= paths.on_path[receiver][word];
    }
    marked_.assign(all.begin(), all.end());
  }
  std::size_t count = 0;
  for (const std::uint64_t word : marked_) count += count_ones(word);
  marked_count_ = count;
  return count - 1;
}

std::span<const std::uint32_t> Tree::marked_ranks() {
  std::uint32_t* const ranks = ranks_.room(marked_count_);
  std::uint32_t* next = ranks;
  for (std::size_t word = 0; word < marked_.size(); ++word) {
    for (std::uint64_t bits = marked_[word]; bits != 0; bits &= bits - 1)
      *next++ = narrow(word * 64 + static_cast<std::size_t>(std::countr_zero(bits)));
  }
  return {ranks + 1, next};
}

void Tree::prune(const PathTree& paths, std::span<const RouterId> receivers) {
  const std::size_t count = mark(paths, receivers) + 1;
  // One of these for each thread, however many trees it keeps.
  thread_local Buffer<std::uint32_t> positions_of_ranks;
  std::uint32_t* const positions = positions_of_ranks.room(paths.steps.size());
  nodes_.clear();
  Node* const nodes = nodes_.extend(count);
  nodes[0] = {paths.root(), kNoLink, 0, 0, 0, 0, false};
  positions[0] = 0;
  marked_[0] ^= 1;
  std::uint32_t position = 1;
  std::uint32_t last_parent = 0;
  std::uint32_t first_sibling = 1;
  for (std::size_t word = 0; word < marked_.size(); ++word) {
    for (std::uint64_t bits = marked_[word]; bits != 0; bits &= bits - 1, ++position) {
      const std::size_t rank = word * 64 + static_cast<std::size_t>(std::countr_zero(bits));
      const PathTree::Step& step = paths.steps[rank];
      const std::uint32_t parent = positions[step.parent];
      positions[rank] = position;
      nodes[position] = {step.router, step.link, parent, step.hops, 0, 0, false};
      // Siblings come together. This is arithmetic, since a branch here would often go the wrong way.
      first_sibling += (position - first_sibling) *
                       static_cast<std::uint32_t>(parent != std::exchange(last_parent, parent));
      nodes[parent].first_child = first_sibling;
      nodes[parent].child_count = position + 1 - first_sibling;
    }
  }
  for (const RouterId receiver : receivers) {
    if (paths.reaches(receiver)) nodes[positions[paths.rank[receiver]]].delivers = true;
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
