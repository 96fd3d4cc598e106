// Sending a group as several packets, when one header cannot hold its whole tree.
#pragma once
#include <functional>
#include <span>

#include "network/tree.hpp"

namespace coppice {

/// Cuts `tree`'s receivers, in depth-first order, into the longest runs whose trees `fit`, and calls `send`
/// with `tree` set to each in turn. A receiver that does not fit even alone is sent alone.
void split_tree(const PathTree& paths, Tree& tree, const std::function<bool()>& fits,
                const std::function<void()>& send);

}  // namespace coppice
