#include "report/timelines.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "present/signal.hpp"

namespace coppice {
namespace {

constexpr std::size_t kRoutersInATimeline = 20;
constexpr std::size_t kLinesInATimeline = 120;

/// Breadth first along the messages: from the source, and then from any router that this has not reached.
std::vector<RouterId> nearest_routers(RouterId source, const std::vector<LogLine>& lines) {
  std::map<RouterId, std::set<RouterId>> peers;
  std::vector<RouterId> starts{source};
  for (const auto& [line, stream] : lines) {
    if (!line.arrives) continue;
    peers[line.router].insert(line.peer);
    peers[line.peer].insert(line.router);
    starts.push_back(line.router);
  }
  std::vector<RouterId> found;
  const auto reach = [&](RouterId router) {
    if (found.size() < kRoutersInATimeline && peers.contains(router) &&
        std::ranges::count(found, router) == 0)
      found.push_back(router);
  };
  std::size_t next = 0;
  for (const RouterId start : starts) {
    for (reach(start); next < found.size(); ++next) std::ranges::for_each(peers[found[next]], reach);
  }
  return found;
}

}  // namespace

Value timelines_of(const Topology& topology, const SignalRun& run) {
  Value timelines = Value::list();
  for (const auto& [stream, log] : run.streams) {
    if (log.messages == 0) continue;
    const std::vector<RouterId> routers = nearest_routers(stream.second, log.lines);
    const auto is_shown = [&](RouterId router) { return std::ranges::count(routers, router) > 0; };
    std::vector<LogLine> shown;
    for (const LogLine& line : log.lines) {
      const signalling::Happening& what = line.happening;
      if (shown.size() < kLinesInATimeline && is_shown(what.router) && (!what.arrives || is_shown(what.peer)))
        shown.push_back({what, std::nullopt});
    }
    Value names = Value::list();
    for (const RouterId router : routers) names.push(topology.name(router));
    timelines.push(Row::record({{"group", stream.first},
                                {"source", index(stream.second)},
                                {"messages", log.messages},
                                {"routers", names},
                                {"lines", Value::list(timeline_rows(topology, shown))}}));
  }
  return timelines;
}

}  // namespace coppice
