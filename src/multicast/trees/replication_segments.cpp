// A branch takes the tree's link, and pushes the next replication SID, under that router's node SID unless
// the link ends there. A node SID has one label everywhere, but only the routers that some packet brings it
// to get its entry, since all pairs would not fit in a large network. So that replication SIDs can still run
// without a gap, a first pass counts them, and the node SIDs start above the fullest table's.
#include "multicast/trees/replication_segments.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "multicast/trees/label_writer.hpp"
#include "plan/sids.hpp"

namespace coppice {
namespace {

using Chooses = std::function<bool(std::size_t)>;

/// The node at which the stretch through a node ends.
std::uint32_t stretch_end(const Tree& tree, std::uint32_t at) {
  while (!replicates(tree.nodes()[at])) at = tree.nodes()[at].first_child;
  return at;
}

struct Needs {
  PerRouter<std::size_t> replication_sids;
  /// For each router, those that a branch sends its node SID to.
  PerRouter<std::set<RouterId>> first_readers;
};

Needs find_needs(const MulticastProblem& problem, const Chooses& chosen) {
  const std::size_t routers = problem.topology().router_count();
  Needs needs{PerRouter<std::size_t>(routers), PerRouter<std::set<RouterId>>(routers)};
  Tree tree;
  problem.each_group([&](std::size_t position, const Group& group) {
    if (!chosen(position)) return;
    tree.prune(*problem.routes->from(group.source), group.receivers);
    const auto nodes = tree.nodes();
    for (std::uint32_t at = 1; at < nodes.size(); ++at) {
      if (replicates(nodes[at])) {
        ++needs.replication_sids[nodes[at].router];
      } else if (nodes[at].parent == 0 || replicates(nodes[nodes[at].parent])) {
        needs.first_readers[nodes[stretch_end(tree, at)].router].insert(nodes[at].router);
      }
    }
  });
  return needs;
}

Label first_node_sid(const Topology& topology, const Needs& needs, const LabelTables& tables) {
  std::size_t fullest = 0;
  for (const RouterId router : topology.routers()) {
    if (topology.forwards(router))
      fullest = std::max(fullest, tables.at(router).size() + needs.replication_sids[router]);
  }
  return kFirstLabel + narrow(fullest);
}

class SegmentWriter {
 public:
  SegmentWriter(const MulticastProblem& problem, const Needs& needs, LabelTables& tables)
      : problem_(problem),
        topology_(problem.topology()),
        needs_(needs),
        tables_(tables),
        edges_(problem, tables),
        first_node_sid_(first_node_sid(topology_, needs, tables)),
        sids_(problem.routes, first_node_sid_) {}

  /// Adds the root's branches to `root`. Leaves first: labels are assigned downstream.
  void write_tree(const Tree& tree, Branches& root) {
    const auto nodes = tree.nodes();
    labels_.resize(nodes.size());
    for (std::size_t at = nodes.size(); --at > 0;) {
      const Tree::Node& node = nodes[at];
      if (!topology_.forwards(node.router)) {
        labels_[at] = edges_.edge_label(node.router);
      } else if (replicates(node)) {
        LabelTable& table = tables_.at(node.router);
        add_branches(tree, node, table.pending());
        labels_[at] = table.close();
      }
    }
    add_branches(tree, nodes.front(), root);
  }

  /// After the last tree.
  void write_node_sids() {
    tables_.set_first_sid(first_node_sid_);
    const auto find_piece = [&](std::size_t first, std::size_t last) {
      const auto found = std::make_shared<NodeEntries>();
      for (std::size_t target = first; target < last; ++target) find_entries(router_id(target), *found);
      return [this, found] {
        for (std::size_t i = 0; i < found->places.size(); ++i) {
          LabelTable& table = tables_.at(found->places[i].first);
          table.pending().add_copy(found->branches, found->branches.items()[i]);
          table.close_as(found->places[i].second, true);
        }
      };
    };
    parallel_pieces(topology_.router_count(), find_piece);
  }

 private:
  /// A router, a label and one branch for each.
  struct NodeEntries {
    std::vector<std::pair<RouterId, Label>> places;
    Branches branches;
  };

  void add_branches(const Tree& tree, const Tree::Node& node, Branches& out) const {
    for (std::uint32_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
      const std::uint32_t end = stretch_end(tree, child);
      const LinkId link = tree.nodes()[child].link;
      if (end == child) {
        out.add(link, labels_[end]);
      } else {
        out.add(link, std::array{sids_.node(tree.nodes()[end].router), labels_[end]});
      }
    }
    if (node.delivers) out.add(kDeliver);
  }

  /// Of every router on a shortest path from one of the target's first readers.
  void find_entries(RouterId target, NodeEntries& entries) const {
    const std::set<RouterId>& firsts = needs_.first_readers[target];
    if (firsts.empty()) return;
    const Sids sids(problem_.routes, first_node_sid_);  // Its own, so that one target's paths are not kept.
    std::set<RouterId> seen = firsts;
    for (std::vector<RouterId> waiting(firsts.begin(), firsts.end()); !waiting.empty();) {
      const RouterId router = waiting.back();
      waiting.pop_back();
      entries.places.emplace_back(router, sids.node(target));
      sids.add_branch(entries.branches, router, target);
      for (const LinkId link : sids.towards(target).next(router)) {
        const RouterId next = topology_.head(link);
        if (next != target && seen.insert(next).second) waiting.push_back(next);
      }
    }
  }

  const MulticastProblem& problem_;
  const Topology& topology_;
  const Needs& needs_;
  LabelTables& tables_;
  LabelWriter edges_;
  Label first_node_sid_;
  Sids sids_;
  std::vector<Label> labels_;  ///< Of each node of the tree that replicates.
};

}  // namespace

LabelTable write_replication_segments(const MulticastProblem& problem, const Chooses& chosen,
                                      LabelTables& tables) {
  const Needs needs = find_needs(problem, chosen);
  SegmentWriter writer(problem, needs, tables);
  LabelTable ingress;
  Tree tree;
  problem.each_group([&](std::size_t position, const Group& group) {
    if (chosen(position)) {
      tree.prune(*problem.routes->from(group.source), group.receivers);
      writer.write_tree(tree, ingress.pending());
    }
    ingress.close();
  });
  writer.write_node_sids();
  return ingress;
}

}  // namespace coppice
