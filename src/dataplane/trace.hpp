// The story of one payload, a row for each copy.
#pragma once
#include <cstdint>
#include <vector>

#include "headers/flight.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// How a copy's delivery counts.
enum class Delivery : std::uint8_t { kNone, kWanted, kDuplicate, kLeak };
std::vector<Delivery> classify_deliveries(const Topology& topology, const Flow& flow, const Flight& flight);

/// Each row has `packet hop from to labels header header_bits fate share`. Hop 0 is a packet at its source.
/// Shares that cross a link with the same labels are one row, with the hop of the latest. A lost copy has no
/// `to`. If any copy was sent by a backup, each row has `backup` to say whether it was.
std::vector<Row> trace_rows(const Topology& topology, const Flow& flow, const Flight& flight);

}  // namespace coppice
