// Multicast demands.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "network/ids.hpp"

namespace coppice {

/// One source and its receivers. A group with several sources is one of these for each.
struct Group {
  std::string name{};
  RouterId source{};
  std::vector<RouterId> receivers{};  ///< Each once, and never the source.
  double rate = 1;
  std::string vpn{};
};

/// Groups by position, so that millions of random ones need never be in memory together.
struct Groups {
  std::size_t count = 0;
  /// Fills in the group at a position. It may hold scratch memory: each thread uses a copy of its own.
  std::function<void(std::size_t, Group&)> read;
  /// Every router that may be a member, in index order.
  std::vector<RouterId> members;
  bool has_vpns = false;
};

Groups stored_groups(std::vector<Group> groups);
/// The groups at `position_of(i)` for each i below `count`, read once. The possible members stay the same.
Groups some_groups(const Groups& all, std::size_t count,
                   const std::function<std::size_t(std::size_t)>& position_of);

}  // namespace coppice
