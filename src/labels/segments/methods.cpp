// LDP (RFC 5036) with a label for each router's address, and segment routing (RFC 8402). LDP's labels are
// local, but renaming them changes no count and no path, so both use node SIDs.
#include "labels/segments/methods.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "labels/registry.hpp"
#include "labels/segments/segment_lists.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

Ingress install_ldp(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                    const LabelGoal& /*goal*/, LabelTables& tables) {
  const auto sids = std::make_shared<const Sids>(routes);
  sids->install(tables, Sids::Held::kNodes);
  return [sids, lsps](std::size_t lsp, Branches& branches) {
    const Topology& topology = sids->topology();
    sids->add_branch(branches, topology.tail(lsps->route(lsp).front()),
                     topology.head(lsps->route(lsp).back()));
  };
}

Ingress install_sr(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                   const LabelGoal& goal, LabelTables& tables) {
  const auto sids = std::make_shared<const Sids>(routes);
  sids->install(tables, Sids::Held::kNodesAndAdjacencies);
  const auto lists = std::make_shared<const SegmentLists>(sids, *lsps, goal.max_depth, goal.rules.max_tunnel);
  lists->write_bindings(tables);
  return [lists, lsps](std::size_t lsp, Branches& branches) {
    branches.add(lsps->route(lsp).front(), lists->stack(lsp));
  };
}

bool can_follow(const Sids& sids, RouterId at, const SegmentList& list) {
  return std::ranges::all_of(list, [&](const Segment& segment) {
    const RouterId from = std::exchange(at, segment.end);
    return segment.link == kNoLink ? sids.towards(segment.end).reaches(from)
                                   : sids.routes().is_open(segment.link);
  });
}

void start_list(const Sids& sids, RouterId source, const SegmentList& list, Branches& branches) {
  if (!can_follow(sids, source, list)) {
    sids.add_branch(branches, source, list.back().end);
    return;
  }
  std::vector<Label> below;
  for (const Segment& segment : std::span(list).subspan(1))
    below.push_back(segment.link == kNoLink ? sids.node(segment.end) : sids.adjacency(segment.link));
  if (list.front().link == kNoLink) {
    sids.add_branch(branches, source, list.front().end, below);
  } else {
    branches.add(list.front().link, below);
  }
}

}  // namespace

std::optional<std::string> why_no_segments(const Topology& topology, const Lsps& lsps,
                                           const LabelGoal& goal) {
  if (goal.thesis_count) return "shares every label, so cannot take --thesis-count";
  if (goal.wavelengths) return "has one label space in a router, so cannot take --wavelengths";
  if (goal.rules.space == LabelSpace::kInterface)
    return "has one label space in a router, so cannot take --label-space interface";
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    if (lsps.route_count(lsp) > 1)
      return fmt::format("carries only unicast, but LSP {} is P2MP", quote(lsps.name(topology, lsp)));
    if (!topology.has_edge_routers()) continue;
    for (const LinkId link : lsps.route(lsp).subspan(1)) {
      if (topology.forwards(topology.tail(link))) continue;
      return fmt::format("gives edge routers no labels, but LSP {} passes through {}",
                         quote(lsps.name(topology, lsp)), quote(topology.name(topology.tail(link))));
    }
  }
  return std::nullopt;
}

void check_segments(const Topology& topology, const Lsps& lsps, const LabelGoal& goal,
                    const LabelMethod& method) {
  if (const auto reason = why_no_segments(topology, lsps, goal))
    throw InputError(method.name + ' ' + *reason, "merge and best have no such limit");
  Sids::check_size(topology);
}

LabelMethod ldp_method() {
  return {.name = "ldp",
          .summary = "a label for each router; LSPs keep only their ends, and split over all shortest paths",
          .parameters = {},
          .kind = LabelMethod::Kind::kShortestPaths,
          .spell = {},
          .compared = false,
          .install = install_ldp};
}

LabelMethod sr_method() {
  return {.name = "sr",
          .summary = "segment routing: each route in the fewest SIDs, with binding SIDs past --max-depth",
          .parameters = {},
          .kind = LabelMethod::Kind::kSegments,
          .spell = {},
          .compared = false,
          .install = install_sr};
}

LabelMethod following_lists(std::vector<SegmentList> lists) {
  LabelMethod method = sr_method();
  method.kind = LabelMethod::Kind::kSegmentLists;
  method.install = [kept = std::make_shared<const std::vector<SegmentList>>(std::move(lists))](
                       const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                       const LabelGoal&, LabelTables& tables) -> Ingress {
    const auto sids = std::make_shared<const Sids>(routes);
    sids->install(tables, Sids::Held::kNodesAndAdjacencies);
    return [sids, lsps, kept](std::size_t lsp, Branches& branches) {
      start_list(*sids, sids->topology().tail(lsps->route(lsp).front()), (*kept)[lsp], branches);
    };
  };
  return method;
}

}  // namespace coppice
