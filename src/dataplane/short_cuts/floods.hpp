// A packet that floods the network. Where a router's step depends only on the link that a copy came by, all
// copies on one link behave alike, unless they have met that router before. So each link's step is taken
// once, by the forwarder, and the copies are only counted along it. The forwarder by itself gives the same
// figures.
#pragma once
#include <cstdint>
#include <vector>

#include "dataplane/forwarder.hpp"
#include "dataplane/waste.hpp"

namespace coppice {

/// Reusable, by one thread.
class Flood {
 public:
  struct OnLink {
    std::uint32_t copies = 0;
    std::uint32_t arrived = 0;  ///< Those that were neither dropped as loops nor cut off.
    std::uint32_t bits = 0;     ///< Of each copy's header.
    std::uint32_t first_out = 0;
    std::uint32_t outs = 0;
    bool delivers = false;
  };
  /// The first copy that a router delivers.
  struct First {
    RouterId router;
    std::uint32_t copy;
    std::uint32_t hops;
    double cost = 0;
  };

  explicit Flood(const Plan& plan);

  /// Whether the flow is one packet of such a kind.
  [[nodiscard]] bool may_follow(const Flow& flow) const;
  /// False if the packet does what only the forwarder can follow.
  bool follow(const Flow& flow, Forwarder& forwarder);

  [[nodiscard]] const OnLink& on(LinkId link) const { return links_[link]; }
  [[nodiscard]] bool source_delivers() const { return at_source_.delivers; }
  [[nodiscard]] std::size_t loops() const { return loops_; }
  [[nodiscard]] bool is_storm() const { return is_storm_; }
  /// Of the flow's receivers, in the order of their deliveries.
  [[nodiscard]] const std::vector<First>& firsts() const { return firsts_; }
  [[nodiscard]] const CopyCauses& causes() const { return causes_; }

 private:
  /// A copy that never turns back can first meet its own path only at its source or at a *junction*, which is
  /// any router but one in a line. So only those are remembered.
  struct Passed {
    RouterId junction;
    std::uint32_t before;
  };
  struct Moving {
    std::uint64_t low;  ///< With `high`, a bit for each junction passed, mod 128: a quick test for loops.
    std::uint64_t high;
    std::uint32_t passed;  ///< The last of them.
    LinkId link;
  };
  struct Sent {
    LinkId link;
    std::uint32_t parent;
  };

  bool learn_step(const Flow& flow, LinkId link, Forwarder& forwarder, OnLink& step);
  bool learn_steps(const Flow& flow, Forwarder& forwarder);
  void run_round(std::uint32_t hops, RouterId source);
  [[nodiscard]] bool has_passed(std::uint32_t passed, RouterId junction) const;
  void trace_firsts();

  const Plan& plan_;
  const Topology& topology_;
  PerRouter<std::uint32_t> junction_number_;  ///< kUnreached for any other router.
  PerLink<OnLink> links_;
  OnLink at_source_;
  std::vector<LinkId> outs_;
  PerRouter<std::uint8_t> waiting_;
  Buffer<Sent> sent_;
  Buffer<Passed> passed_;
  Buffer<Moving> moving_;
  Buffer<Moving> next_;
  std::vector<double> costs_;
  std::size_t loops_ = 0;
  bool is_storm_ = false;
  std::vector<First> firsts_;
  CopyCauses causes_;
};

}  // namespace coppice
