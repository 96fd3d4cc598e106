#include "multicast/splitting.hpp"

#include <algorithm>

namespace coppice {

void split_tree(const PathTree& paths, Tree& tree, const std::function<bool()>& fits,
                const std::function<void()>& send) {
  const std::vector<RouterId> receivers = tree.receivers_depth_first();
  for (std::span<const RouterId> left = receivers; !left.empty();) {
    const auto run_fits = [&](std::size_t count) {
      tree.prune(paths, left.first(count));
      return fits();
    };
    // Double, then bisect, so that the work follows the run's length and not the group's.
    std::size_t good = 1;
    std::size_t bad = 2;
    for (; bad <= left.size() && run_fits(bad); bad *= 2) good = bad;
    bad = std::min(bad, left.size() + 1);
    while (bad - good > 1) {
      const std::size_t middle = (good + bad) / 2;
      (run_fits(middle) ? good : bad) = middle;
    }
    tree.prune(paths, left.first(good));
    send();
    left = left.subspan(good);
  }
}

}  // namespace coppice
