// Why each copy crossed its link (the 2017 paper, sec. IV; Fernández's thesis, secs. 4.2.4 and 4.3.3), read
// from the forwarder's record alone.
#pragma once
#include <cstddef>
#include <cstdint>
#include <span>

#include "dataplane/shared_roots.hpp"
#include "headers/flight.hpp"

namespace coppice {

/// Each copy on a link is in exactly one, by its share.
struct CopyCauses {
  double leg = 0;           ///< On the unicast leg to a shared tree's root.
  double useful = 0;        ///< It leads to a receiver's first delivery.
  double false_starts = 0;  ///< It does not, but was made from a useful copy, a leg or the source.
  double inherited = 0;     ///< It was made from a copy that was already wasted.

  void add(const CopyCauses& other);
};

/// Reusable, by one thread.
class WasteMeter {
 public:
  WasteMeter(const Topology& topology, const SharedRoots& roots) : topology_(topology), roots_(roots) {}

  /// `firsts` are the copies that were a receiver's first delivery. `packets` is the number that the source
  /// sent.
  CopyCauses count(const Flight& flight, std::size_t packets, std::span<const std::uint32_t> firsts);

 private:
  /// Marks the legs of the packet whose copy at its source is `start`, and returns their links.
  std::size_t mark_legs(const Flight& flight, std::size_t start, bool wastes);
  CopyCauses weigh(const Flight& flight);

  const Topology& topology_;
  const SharedRoots& roots_;
  Buffer<std::uint16_t> marks_;  ///< For each copy.
};

}  // namespace coppice
