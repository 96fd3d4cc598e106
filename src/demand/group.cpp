#include "demand/group.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace coppice {

Groups stored_groups(std::vector<Group> groups) {
  std::vector<RouterId> members;
  for (const Group& group : groups) {
    members.push_back(group.source);
    members.insert(members.end(), group.receivers.begin(), group.receivers.end());
  }
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  members.shrink_to_fit();
  const bool has_vpns = std::ranges::any_of(groups, [](const Group& group) { return !group.vpn.empty(); });
  const auto stored = std::make_shared<const std::vector<Group>>(std::move(groups));
  return {stored->size(), [stored](std::size_t position, Group& group) { group = (*stored)[position]; },
          std::move(members), has_vpns};
}

}  // namespace coppice
