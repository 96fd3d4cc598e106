#include "multicast/filters/filter_encoder.hpp"

#include <algorithm>

#include "multicast/splitting.hpp"

namespace coppice {

void FilterEncoder::encode(const PathTree& paths, std::span<const RouterId> receivers,
                           std::optional<Label> shared, Flow& flow, std::size_t leg_hops) {
  tree_.prune(paths, receivers);
  if (tree_.empty()) return;
  const BloomFormat& format = ids_->format();
  const auto fits = [&] {
    list_tests(shared);
    if (format.fill == 1) return true;
    try_filter(wanted_, best_tag({wanted_, unwanted_}), format.m);
    return !format.too_full(trial_.view());
  };
  const auto send = [&] {
    BitString& header = flow.add_packet(kind_).header;
    kind_ == kKindOf<MpssKind> ? write_mpss(header) : write_dmpss(header, leg_hops);
  };
  if (fits()) {
    send();
    return;
  }
  split_tree(paths, tree_, fits, [&] {
    list_tests(shared);
    send();
  });
}

void FilterEncoder::list_tests(std::optional<Label> shared) {
  wanted_.clear();
  // A node's delivery is tested with its children's links, which all come before any deeper node's.
  const auto nodes = tree_.nodes();
  std::uint32_t listed = 0;
  const auto list_deliveries = [&](std::uint32_t end) {
    for (; delivers_locally_ && listed < end; ++listed) {
      const Tree::Node& node = nodes[listed];
      if (node.delivers && topology_->forwards(node.router))
        wanted_.push_back({listed, narrow(port_key(*topology_, node.router, kDeliver))});
    }
  };
  for (const Tree::Node& child : nodes.subspan(1)) {
    list_deliveries(child.parent);
    wanted_.push_back({child.parent, narrow(index(child.link))});
  }
  list_deliveries(narrow(nodes.size()));
  unwanted_.clear();
  if (best_sizes_ || ids_->format().tags > 1) list_unwanted(shared);
}

void FilterEncoder::list_unwanted(std::optional<Label> shared) {
  node_labels_.assign(tree_.nodes().size(), shared.value_or(0));
  for (std::uint32_t at = 0; at < tree_.nodes().size(); ++at) {
    const Tree::Node& node = tree_.nodes()[at];
    if (at > 0 && !topology_->forwards(node.router)) continue;
    // Ports and children are both in port order, so one pass pairs them.
    std::uint32_t child = node.first_child;
    const auto consider = [&](LinkId link, Label onward) {
      const std::size_t key = port_key(*topology_, node.router, link);
      if (child < node.first_child + node.child_count && tree_.nodes()[child].link == link) {
        node_labels_[child++] = onward;
      } else if (link == kDeliver ? !node.delivers && ids_->has_id(key) : reverse(link) != node.link) {
        unwanted_.push_back({at, narrow(key)});
      }
    };
    if (shared) {
      const Entry entry = labels_->at(node.router).entry_at(node_labels_[at] - kFirstLabel);
      for (const Branch& branch : entry.branches)
        consider(branch.link, branch.link == kDeliver ? 0 : entry.push(branch)[0]);
    } else {
      each_port(*topology_, node.router, [&](LinkId link) { consider(link, 0); });
    }
  }
}

inline std::size_t FilterEncoder::place(std::uint32_t node, BitPosition position,
                                        BloomFormat::Fold fold) const {
  if (!ids_->format().permute) return fold(position);
  // Undo the permutation of each router on the way, the last first.
  for (;; node = tree_.nodes()[node].parent) {
    position = ids_->permutations[tree_.nodes()[node].router][position];
    if (node == 0) return position;
  }
}

void FilterEncoder::insert(std::span<const Test> wanted, std::size_t tag, std::size_t size, std::size_t at,
                           BitString& out) const {
  const ShortFilter* const folded = ids_->format().permute ? nullptr : ids_->folded_ids(size, tag);
  if (folded != nullptr) {
    ShortFilter filter{};
    for (const Test& test : wanted) {
      for (std::size_t word = 0; word < filter.size(); ++word) filter[word] |= folded[test.key][word];
    }
    out.write(at, BitSpan(filter.data(), 0, size));
    return;
  }
  const BloomFormat::Fold fold = ids_->format().fold_to(size);
  if (!ids_->format().permute) {
    std::uint64_t* const words = out.words();
    for (const Test& test : wanted)
      each_position(ids_->id(test.key, tag), [&](BitPosition position) {
        words[(at + fold(position)) / 64] |= bit_mask(at + fold(position));
      });
    return;
  }
  for (const Test& test : wanted) {
    for (const BitPosition position : ids_->id(test.key, tag)) out.set(at + place(test.node, position, fold));
  }
}

void FilterEncoder::try_filter(std::span<const Test> wanted, std::size_t tag, std::size_t size) {
  trial_.clear();
  insert(wanted, tag, size, trial_.extend(size), trial_);
}

std::size_t FilterEncoder::false_positives(std::span<const Test> unwanted, std::size_t tag) const {
  const BloomFormat::Fold fold = ids_->format().fold_to(trial_.size());
  return static_cast<std::size_t>(std::ranges::count_if(unwanted, [&](const Test& test) {
    return std::ranges::all_of(ids_->id(test.key, tag), [&](BitPosition position) {
      return trial_.view().test(place(test.node, position, fold));
    });
  }));
}

std::size_t FilterEncoder::natural_size(std::span<const Test> wanted, std::size_t tag) {
  const BloomFormat& format = ids_->format();
  if (kind_ == kKindOf<MpssKind>) return format.m;
  const std::uint64_t count = ++counts_made_;
  if (count == 1) {
    marks_.resize(format.m);
    level_sizes_.resize(format.m + 1);
  }
  std::uint64_t* const marks = marks_.data();
  std::size_t ones = 0;
  for (const Test& test : wanted) {
    each_position(ids_->id(test.key, tag), [&](BitPosition position) {
      ones += std::exchange(marks[position], count) != count ? 1U : 0U;
    });
  }
  std::size_t& size = level_sizes_[ones];
  if (size == 0) size = format.level_size(static_cast<double>(ones) / static_cast<double>(format.m));
  return size;
}

std::size_t FilterEncoder::best_tag(Tests tests) {
  const BloomFormat& format = ids_->format();
  std::size_t best = 0;
  std::size_t fewest = SIZE_MAX;
  for (std::size_t tag = 0; format.tags > 1 && tag < format.tags && fewest > 0; ++tag) {
    try_filter(tests.wanted, tag, natural_size(tests.wanted, tag));
    if (format.too_full(trial_.view())) continue;
    const std::size_t count = false_positives(tests.unwanted, tag);
    if (count < fewest) best = tag;
    fewest = std::min(fewest, count);
  }
  return best;
}

std::pair<std::size_t, std::size_t> FilterEncoder::cheapest_level(Tests tests, std::size_t links) {
  const BloomFormat& format = ids_->format();
  std::pair<std::size_t, std::size_t> best;
  std::size_t least = SIZE_MAX;
  for (std::size_t size = format.mult; size <= format.m && size * links < least; size += format.mult) {
    for (std::size_t tag = 0; tag < format.tags && size * links < least; ++tag) {
      try_filter(tests.wanted, tag, size);
      const std::size_t cost = size * links + payload_bits_ * false_positives(tests.unwanted, tag);
      if (cost < least) best = {size, tag};
      least = std::min(least, cost);
    }
  }
  return best;
}

void FilterEncoder::write_mpss(BitString& header) {
  const BloomFormat& format = ids_->format();
  const std::size_t tag = best_tag({wanted_, unwanted_});
  insert(wanted_, tag, format.m, append_mpss(format, tree_.depth(), tag, header), header);
}

void FilterEncoder::write_dmpss(BitString& header, std::size_t leg_hops) {
  Tests left{wanted_, unwanted_};
  for (std::uint32_t depth = 0; !left.wanted.empty(); ++depth) {
    const auto take_level = [&](std::span<const Test>& tests) {
      std::size_t count = 0;
      while (count < tests.size() && tree_.nodes()[tests[count].node].depth == depth) ++count;
      return std::exchange(tests, tests.subspan(count)).first(count);
    };
    const Tests level{take_level(left.wanted), take_level(left.unwanted)};
    std::size_t size = 0;
    std::size_t tag = 0;
    if (best_sizes_) {
      // A level rides every link down to the routers that take it off.
      const auto carried =
          std::ranges::upper_bound(tree_.nodes(), depth, {}, &Tree::Node::depth) - tree_.nodes().begin();
      std::tie(size, tag) = cheapest_level(level, leg_hops + static_cast<std::size_t>(carried) - 1);
    } else {
      tag = best_tag(level);
      size = natural_size(level.wanted, tag);
    }
    insert(level.wanted, tag, size, append_level(ids_->format(), size, tag, header), header);
  }
}

}  // namespace coppice
