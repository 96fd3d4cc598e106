// Counting the ones in a word. Without the instruction, which not every x86-64 has, std::popcount is a call.
#pragma once
#include <cstddef>
#include <cstdint>

namespace coppice {

constexpr std::size_t count_ones(std::uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

}  // namespace coppice
