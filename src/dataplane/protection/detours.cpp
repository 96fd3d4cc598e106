#include "dataplane/protection/detours.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <ranges>

namespace coppice {

struct Detours::Numbers {
  struct Hash {
    std::size_t operator()(std::uint64_t key) const { return key * 0x9e3779b97f4a7c15 >> 32; }
  };
  tsl::robin_map<std::uint64_t, std::uint32_t, Hash> of;
};

Detours::Detours(const Plan& plan, const PerLink<bool>* down)
    : topology_(plan.topology()),
      tables_(plan.tables->labels),
      down_(down),
      numbers_(std::make_unique<Numbers>()) {}

Detours::~Detours() = default;

void Detours::reset() {
  numbers_->of = {};
  met_.clear();
  order_.clear();
  uses_.clear();
}

std::size_t Detours::live_ways(const Branches& store, const Branch& branch) const {
  std::size_t live = 0;
  store.each_way(branch, [&](const Branch& way) { live += is_live(way.link) ? 1U : 0U; });
  return live;
}

// An entry that is begun and not finished is not simple yet, which is right for whatever loops back to it.
std::uint32_t Detours::meet(RouterId router, Label label, std::size_t nesting) {
  const auto [place, is_new] =
      numbers_->of.try_emplace(std::uint64_t{index(router)} << 32 | label, narrow(met_.size()));
  const std::uint32_t number = place->second;
  if (!is_new) return number;
  met_.emplace_back();
  const auto entry = tables_.at(router).find(label);
  if (!entry || entry->branches.size() != 1 || nesting > kMostLabelHops) return number;
  if (topology_.is_overloaded(router) && entry->branches.front().link != kDeliver) return number;

  const std::size_t outer = open_.size();
  const Detour detour = follow(router, *entry->store, entry->branches.front(), nesting);
  const auto first_use = narrow(uses_.size());
  uses_.insert(uses_.end(), open_.begin() + static_cast<std::ptrdiff_t>(outer), open_.end());
  open_.resize(outer);
  met_[number] = {detour, first_use, narrow(uses_.size())};
  if (detour.is_simple) order_.push_back(number);
  return number;
}

Detour Detours::follow_way(LinkId link, std::span<const Label> push, double share, std::size_t nesting) {
  if (push.size() > UINT8_MAX) return {};
  Detour run{true, false, static_cast<std::uint8_t>(push.size()), 1, topology_.head(link), share};
  open_.push_back({link, 0, share});
  for (std::size_t i = 0; i < push.size() && run.end != kNoRouter; ++i) {
    const std::uint32_t entry = meet(run.end, push[i], nesting + 1);
    const Detour& next = met_[entry].detour;
    const std::size_t below = push.size() - 1 - i;
    const std::size_t hops = std::size_t{run.hops} + next.hops;
    const std::size_t deepest = std::max<std::size_t>(run.deepest, next.deepest + below);
    if (!next.is_simple || (next.delivers && below > 0) || hops > kMostLabelHops || deepest > UINT8_MAX)
      return {};
    open_.push_back({kNoLink, entry, run.share});
    run = {
        true,     next.delivers,         static_cast<std::uint8_t>(deepest), static_cast<std::uint8_t>(hops),
        next.end, run.share * next.share};
  }
  return run;
}

Detour Detours::follow(RouterId router, const Branches& store, const Branch& branch, std::size_t nesting) {
  if (nesting == 0) open_.clear();
  const Branch* taken = &branch;
  std::size_t ways = live_ways(store, branch);
  if (ways == 0) {
    for (const Branch& backup : store.backup(branch)) {
      const std::size_t live = live_ways(store, backup);
      if (live == 0) continue;
      if (ways > 0) return {};
      taken = &backup;
      ways = live;
    }
  }
  if (ways == 0) return {.is_simple = true};
  if (taken->link == kDeliver) return {store.push(*taken).empty(), true, 0, 0, router, 1};

  Detour all{.is_simple = true};
  store.each_way(*taken, [&](const Branch& way) {
    if (!all.is_simple || !is_live(way.link)) return;
    const Detour run = follow_way(way.link, store.push(way), 1 / static_cast<double>(ways), nesting);
    all.is_simple = run.is_simple;
    all.deepest = std::max(all.deepest, run.deepest);
    all.hops = std::max(all.hops, run.hops);
    if (run.end == kNoRouter) return;
    all.is_simple = all.end == kNoRouter || (all.end == run.end && all.delivers == run.delivers);
    all.end = run.end;
    all.delivers = run.delivers;
    all.share += run.share;
  });
  return all;
}

void Detours::apply(const Use& use, double rate, PerLink<double>& load) {
  (use.link != kNoLink ? load[use.link] : met_[use.entry].rate) += use.share * rate;
}

void Detours::send(double rate, PerLink<double>& load) {
  for (const Use& use : open_) apply(use, rate, load);
}

void Detours::spread(PerLink<double>& load) {
  for (const std::uint32_t entry : std::views::reverse(order_)) {
    const Met met = met_[entry];
    for (std::size_t at = met.first_use; at < met.last_use && met.rate != 0; ++at)
      apply(uses_[at], met.rate, load);
  }
}

}  // namespace coppice
