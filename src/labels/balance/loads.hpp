// Links' loads, and a smooth stand-in for the fullest link: the sum over links of
// exp(sharpness * (utilisation / peak - 1)). Unlike the peak itself, it falls with each useful move.
//
// Rates and capacities are in units of their own, which are the same whatever the user's, so the search takes
// the same course in any unit.
#pragma once
#include <span>
#include <vector>

#include "labels/balance/balance.hpp"
#include "support/random.hpp"

namespace coppice {

struct LinkShare {
  LinkId link;
  float share;
};
/// Where one LSP's traffic goes. A link is listed once.
using Footprint = std::span<const LinkShare>;

class Loads {
 public:
  explicit Loads(const BalanceProblem& problem);

  [[nodiscard]] double rate(std::size_t lsp) const { return rates_[lsp]; }
  /// A negative rate takes traffic off.
  void add(LinkId link, double rate) { loads_[link] += rate; }
  [[nodiscard]] bool has_room(LinkId link, double rate, double peak) const {
    return (loads_[link] + rate) * inverses_[link] <= peak * (1 + 1e-12);
  }
  [[nodiscard]] double peak() const;
  /// Whether a peak is at most this share above the problem's bound.
  [[nodiscard]] bool is_near_bound(double peak, double share) const { return peak <= bound_ * (1 + share); }

  /// Sets the sum's sharpness, and takes the present peak as its scale.
  void sharpen(double sharpness);
  /// As `add`, and keeps the sum's terms.
  void shift(Footprint footprint, double rate);
  /// By its term.
  LinkId draw_link(Random& random) const;

  /// Prices each link by what this rate would add to the sum, and a trifle that favours short routes.
  void price_for(double rate);
  [[nodiscard]] const PerLink<double>& prices() const { return prices_; }
  /// Infinite if it is above `limit`.
  [[nodiscard]] double price(Footprint footprint, double limit) const;

 private:
  void renew_term(LinkId link);
  /// Of a link's term, if its exponent rises by `step`.
  [[nodiscard]] double increase(LinkId link, double step) const;

  const Topology& topology_;
  std::vector<double> rates_;
  PerLink<double> inverses_;      ///< Of capacities; 0 for a link with none.
  std::vector<double> distinct_;  ///< Of those, ascending.
  PerLink<std::uint32_t> kinds_;  ///< Positions in `distinct_`.
  double bound_ = 0;
  PerLink<double> loads_;
  PerLink<double> terms_;
  PerLink<double> prices_;
  std::vector<double> growths_;  ///< Of a term, for each of `distinct_`.
  double sharpness_ = 0;
  double slope_ = 0;  ///< The sharpness over the peak.
  double step_ = 0;   ///< That times the priced rate.
  double trifle_ = 0;
};

}  // namespace coppice
