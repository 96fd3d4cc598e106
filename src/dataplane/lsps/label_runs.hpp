// A short cut for LSPs that may take any path. Every packet that looks up an entry fares alike until the
// label below shows, so each entry is followed once, from the tables alone, and counted as often as it is
// used. Any entry that is not that simple is left to the forwarder, which is also this file's model in the
// tests.
#pragma once
#include <cstdint>
#include <vector>

#include "plan/plan.hpp"

namespace coppice {

/// What becomes of a packet from one branch until it has none of the labels that the branch pushed.
struct LabelRun {
  /// Where all its shares then are. kNoRouter if they part for good, are copied, loop, fail or go too far.
  RouterId end = kNoRouter;
  bool delivers = false;     ///< By a branch. Otherwise it arrives there with its last label popped.
  std::uint8_t deepest = 0;  ///< Of those labels.
  std::uint8_t hops = 0;     ///< On its longest path.
  std::uint8_t tunnel = 0;   ///< Likewise, as LabelMeasurement::longest_tunnel.
  double links = 0;          ///< Crossed, on average.
  double depth_sum = 0;      ///< Of those labels, over those links.

  [[nodiscard]] bool is_simple() const { return end != kNoRouter; }
};

/// A number of LSPs, and their rates.
struct LabelTraffic {
  double lsps = 0;
  double load = 0;
};

/// For tables in the platform space. Entries are numbered through all routers.
class LabelRuns {
 public:
  LabelRuns(const Topology& topology, const LabelTables& tables);

  [[nodiscard]] std::size_t entry_count() const { return runs_.size(); }
  [[nodiscard]] LabelRun of(RouterId router, const Branches& store, const Branch& branch) const;

  /// For a simple run, calls `on_link(link, share)` for each of the branch's ways, and `on_entry(entry,
  /// share)` for each label that they push.
  template <class OnLink, class OnEntry>
  void each_use(const Branches& store, const Branch& branch, OnLink on_link, OnEntry on_entry) const {
    if (branch.link == kDeliver) return;
    const double share = 1 / static_cast<double>(1 + store.equal(branch).size());
    store.each_way(branch, [&](const Branch& way) {
      on_link(way.link, share);
      RouterId router = topology_.head(way.link);
      for (const Label label : store.push(way)) {
        const std::uint32_t entry = number(router, label);
        on_entry(entry, share);
        router = runs_[entry].end;
      }
    });
  }

  /// Sends the traffic that starts at each entry down the tables, and adds it to the links.
  void spread(std::vector<LabelTraffic> starting, PerLink<double>& link_lsps,
              PerLink<double>& link_load) const;

 private:
  static constexpr std::uint32_t kNoEntry = UINT32_MAX;
  struct Place {
    RouterId router;
    std::uint32_t entry;
  };

  [[nodiscard]] std::uint32_t number(RouterId router, Label label) const {
    const LabelTable& table = tables_.at(router);
    const std::size_t position = table.position_of(label);
    return position < table.size() ? first_[router] + narrow(position) : kNoEntry;
  }
  [[nodiscard]] Entry entry_at(Place place) const {
    return tables_.at(place.router).entry_at(place.entry - first_[place.router]);
  }
  template <class Find>
  LabelRun join_ways(RouterId router, const Branches& store, const Branch& branch, Find find) const;
  const LabelRun& follow(Place place, std::size_t nesting, std::vector<bool>& begun);

  const Topology& topology_;
  const LabelTables& tables_;
  PerRouter<std::uint32_t> first_;
  std::vector<LabelRun> runs_;
  std::vector<Place> order_;  ///< The simple entries, each after all that it leads to.
};

}  // namespace coppice
