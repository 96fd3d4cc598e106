// A short cut for the LSPs that meet one failure. Every packet that looks up an entry fares alike until the
// label below shows, so each entry is followed once, when it is first met. Unlike LabelRuns, this touches
// only those entries, and knows of backups and losses. Anything less simple is left to the forwarder, which
// is also this file's model in the tests.
#pragma once
#include <cstdint>
#include <memory>
#include <vector>

#include "plan/plan.hpp"

namespace coppice {

/// What becomes of a packet from one branch until it has none of the labels that the branch pushed.
struct Detour {
  bool is_simple = false;  ///< It is not copied, does not loop or fail, and its shares do not part for good.
  bool delivers = false;   ///< By a branch. Otherwise it arrives with its last label popped.
  std::uint8_t deepest = 0;
  std::uint8_t hops = 0;
  RouterId end = kNoRouter;  ///< None if all of it is lost.
  double share = 0;          ///< That gets there.
};

/// For tables in the platform space, by one thread.
class Detours {
 public:
  /// `down` is null for the intact network.
  Detours(const Plan& plan, const PerLink<bool>* down);
  Detours(const Detours&) = delete;
  Detours& operator=(const Detours&) = delete;
  ~Detours();

  /// Forgets all, as is needed when `down` has changed.
  void reset();
  Detour follow(RouterId router, const Branches& store, const Branch& branch) {
    return follow(router, store, branch, 0);
  }
  /// Sends traffic by the branch that was last followed, which must be simple. `rate` may be negative.
  void send(double rate, PerLink<double>& load);
  /// Takes what was sent the rest of its way.
  void spread(PerLink<double>& load);

 private:
  /// A link, or else an entry, and the share of a branch's traffic that gets to it.
  struct Use {
    LinkId link;
    std::uint32_t entry;
    double share;
  };
  struct Met {
    Detour detour{};
    std::uint32_t first_use = 0;
    std::uint32_t last_use = 0;
    double rate = 0;
  };
  struct Numbers;

  Detour follow(RouterId router, const Branches& store, const Branch& branch, std::size_t nesting);
  Detour follow_way(LinkId link, std::span<const Label> push, double share, std::size_t nesting);
  std::uint32_t meet(RouterId router, Label label, std::size_t nesting);
  [[nodiscard]] std::size_t live_ways(const Branches& store, const Branch& branch) const;
  [[nodiscard]] bool is_live(LinkId link) const {
    return down_ == nullptr || link == kDeliver || !(*down_)[link];
  }
  void apply(const Use& use, double rate, PerLink<double>& load);

  const Topology& topology_;
  const LabelTables& tables_;
  const PerLink<bool>* down_;
  std::unique_ptr<Numbers> numbers_;  ///< Of each router and label, in `met_`.
  std::vector<Met> met_;
  std::vector<std::uint32_t> order_;  ///< The simple entries, each after all that it leads to.
  std::vector<Use> uses_;
  std::vector<Use> open_;  ///< Those of the branches that are being followed, the innermost last.
};

}  // namespace coppice
