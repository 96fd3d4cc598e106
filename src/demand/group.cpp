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

Groups some_groups(const Groups& all, std::size_t count,
                   const std::function<std::size_t(std::size_t)>& position_of) {
  struct Store {
    std::vector<Group> groups;  ///< Without their receivers, which would take a block of memory each.
    std::vector<RouterId> receivers;
    std::vector<std::size_t> bounds{0};
  };
  const auto store = std::make_shared<Store>();
  store->groups.resize(count);
  const auto read = all.read;
  std::vector<RouterId> receivers;
  for (std::size_t i = 0; i < count; ++i) {
    Group& group = store->groups[i];
    group.receivers.swap(receivers);
    read(position_of(i), group);
    group.receivers.swap(receivers);
    store->receivers.insert(store->receivers.end(), receivers.begin(), receivers.end());
    store->bounds.push_back(store->receivers.size());
  }
  const auto read_stored = [store](std::size_t position, Group& group) {
    group = store->groups[position];
    const RouterId* const first = store->receivers.data();
    group.receivers.assign(first + store->bounds[position], first + store->bounds[position + 1]);
  };
  return {count, read_stored, all.members, all.has_vpns};
}

}  // namespace coppice
