#include "demand/script.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace coppice {

using Kind = Action::Kind;

Script script_of(const Topology& topology, const Groups& groups, std::uint32_t packets) {
  Script script;
  auto read = groups.read;
  Group group;
  for (std::uint32_t stream = 0; stream < groups.count; ++stream) {
    read(stream, group);
    const std::string suffix = '@' + topology.name(group.source);
    if (group.name.ends_with(suffix)) group.name.resize(group.name.size() - suffix.size());
    script.streams.push_back({group.name, group.source});
    for (const RouterId receiver : group.receivers)
      script.actions.push_back({0, Kind::kJoin, stream, receiver});
    script.actions.push_back({.kind = Kind::kSend, .stream = stream, .number = packets});
  }
  return script;
}

std::function<Script()> random_sessions(std::vector<RouterId> endpoints, const SessionRecipe& recipe) {
  return [endpoints = std::move(endpoints), recipe, random = Random::stream(recipe.seed, 0), now = Time{0},
          number = std::size_t{0}]() mutable {
    now += from_ms(random.exponential(1000 / recipe.per_second));
    random.choose(endpoints, recipe.members + 1);
    const Time start = now + from_ms(recipe.silence_ms / 2);
    const Time stop = start + from_ms(random.exponential(recipe.traffic_ms));
    const Time end = stop + from_ms(recipe.silence_ms / 2);
    const auto packets =
        static_cast<std::uint32_t>(std::min<Time>((stop - start) / recipe.interval, INT32_MAX) + 1);

    Script script{{{'s' + std::to_string(++number), endpoints.front()}}, {}};
    for (std::size_t i = 1; i <= recipe.members; ++i)
      script.actions.push_back({now, Kind::kJoin, 0, endpoints[i]});
    // The last packet goes just as the traffic stops, so that the interval does not shorten the hold on
    // labels.
    script.actions.push_back({.at = start, .kind = Kind::kSend, .number = packets});
    script.actions.push_back({.at = stop, .kind = Kind::kSend, .number = 1});
    for (std::size_t i = 1; i <= recipe.members; ++i)
      script.actions.push_back({end, Kind::kLeave, 0, endpoints[i]});
    return script;
  };
}

}  // namespace coppice
