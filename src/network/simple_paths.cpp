#include "network/simple_paths.hpp"

#include <algorithm>

namespace coppice {

PathRanking::PathRanking(const Topology& topology, RouterId source, RouterId target)
    : topology_(topology), target_(target) {
  offer({}, shortest_paths(topology, source));
}

void PathRanking::offer(Path path, const PathTree& onward) {
  if (!onward.reaches(target_)) return;
  Path rest;
  onward.path_to(target_, rest);
  path.insert(path.end(), rest.begin(), rest.end());
  Cost cost = 0;
  for (const LinkId link : path) cost += topology_.cost(link);
  const std::size_t hops = path.size();
  waiting_.emplace(cost, hops, std::move(path));
}

void PathRanking::branch_from_last() {
  const Path& last = found_.back();
  PerLink<bool> closed(topology_.link_count());
  for (auto fork = last.begin(); fork != last.end(); ++fork) {
    const Path prefix(last.begin(), fork);
    for (const Path& other : found_) {
      if (other.size() > prefix.size() && std::equal(prefix.begin(), prefix.end(), other.begin()))
        closed[other[prefix.size()]] = true;
    }
    const RouterId router = topology_.tail(*fork);
    for (const LinkId link : topology_.links_into(router)) closed[link] = true;
    offer(prefix, shortest_paths(topology_, router, closed));
  }
}

const std::vector<Path>& PathRanking::first(std::size_t count) {
  while (found_.size() < count) {
    if (branched_ < found_.size()) branch_from_last();
    branched_ = found_.size();
    if (waiting_.empty()) break;
    found_.push_back(std::get<Path>(*waiting_.begin()));
    waiting_.erase(waiting_.begin());
  }
  return found_;
}

}  // namespace coppice
