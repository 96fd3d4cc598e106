// Exact shares over equal branches. Nothing is drawn at random, and copies that meet are added up, so the
// work grows with the links that a packet can cross and not with its paths.
#pragma once
#include <cstdint>
#include <span>

#include "headers/flight.hpp"
#include "headers/kinds.hpp"

namespace coppice {

/// Turns the fractions of the round that starts at `first` into shares of the whole.
void settle_shares(Flight& flight, std::uint32_t first);

/// Joins those of a round's copies that a router cannot tell apart. Returns the ones that go on, which it has
/// moved to the front, in order.
std::span<std::uint32_t> join_copies(Flight& flight, LabelSpace space, std::span<std::uint32_t> round);

}  // namespace coppice
