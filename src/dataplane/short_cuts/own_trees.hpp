// What a failure does to a plan in which each flow has one labelled tree to itself, and keeps it unless the
// failure cuts it. Only those flows need be planned and forwarded again; the rest are as they were recorded.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "plan/plan.hpp"

namespace coppice {

class OwnTrees {
 public:
  struct Change {
    Rewrites rewrites{};
    std::size_t cut_off = 0;
    std::size_t unserved = 0;  ///< Receivers of any flow, after the repair.
    PerLink<double> link_load{};
  };

  explicit OwnTrees(const Plan& plan);

  /// Positions, in order.
  [[nodiscard]] std::vector<std::size_t> crossing(const PerLink<bool>& down) const;
  /// `repaired` has just those flows.
  [[nodiscard]] Change compare(const PerLink<bool>& down, std::span<const std::size_t> crossing,
                               const Plan& repaired) const;

 private:
  struct Hop {
    LinkId link;  ///< kNoLink at the source, which is first.
    std::uint32_t parent;
    std::uint64_t branches = 1;  ///< A hash of where its router sends it.
    bool delivers = false;
  };
  struct Record {
    std::vector<Hop> hops{};
    double rate = 0;
    std::size_t unserved = 0;
  };
  class Recorder;

  std::shared_ptr<const Routes> routes_;
  std::vector<Record> flows_;
};

}  // namespace coppice
