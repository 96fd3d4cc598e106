// A delivery tree: the part of a root's paths that leads to chosen routers.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "network/paths.hpp"
#include "support/buffer.hpp"

namespace coppice {

/// Reusable: `prune` keeps its memory from one call to the next.
class Tree {
 public:
  struct Node {
    RouterId router;
    LinkId link;  ///< From the parent; kNoLink at the root.
    std::uint32_t parent;
    std::uint32_t depth;
    std::uint32_t first_child;
    std::uint32_t child_count;
    bool delivers;
  };

  /// Becomes the union of the paths to those of `receivers` that the root reaches.
  /// Time: O(routers / 64 + receivers + links of the tree).
  void prune(const PathTree& paths, std::span<const RouterId> receivers);

  /// Only counts the links that `prune` would give, which is much quicker.
  std::size_t mark(const PathTree& paths, std::span<const RouterId> receivers);

  /// After `mark`: the ranks that those links lead to, in order. They last until the next call.
  std::span<const std::uint32_t> marked_ranks();

  /// Breadth first from the root, each node's children side by side in port order.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const Node> children(const Node& node) const {
    return nodes().subspan(node.first_child, node.child_count);
  }
  [[nodiscard]] std::size_t link_count() const { return nodes_.size() - 1; }
  [[nodiscard]] std::uint32_t depth() const { return nodes().back().depth; }
  [[nodiscard]] bool empty() const { return nodes_.size() == 1 && !nodes_[0].delivers; }
  /// The routers it delivers to, depth first, so that neighbours in the list share most of their paths.
  [[nodiscard]] std::vector<RouterId> receivers_depth_first() const;

 private:
  Buffer<Node> nodes_;
  std::vector<std::uint64_t> marked_;  ///< A bit for each rank.
  std::size_t marked_count_ = 0;
  Buffer<std::uint32_t> ranks_;
};

}  // namespace coppice
