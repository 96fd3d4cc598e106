// What each group would need of the routers, and would cost, in each *shape*: on a shared tree from one of a
// few roots, or on each kind of tree of its own.
#pragma once
#include <span>
#include <vector>

#include "multicast/auto/allocation.hpp"

namespace coppice {

class TreeShapes {
 public:
  /// Throws TooLarge if the table would be.
  TreeShapes(const MulticastProblem& problem, const TreeOffer& offer);

  /// Shapes below this are roots; the rest are kinds of own tree.
  [[nodiscard]] std::uint32_t roots() const { return narrow(roots_.size()); }
  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] RouterId root(std::uint32_t shape) const { return roots_[shape]; }
  [[nodiscard]] std::size_t words() const { return words_; }

  /// A bit for each router that the group's part of the tree reaches, and for a shared tree's root. Of
  /// replication segments, only for those that replicate.
  [[nodiscard]] const std::uint64_t* routers(std::uint32_t group, std::uint32_t shape) const {
    return &routers_[at(group, shape) * words_];
  }
  /// What the group pays besides `link_cost` for each of the tree's routers. Infinite if the shape cannot
  /// serve.
  [[nodiscard]] double extra_cost(std::uint32_t group, std::uint32_t shape) const {
    return extra_costs_[at(group, shape)];
  }
  [[nodiscard]] double link_cost(std::uint32_t group) const { return link_costs_[group]; }
  [[nodiscard]] double cost_alone(std::uint32_t group, std::uint32_t shape) const;
  /// Whether any of its receivers can be reached.
  [[nodiscard]] bool sends(std::uint32_t group) const { return sends_[group] != 0; }

 private:
  [[nodiscard]] std::size_t at(std::uint32_t group, std::uint32_t shape) const {
    return std::size_t{group} * count_ + shape;
  }
  void fill(const MulticastProblem& problem, const TreeOffer& offer, std::uint32_t position,
            const Group& group, Tree& tree);

  std::size_t words_;
  std::vector<RouterId> roots_;
  std::uint32_t count_ = 0;
  std::vector<std::uint64_t> routers_;
  std::vector<double> extra_costs_;
  std::vector<double> link_costs_;
  std::vector<std::uint8_t> sends_;
};

}  // namespace coppice
