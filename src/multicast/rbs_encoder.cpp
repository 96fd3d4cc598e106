#include "multicast/rbs_encoder.hpp"

#include "multicast/splitting.hpp"

namespace coppice {

RbsTables rbs_tables(const MulticastProblem& problem) {
  RbsTables tables(problem.topology());
  for (const RouterId router : problem.topology().routers()) {
    each_port(problem.topology(), router, [&](LinkId link) {
      if (link != kDeliver || problem.delivers_locally(router)) tables.add(router, link);
    });
  }
  return tables;
}

void RbsEncoder::encode(const PathTree& paths, std::span<const RouterId> receivers, Flow& flow) {
  tree_.prune(paths, receivers);
  if (tree_.empty()) return;
  if (measure()) {
    write(flow.add_packet(HeaderKind::kRbs).header);
    return;
  }
  split_tree(
      paths, tree_, [&] { return measure(); },
      [&] {
        measure();
        write(flow.add_packet(HeaderKind::kRbs).header);
      });
}

bool RbsEncoder::measure() {
  sizes_.assign(tree_.nodes().size(), 0);
  bool fits = true;
  for (std::size_t at = tree_.nodes().size(); at-- > 0;) {
    if (!has_code(at)) continue;
    const Tree::Node& node = tree_.nodes()[at];
    std::size_t bits = port_set_bits(tables_->ports(node.router, node.link).size(),
                                     node.child_count + (node.delivers ? 1 : 0));
    std::size_t codes = 0;
    for (std::size_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
      bits += sizes_[child];
      codes += sizes_[child] > 0 ? 1U : 0U;
    }
    sizes_[at] = rbs_code_bits(bits, codes == 0 ? 0 : codes - 1);
    fits = fits &&
           (at == 0 || (sizes_[at] <= kLongestRbsCode && rbs_wire_bits(sizes_[at], false) <= max_header_));
  }
  return fits;
}

void RbsEncoder::write(BitString& code) {
  starts_.resize(tree_.nodes().size());
  starts_[0] = code.extend(sizes_[0]);
  for (std::size_t at = 0; at < tree_.nodes().size(); ++at) {
    if (sizes_[at] == 0) continue;
    const Tree::Node& node = tree_.nodes()[at];
    const RbsPorts ports = tables_->ports(node.router, node.link);
    chosen_.clear();
    for (const Tree::Node& child : tree_.children(node))
      chosen_.push_back(ports.number(tables_->position(child.link)));
    if (node.delivers) chosen_.push_back(narrow(ports.size() - 1));
    write_port_set(ports.size(), chosen_, starts_[at], code);

    const std::size_t width = bit_length(sizes_[at]);
    const std::size_t end = starts_[at] + sizes_[at];
    std::size_t next = starts_[at] + port_set_bits(ports.size(), chosen_.size());
    for (std::size_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
      if (sizes_[child] == 0) continue;
      if (next + sizes_[child] < end) {  // The last code runs to the end, and needs no length.
        code.write(next, sizes_[child], width);
        next += width;
      }
      starts_[child] = next;
      next += sizes_[child];
    }
  }
}

}  // namespace coppice
