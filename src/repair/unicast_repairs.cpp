#include "repair/unicast_repairs.hpp"

#include <cassert>

namespace coppice {
namespace {

/// Routers in all the searches that are kept for one router's losses.
constexpr std::size_t kMostDetourPlaces = std::size_t{1} << 21;

void add_both_ways(std::vector<LinkId>& links, std::size_t position) {
  links.insert(links.end(), {link_id(2 * position), link_id(2 * position + 1)});
}

void sort_without_repeats(std::vector<LinkId>& links) {
  std::ranges::sort(links);
  links.erase(std::ranges::unique(links).begin(), links.end());
}

}  // namespace

UnicastRepairs::UnicastRepairs(const Plan& plan)
    : plan_(plan),
      topology_(plan.topology()),
      risks_of_(topology_.network().links.size()),
      entries_(plan.routes, plan.tables->labels),
      intact_(*plan.routes) {
  assert(plan.parameters.protect && plan.tables->labels.space() == LabelSpace::kPlatform);
  for (const Risk& risk : plan.parameters.risks) {
    for (const std::size_t position : risk.links) risks_of_[position].push_back(&risk);
  }
}

std::vector<Suspects> UnicastRepairs::levels_for(std::span<const LinkId> ports) const {
  std::vector<LinkId> own;
  for (const LinkId port : ports) add_both_ways(own, index(port) / 2);
  std::vector<LinkId> shared = own;
  bool can_fail = ports.size() == 1;
  for (const Risk* risk : risks_of_[index(ports.front()) / 2]) {
    const auto is_held = [&](LinkId port) {
      return std::ranges::count(risks_of_[index(port) / 2], risk) > 0;
    };
    if (!std::ranges::all_of(ports, is_held)) continue;
    can_fail = true;
    for (const std::size_t position : risk->links) add_both_ways(shared, position);
  }
  sort_without_repeats(own);
  sort_without_repeats(shared);

  RouterId next = topology_.head(ports.front());
  if (plan_.parameters.protect != Protection::kNode || !topology_.forwards(next) ||
      std::ranges::any_of(ports, [&](LinkId port) { return topology_.head(port) != next; }))
    next = kNoRouter;
  std::vector<Suspects> levels;
  if (!can_fail && next == kNoRouter) return levels;
  for (const Suspects& level : {Suspects{next, shared}, {next, own}, {kNoRouter, shared}, {kNoRouter, own}}) {
    if (std::ranges::count(levels, level) == 0) levels.push_back(level);
  }
  return levels;
}

std::size_t UnicastRepairs::lose(std::span<const LinkId> ports) {
  const RouterId router = topology_.tail(ports.front());
  if (std::exchange(router_, router) != router ||
      losses_.size() * topology_.router_count() > kMostDetourPlaces)
    losses_.clear();
  ports_.assign(ports.begin(), ports.end());
  const auto [place, is_new] = losses_.try_emplace(ports_);
  loss_ = &place->second;
  if (is_new) {
    loss_->levels = levels_for(ports);
    loss_->detours = std::vector<std::optional<Detour>>(loss_->levels.size());
  }
  return loss_->levels.size();
}

UnicastRepairs::Detour& UnicastRepairs::detour(std::size_t level) {
  std::optional<Detour>& held = loss_->detours[level];
  if (!held) held.emplace(Detour{PathSearch(*plan_.routes, router_, loss_->levels[level])});
  return *held;
}

Way UnicastRepairs::way_to(RouterId merge, std::size_t level) {
  [[maybe_unused]] const bool reached = reaches(merge, level);
  assert(reached && merge != router_);
  return entries_.has_sids() ? ti_lfa(detour(level), merge) : bypass(detour(level).search, merge);
}

Way UnicastRepairs::bypass(const PathSearch& search, RouterId merge) {
  Label label = 0;
  LinkId link = search.link_into(merge);
  for (; topology_.tail(link) != router_; link = search.link_into(topology_.tail(link)))
    label = entries_.tunnel(link, label);
  return label == 0 ? Way{link} : Way{link, {label}};
}

Way UnicastRepairs::ti_lfa(Detour& along, RouterId merge) {
  const Suspects& suspects = loss_->levels.front();
  Way way{along.spelling.spell(topology_, along.search, suspects, intact_, merge, segments_)};
  for (const auto& [from, to, link] : segments_) {
    way.push.push_back(link == kNoLink ? entries_.node_sid(from, to)
                                       : entries_.adjacency_sid(link, suspects.holds(topology_, link)));
  }
  return way;
}

}  // namespace coppice
