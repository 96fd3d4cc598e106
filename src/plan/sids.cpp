#include "plan/sids.hpp"

#include <fmt/core.h>

#include <tuple>
#include <utility>

#include "support/limits.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// For each pair of routers: an entry, and the paths that it is made from.
constexpr std::size_t kBytesPerPair = 48;

}  // namespace

Sids::Sids(std::shared_ptr<const Routes> routes, Label first)
    : routes_(std::move(routes)),
      first_(first),
      down_(topology().link_count()),
      slots_(topology().router_count()) {
  for (const LinkId link : topology().links()) down_[link] = !routes_->is_open(link);
}

const EqualPaths& Sids::towards(RouterId target) const {
  Slot& slot = slots_[index(target)];
  std::call_once(slot.found, [&] { slot.paths.emplace(topology(), target, down_); });
  return *slot.paths;
}

void Sids::add_branch(Branches& branches, RouterId from, RouterId target,
                      std::span<const Label> below) const {
  const std::span<const LinkId> links = towards(target).next(from);
  if (links.size() == 1 && below.empty()) {
    topology().head(links[0]) == target ? branches.add(links[0]) : branches.add(links[0], node(target));
    return;
  }
  std::vector<Way> ways;
  for (const LinkId link : links) {
    std::vector<Label>& push = ways.emplace_back(Way{link}).push;
    if (topology().head(link) != target) push.push_back(node(target));
    push.insert(push.end(), below.begin(), below.end());
  }
  branches.add_split(ways);
}

void Sids::add_node_entry(LabelTable& table, RouterId router, RouterId target) const {
  add_branch(table.pending(), router, target);
  table.close_as(node(target), true);
}

void Sids::check_size(const Topology& topology) {
  const std::size_t routers = topology.router_count();
  if (routers * routers * kBytesPerPair > limits::kTableBytes) {
    throw TooLarge(fmt::format("node SIDs for every pair of {} would take over {} MB",
                               counted(routers, "router"), limits::kTableBytes >> 20),
                   "plan one area of the network at a time");
  }
}

void Sids::install(LabelTables& tables, Held held) const {
  check_size(topology());
  const std::size_t routers = topology().router_count();
  tables.allow_segments();
  tables.set_first_sid(first_);
  parallel_for(routers, [&](std::size_t target) { std::ignore = towards(router_id(target)); });
  parallel_for(routers, [&](std::size_t position) {
    const RouterId router = router_id(position);
    if (!topology().forwards(router)) return;
    LabelTable& table = tables.at(router);
    for (const RouterId target : topology().routers()) {
      if (target != router && towards(target).reaches(router)) add_node_entry(table, router, target);
    }
    if (held == Held::kNodes) return;
    for (const LinkId link : topology().ports(router)) {
      if (down_[link]) continue;
      table.pending().add(link);
      table.close_as(adjacency(link), true);
    }
  });
}

}  // namespace coppice
