// Node and adjacency segments (RFC 8402, sec. 3.1 and 3.4) as MPLS labels (RFC 8660). Every router has the
// same block of labels, so a node SID has one label everywhere. Above that block come a router's adjacency
// SIDs, and then whatever else it holds.
#pragma once
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "headers/labels/tables.hpp"
#include "network/equal_paths.hpp"
#include "network/routes.hpp"

namespace coppice {

class Sids {
 public:
  /// The block starts at `first`. No SID uses a link that is down.
  explicit Sids(std::shared_ptr<const Routes> routes, Label first = kFirstLabel);

  [[nodiscard]] const Routes& routes() const { return *routes_; }
  [[nodiscard]] const Topology& topology() const { return routes_->topology(); }
  /// Found when first asked for, by any thread, and then kept.
  [[nodiscard]] const EqualPaths& towards(RouterId target) const;

  [[nodiscard]] Label node(RouterId target) const { return first_ + narrow(index(target)); }
  /// Means something only at the link's tail.
  [[nodiscard]] Label adjacency(LinkId link) const {
    return first_ + narrow(topology().router_count()) + topology().port_number(link);
  }
  /// The first label above a router's adjacency SIDs.
  [[nodiscard]] Label first_free(RouterId router) const {
    return first_ + narrow(topology().router_count() + topology().ports(router).size());
  }

  /// Adds the branch by which a router sends towards another, which it must reach, with `below` under the
  /// node SID. It splits over the shortest paths, and leaves the SID off a link that ends at the target.
  void add_branch(Branches& branches, RouterId from, RouterId target,
                  std::span<const Label> below = {}) const;
  /// Adds a router's entry for the node SID of another, which it must reach. Labels must be added in order.
  void add_node_entry(LabelTable& table, RouterId router, RouterId target) const;

  /// Throws TooLarge if every router's SIDs would not fit in memory.
  static void check_size(const Topology& topology);
  enum class Held : std::uint8_t { kNodes, kNodesAndAdjacencies };
  /// Gives each router that forwards all its SIDs. It checks their size first.
  void install(LabelTables& tables, Held held) const;

 private:
  struct Slot {
    std::once_flag found;
    std::optional<EqualPaths> paths;
  };

  std::shared_ptr<const Routes> routes_;
  Label first_;
  PerLink<bool> down_;
  mutable std::vector<Slot> slots_;
};

}  // namespace coppice
