// Puts `auto`'s mixes to the routing of multicast/routing, and gathers the bounds that come of it.
#pragma once
#include <memory>
#include <vector>

#include "multicast/auto/mix.hpp"
#include "multicast/routing/negotiation.hpp"

namespace coppice {

class Rerouter {
 public:
  /// `weighed` is the problem with weights for rates. Its plans are the ones that are measured.
  Rerouter(const MulticastProblem& given, std::shared_ptr<const MulticastProblem> weighed,
           SteinerForests& forests);

  /// Whether utilisation is limited or minimised.
  [[nodiscard]] bool minds_links() const { return goal_.least_peak || goal_.peak != INFINITY; }
  /// 0 unless it is.
  [[nodiscard]] double peak(const MulticastMeasurement& measured) const;

  /// Routes a tree for each group with a thought only for the links, and gives a mix for each allowed scheme
  /// that can carry those trees. None unless it minds the links.
  std::vector<Mix> balance_links();
  /// Chooses again for each group among the mix's bases and own trees, and any other tree if that is allowed.
  /// Groups that share a tree stay on it. `room` is what the bases leave.
  Mix reroute(Mix mix, const PerRouter<double>& room);

  /// For all allowed plans within the limits.
  [[nodiscard]] double peak_bound() const { return peak_bound_; }
  /// Likewise, in rates times payloads on links.
  [[nodiscard]] double cost_bound() const;

 private:
  void offer_flows(const Mix& mix, std::uint8_t kind, RoutingOffer& offer) const;
  [[nodiscard]] Choices offer_mix(const Mix& mix, RoutingOffer& offer) const;
  void adopt(const Choices& choices, const OwnTree& free, Mix& mix) const;
  void keep_bounds(const GroupRouting& routing);

  std::shared_ptr<const MulticastProblem> problem_;
  SteinerForests& forests_;
  RoutingGoal goal_;
  Resources links_;
  double labelled_cost_;  ///< Of a link, with one label.

  // What the allowed schemes are.
  std::optional<OwnTree> free_;          ///< If groups may have any tree.
  std::vector<Chosen<Scheme>> headers_;  ///< Those that carry Steiner trees.
  bool only_labels_ = true;
  bool only_own_ = true;  ///< No header and no shared tree, so each tree takes its own entries.
  bool has_trees_ = false;
  bool splits_ = false;

  SteinerForests::ByGoal balanced_;  ///< For headers.
  double peak_bound_ = 0;
  double cost_bound_ = 0;
};

}  // namespace coppice
