// SplitMix64 (Steele, Lea and Flood, 2014) and the draws made from it. The standard library's distributions
// differ between implementations, and results must be the same bytes everywhere.
#pragma once
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace coppice {

class Random {
 public:
  explicit Random(std::uint64_t state) : state_(state) {}

  /// A stream of its own for item `index`, so that items can be drawn in any order or in parallel.
  static Random stream(std::uint64_t seed, std::uint64_t index) {
    return Random(Random(Random(seed).next() + index).next());
  }

  std::uint64_t next() {
    state_ += 0x9e3779b97f4a7c15;
    std::uint64_t z = state_;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// Even over [0, count), for a count below 2^32.
  std::size_t below(std::size_t count) { return ((next() >> 32) * count) >> 32; }
  /// Even over [0, 1).
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  double between(double low, double high) { return low + (high - low) * unit(); }
  double exponential(double mean) { return -mean * std::log1p(-unit()); }

  /// Moves an even choice of `count` items to the front, in random order.
  template <class Items>
  void choose(Items&& items, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) std::swap(items[i], items[i + below(items.size() - i)]);
  }
  template <class T>
  void shuffle(std::vector<T>& items) {
    choose(items, items.size());
  }

 private:
  std::uint64_t state_;
};

}  // namespace coppice
