// A label is a position in its router's table, so it depends on all the trees before it. Many threads
// therefore find the trees, and one writes them in order. A tree passes a router once, so its label there is
// the table's next, and the tree can be written from the root down.
#include "multicast/trees/tree_batches.hpp"

#include <memory>
#include <span>

#include "multicast/trees/label_writer.hpp"

namespace coppice {
namespace {

/// The trees of a run of groups, end to end.
struct FoundTrees {
  struct Size {
    std::uint32_t links;
    std::uint32_t deliveries;
  };
  std::vector<Size> sizes;
  Buffer<LinkId> links;         ///< Breadth first, so that a router's branches are in port order.
  Buffer<RouterId> deliveries;  ///< Only at routers that forward.
};

FoundTrees find_trees(const MulticastProblem& problem, const GroupTrees& trees, std::size_t first,
                      std::size_t last) {
  const Topology& topology = problem.topology();
  const auto read = problem.groups.read;
  FoundTrees found;
  Group group;
  Tree tree;
  for (std::size_t position = first; position < last; ++position) {
    read(position, group);
    const auto paths = trees.paths(position, group);
    const std::size_t links = tree.mark(*paths, group.receivers);
    LinkId* next = found.links.extend(links);
    for (const std::uint32_t rank : tree.marked_ranks()) *next++ = paths->steps[rank].link;
    const std::size_t before = found.deliveries.size();
    for (const RouterId receiver : group.receivers) {
      if (topology.forwards(receiver) && paths->reaches(receiver)) found.deliveries.push_back(receiver);
    }
    found.sizes.push_back({narrow(links), narrow(found.deliveries.size() - before)});
  }
  return found;
}

class BatchWriter {
 public:
  BatchWriter(const MulticastProblem& problem, LabelTables& tables)
      : topology_(problem.topology()),
        tables_(tables),
        writer_(problem, tables),
        slots_(topology_.router_count()) {
    for (const RouterId router : topology_.routers()) {
      LabelTable& table = tables.at(router);
      slots_[router] = {&table.pending(),
                        topology_.forwards(router) ? kFirstLabel + narrow(table.size()) : 0};
    }
  }

  void write(const FoundTrees& found) {
    std::span<const LinkId> links = found.links;
    std::span<const RouterId> deliveries = found.deliveries;
    for (const FoundTrees::Size size : found.sizes) {
      if (size.links > 0) write_tree(links.first(size.links), deliveries.first(size.deliveries));
      ingress.close();
      links = links.subspan(size.links);
      deliveries = deliveries.subspan(size.deliveries);
    }
  }

  LabelTable ingress;

 private:
  struct Slot {
    Branches* branches;
    Label label;  ///< That the next tree will have. At an edge router, 0 until the first.
  };

  void write_tree(std::span<const LinkId> links, std::span<const RouterId> deliveries) {
    const RouterId source = topology_.tail(links.front());
    slots_[source].branches = &ingress.pending();
    RouterId* const first = forwarding_.room(links.size());
    RouterId* last = first;
    for (const LinkId link : links) {
      const RouterId router = topology_.head(link);
      if (slots_[router].label == 0) slots_[router].label = writer_.edge_label(router);
      slots_[topology_.tail(link)].branches->add(link, slots_[router].label);
      *last = router;
      last += topology_.forwards(router) ? 1 : 0;
    }
    for (const RouterId router : deliveries) slots_[router].branches->add(kDeliver);
    for (const RouterId router : std::span(first, last))
      slots_[router].label = tables_.at(router).close() + 1;
    slots_[source].branches = &tables_.at(source).pending();
  }

  const Topology& topology_;
  LabelTables& tables_;
  LabelWriter writer_;
  PerRouter<Slot> slots_;
  Buffer<RouterId> forwarding_;
};

}  // namespace

LabelTable write_group_trees(const MulticastProblem& problem, const GroupTrees& trees, LabelTables& tables) {
  BatchWriter writer(problem, tables);
  const auto find = [&](std::size_t first, std::size_t last) {
    return [found = std::make_shared<FoundTrees>(find_trees(problem, trees, first, last)), &writer] {
      writer.write(*found);
    };
  };
  parallel_pieces(problem.groups.count, find, problem.search.progress);
  return std::move(writer.ingress);
}

}  // namespace coppice
