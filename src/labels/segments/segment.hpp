// Segment lists that are chosen for their own sake, and so may split.
#pragma once
#include <vector>

#include "network/ids.hpp"

namespace coppice {

struct Segment {
  RouterId end;
  LinkId link = kNoLink;  ///< Of an adjacency segment. A node segment has none.
  bool operator==(const Segment&) const = default;
};

/// Each segment but the last ends at a router that forwards. If the first is a link, the ingress sends on it
/// and needs no label for it.
using SegmentList = std::vector<Segment>;

}  // namespace coppice
