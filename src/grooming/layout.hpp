// A grooming plan under construction: its tours, who rides them, and the ports and wavelengths left. Every
// change since the last `keep` can be undone.
#pragma once
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "plan/tours.hpp"

namespace coppice {

inline constexpr std::uint32_t kNoTour = UINT32_MAX;

class Layout {
 public:
  struct Rider {
    std::uint32_t demand;
    RouterId from;
  };
  struct OpenTour {
    Path links;  ///< Empty if this place is free.
    std::size_t wavelength = 0;
    double load = 0;
    RouterId start{};  ///< The tail of its first link, where the search finds it sooner.
    std::vector<Rider> riders;
    std::vector<RouterId> add_nodes;
  };
  struct Score {
    double unrouted_weight = 0;
    std::size_t unrouted = 0;  ///< Of the demands that some plan could carry.
    std::size_t hops = 0;
    std::size_t transmitters = 0;
    std::size_t wavelength_links = 0;
  };

  /// Starts with no tour. `coloured` says whether each tour holds one real wavelength.
  Layout(const GroomPlan& plan, bool coloured);

  [[nodiscard]] const Topology& topology() const { return plan_->topology(); }
  [[nodiscard]] const GroomRules& rules() const { return plan_->rules; }
  [[nodiscard]] bool is_coloured() const { return coloured_; }
  [[nodiscard]] std::size_t demand_count() const { return rides_.size(); }
  [[nodiscard]] const Demand& demand(std::uint32_t id) const { return plan_->demands[id].demand; }
  /// Stands for a demand's rate wherever traffic is ranked, so that ties are the same in every unit.
  [[nodiscard]] double weight(std::uint32_t id) const { return (*weights_)[id]; }
  [[nodiscard]] const std::vector<Ride>& rides(std::uint32_t demand) const { return rides_[demand]; }
  [[nodiscard]] const std::vector<OpenTour>& tours() const { return tours_; }
  [[nodiscard]] const std::vector<std::uint32_t>& tours_into(RouterId router) const {
    return tours_into_[router];
  }
  /// Where each of those starts, side by side, which is much quicker to run through than the tours.
  [[nodiscard]] const std::vector<RouterId>& starts_into(RouterId router) const {
    return starts_into_[router];
  }
  /// The unrouted demands for a destination, in no order.
  [[nodiscard]] const std::vector<std::uint32_t>& waiting_for(RouterId router) const {
    return waiting_[router];
  }
  [[nodiscard]] const Score& score() const { return score_; }

  [[nodiscard]] bool has_transmitter(RouterId router) const { return transmitters_left_[router] > 0; }
  [[nodiscard]] bool has_receiver(RouterId router) const { return receivers_left_[router] > 0; }
  [[nodiscard]] bool can_board(std::uint32_t tour, RouterId router) const;
  /// A bit for each wavelength that is free on a link. Without colours there is one bit: whether any is.
  [[nodiscard]] std::span<const std::uint64_t> free_on(LinkId link) const {
    return {free_.data() + index(link) * words_, words_};
  }
  [[nodiscard]] std::size_t words() const { return words_; }
  /// The wavelengths that a tour has or could move to.
  void open_to(std::uint32_t tour, std::span<std::uint64_t> wavelengths) const;

  std::uint32_t add_tour(std::span<const LinkId> links, std::size_t wavelength);
  /// Puts links before a tour's first, and moves it all to a wavelength.
  void lengthen(std::uint32_t tour, std::span<const LinkId> links, std::size_t wavelength);
  void route(std::uint32_t id, std::span<const Ride> rides);
  void unroute(std::uint32_t id);
  /// Frees the ports and first links that changed tours no longer need, and drops those that are empty.
  void tidy();

  void keep();
  void undo();

  /// Puts the tours and rides in a plan, with the reason for each demand that is left.
  void write(GroomPlan& plan) const;

 private:
  void account(std::uint32_t tour, int sign);
  template <class Change>
  void reshape(std::uint32_t tour, Change change);
  void remember(std::uint32_t tour);
  void set_rides(std::uint32_t id, std::span<const Ride> rides);
  [[nodiscard]] const char* why_left(const Demand& left) const;

  const GroomPlan* plan_;
  std::shared_ptr<const std::vector<double>> weights_;
  bool coloured_;
  std::size_t words_;
  std::vector<OpenTour> tours_;
  std::vector<std::uint32_t> free_places_;  ///< May also hold places that are in use again.
  std::vector<std::vector<Ride>> rides_;
  PerRouter<std::vector<std::uint32_t>> tours_into_;
  PerRouter<std::vector<RouterId>> starts_into_;
  PerRouter<std::vector<std::uint32_t>> waiting_;
  PerRouter<std::int64_t> transmitters_left_;
  PerRouter<std::int64_t> receivers_left_;
  PerLink<std::size_t> lit_;
  std::vector<std::uint64_t> free_;
  Score score_;

  // The journal. Its vectors only grow, so that a round of the search allocates nothing.
  std::vector<std::uint32_t> changed_tours_;
  std::vector<bool> is_changed_;
  std::vector<OpenTour> old_tours_;
  std::vector<std::pair<std::uint32_t, std::size_t>> changed_demands_;  ///< With a place in `old_rides_`.
  std::vector<Ride> old_rides_;
};

/// Gives a reason to each demand that no plan could carry. A layout leaves those alone.
void mark_hopeless(GroomPlan& plan);

}  // namespace coppice
