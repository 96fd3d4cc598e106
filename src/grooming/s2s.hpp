// Shortest-2-Shortest (Solano's thesis, Algorithm 7), which grooms the demands of one destination at a time.
#pragma once
#include <optional>
#include <vector>

#include "grooming/layout.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace coppice {

struct S2sWeights {
  double fibre = 1;    ///< wF: of a link that a tour newly takes.
  double tour = 1000;  ///< wL: of a ride on a tour that exists.
  // The rest are what the search adds to the thesis's rule.
  double new_tour = 0;
  bool lengthen_any = false;  ///< Not only the tour that this chain has just begun.
  double noise = 0;           ///< Scales each step by up to this much, either way.
  double stop_chance = 0;     ///< Of ending the chain after each source.
};

class S2s {
 public:
  S2s(Layout& layout, Random& random);

  /// Routes what it can, taking the destination with most unrouted traffic first. Past `plain_work` it takes
  /// short cuts, which change only the `work`: a destination that can never be served is not tried again, and
  /// rides are looked at only when nothing cheaper is left. The weights must have no noise.
  void serve_all(const S2sWeights& weights, const Progress& progress = {}, std::size_t plain_work = 0);
  /// Builds one chain. False if it routed nothing.
  bool serve(RouterId destination, const S2sWeights& weights);

  /// Steps tried so far, as a measure of work that does not depend on the machine.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  /// The best known way from a router to the chain's head. Each router has two: one that starts by a free
  /// link, and one that starts by boarding a tour.
  struct Label {
    double cost = 0;
    std::uint32_t next = 0;        ///< The label at the end of its first step.
    LinkId link = kNoLink;         ///< A free step's link.
    std::uint32_t tour = kNoTour;  ///< The tour that it boards, or that its free links lengthen.
    double most_load = 0;          ///< Of the tours on its way.
    std::size_t run_hops = 0;      ///< Of the tour that its free links make or lengthen.
    double run_km = 0;
    std::uint32_t search = 0;  ///< Labels of earlier searches are stale.
    bool settled = false;
  };
  struct Need {
    double smallest = 0;  ///< A rate.
    double total = 0;     ///< A sum of weights.
  };

  static std::uint32_t label_of(RouterId router, bool free) {
    return narrow(2 * index(router) + (free ? 1 : 0));
  }
  static RouterId router_of(std::uint32_t label) { return router_id(label / 2); }
  static bool is_free(std::uint32_t label) { return label % 2 == 1; }
  std::span<std::uint64_t> colours(std::uint32_t label) {
    return {colours_.data() + label * layout_.words(), layout_.words()};
  }

  /// The label of the cheapest source.
  std::optional<std::uint32_t> find_source(RouterId destination);
  std::optional<std::uint32_t> search(double smallest_rate, double& next_rate);
  void settle(std::uint32_t at, std::optional<std::uint32_t>& best, double& next_rate);
  void expand(std::uint32_t at);
  void step_by_fibres(std::uint32_t at, const Label& run, std::span<const std::uint64_t> open);
  void put_off_tours(std::uint32_t at);
  void step_by_tours(std::uint32_t at);
  void offer(std::uint32_t at, Label label);
  [[nodiscard]] bool improves(std::uint32_t at, double cost) const;
  [[nodiscard]] bool is_passed(RouterId router, std::uint32_t at) const;
  double weigh(double weight);
  void commit(std::uint32_t source, RouterId destination);

  Layout& layout_;
  const Topology& topology_;
  Random& random_;
  S2sWeights weights_;
  std::size_t work_ = 0;
  bool short_cuts_ = false;
  bool has_freed_ = false;  ///< A chain was given up, which may have freed fibres and ports.

  RouterId head_{};
  std::vector<Ride> chain_;   ///< From the head to the destination.
  bool head_is_new_ = false;  ///< The chain's first tour begins at the head, and the chain made it so.
  PerRouter<std::uint32_t> chain_marks_;
  std::uint32_t chain_number_ = 0;

  double smallest_rate_ = 0;
  std::uint32_t search_number_ = 0;
  std::vector<Label> labels_;
  std::vector<std::uint64_t> colours_;  ///< For each free label, the wavelengths open to its whole run.
  std::vector<std::uint64_t> open_;
  std::vector<std::pair<double, std::uint32_t>> heap_;
  std::vector<std::uint32_t> put_off_;  ///< Labels whose steps by tours are still to take, cheapest first.
  PerRouter<Need> needs_;
  std::vector<std::uint32_t> boarding_;
  std::vector<Ride> rides_;
  Path run_;
};

}  // namespace coppice
