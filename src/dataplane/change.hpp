// What it takes to go from one plan to another: the entries and the ingress packets that differ. Labels'
// values are not compared, since a router would keep those it has.
#pragma once
#include <cstdint>
#include <vector>

#include "plan/plan.hpp"
#include "support/random.hpp"

namespace coppice {

inline std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t more) {
  return Random(hash ^ Random(more).next()).next();
}

/// What each flow of a multicast plan relies on.
class Footprints {
 public:
  explicit Footprints(const Plan& plan);

  /// `later` has the same flows on the same topology, but for their receivers and the links that are up.
  [[nodiscard]] Rewrites rewrites_to(const Footprints& later) const;
  /// Flows that share a label-switched tree have the same number. A flow with none has kNoTree.
  [[nodiscard]] std::uint32_t tree_of(std::size_t flow) const { return flows_[flow].tree; }
  static constexpr std::uint32_t kNoTree = UINT32_MAX;

 private:
  struct Use {
    std::uint32_t tree;
    std::uint64_t ingress;  ///< A hash of its headers and first links.
  };
  /// A router, and which of a flow's redundant trees its entry is on.
  using Holder = std::pair<RouterId, std::uint32_t>;
  /// For each router of a tree, in order, a hash of its branches' links.
  using Entries = std::vector<std::pair<Holder, std::uint64_t>>;

  Plan plan_;
  std::vector<Use> flows_;
  std::vector<Entries> trees_;
};

/// For label plans with the same LSPs, by name. An entry is known by what becomes of a packet that uses it.
Rewrites label_rewrites(const Plan& earlier, const Plan& later);

/// The receivers that the plan reaches, but not with every packet once these links are down.
std::size_t count_cut_off(const Plan& plan, const PerLink<bool>& down);

}  // namespace coppice
