// What the copies of multicast packets add up to.
#pragma once
#include <cstddef>
#include <limits>

#include "dataplane/waste.hpp"
#include "support/value.hpp"

namespace coppice {

/// Not a number when `whole` is 0, which a row shows as no figure.
template <class Part, class Whole>
double figure_ratio(Part part, Whole whole) {
  return whole == 0 ? std::numeric_limits<double>::quiet_NaN()
                    : static_cast<double>(part) / static_cast<double>(whole);
}

/// Counts over one flow or many. Those that are not integers weigh each copy by its share.
struct Traffic {
  double link_copies = 0;
  double header_bits = 0;
  std::size_t header_max = 0;
  std::size_t leaked = 0;
  std::size_t duplicates = 0;
  std::size_t missed = 0;
  std::size_t unreachable = 0;
  std::size_t loops = 0;
  std::size_t storms = 0;
  std::size_t expired_flows = 0;      ///< Those with a copy that outruns its TTL.
  std::size_t expired_receivers = 0;  ///< Those that only such a copy reaches.
  std::size_t reached = 0;
  double stretch_sum = 0;
  double max_stretch = 0;
  double tree_metric = 0;
  CopyCauses causes;
  double unicast_entries = 0;      ///< Those that it would take if no two copies shared an LSP.
  std::size_t member_entries = 0;  ///< One at each source that sends, and at each receiver reached.

  // The yardsticks: the source's shortest-path tree, its entries, and one unicast for each receiver.
  std::size_t ideal_copies = 0;
  std::size_t ideal_state = 0;
  std::size_t unicast_copies = 0;

  // Weighted by rate.
  double link_load = 0;
  double ideal_load = 0;
  double header_load = 0;

  void add(const Traffic& other);
  [[nodiscard]] double wire_cost(std::size_t payload_bytes) const;
  [[nodiscard]] Row figures(std::size_t payload_bytes) const;
  /// The copies by cause, and the entries that `state` leaves out.
  [[nodiscard]] Row breakdown() const;
};

}  // namespace coppice
