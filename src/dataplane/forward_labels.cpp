// Label switching. A hybrid packet carries a Bloom filter below its label: a unicast LSP carries it
// untouched, and a shared tree takes only the branches that the filter matches (Fernández's thesis,
// sec. 4.3.1.1).
#include <fmt/core.h>

#include "dataplane/forwarder.hpp"
#include "support/limits.hpp"

namespace coppice {

void Forwarder::switch_label(std::uint32_t at) {
  Copy& copy = flight_.copies[at];
  const bool per_link = tables_.labels.space() == LabelSpace::kInterface;
  const auto entry = per_link && copy.link == kNoLink
                         ? std::nullopt
                         : tables_.labels.at(copy.router, copy.link).find(copy.top_label);
  if (!entry) {
    fail(at, fmt::format("has no entry for label {}", copy.top_label));
    return;
  }
  copy.unicast = entry->unicast;
  const bool receives = only_receives(copy);
  if (!receives && may_revisit(copy)) {
    for (auto visit = earlier_visit(at); visit; visit = earlier_visit(*visit)) {
      const Copy& earlier = flight_.copies[*visit];
      copy.looped = copy.looped || (!copy.unicast && !earlier.unicast);
      if (earlier.depth > 0 && earlier.top_label == copy.top_label &&
          (!per_link || earlier.link == copy.link)) {
        copy.looped = true;
        fail(at, fmt::format("gets label {} a second time: a label loop", copy.top_label));
        return;
      }
    }
  }
  if (is_filter(copy.kind) && !entry->unicast && !receives) {
    filter_branches(at, *entry);
    return;
  }
  const Header header{copy.header_offset, copy.header_size};
  for (const Branch& branch : entry->branches) {
    if (receives && branch.link != kDeliver) {
      fail(at, "is an edge router, and may not pass a packet on");
    } else {
      take_branch(at, branch.link, entry->push(branch), header);
    }
  }
}

void Forwarder::take_branch(std::uint32_t at, LinkId link, std::span<const Label> push, Header header) {
  const Copy& parent = flight_.copies[at];
  const std::uint32_t kept = parent.depth == 0 ? 0 : parent.depth - 1;
  const std::uint32_t depth = kept + narrow(push.size());
  std::uint32_t below = parent.below;
  if (link == kDeliver) {
    if (depth == 0) {
      deliver(at);
    } else {
      fail(at, "delivers a packet that still has labels");
    }
    return;
  }
  if (depth > limits::kStackDepth) {
    fail(at, fmt::format("makes a stack of over {} labels", limits::kStackDepth));
    return;
  }
  Label top = 0;
  if (!push.empty()) {
    top = push.front();
    for (std::size_t i = push.size(); --i > 0;) {
      flight_.stacks.push_back({push[i], below});
      below = narrow(flight_.stacks.size() - 1);
    }
  } else if (kept > 0) {
    top = flight_.stacks[below].label;
    below = flight_.stacks[below].below;
  }
  Copy& copy = send(at, link, header);
  copy.top_label = top;
  copy.below = below;
  copy.depth = depth;
}

}  // namespace coppice
