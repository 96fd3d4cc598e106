// Where each bit of a header goes its own way, a packet's copies are the union of those that its bits would
// make alone. So the forwarder sends each bit from each source once, and a later packet is known by its bits:
// if each went down the source's shortest path to another of its receivers, it rides the shortest-path tree.
// Any other packet is left to the forwarder.
#pragma once
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "dataplane/forwarder.hpp"

namespace coppice {

/// Reusable, by one thread.
class IdealBits {
 public:
  /// What was learnt from a source's first packet. It holds for those that differ only in the bits.
  struct Source {
    std::once_flag learnt;
    HeaderKind kind = HeaderKind::kNone;
    BitString blank;             ///< The header with none of those bits.
    BitString fixed;             ///< A one for each of its other places.
    std::vector<RouterId> ends;  ///< Where each place's bit is delivered; kNoRouter if it does anything else.
  };

  /// `sources` has one for each router. All threads share it.
  IdealBits(const Plan& plan, std::span<Source> sources)
      : plan_(plan), sources_(sources), waiting_(plan.topology().router_count()) {}

  /// Whether the flow is one packet of such a kind, and the plan has enough flows to repay sending each bit.
  [[nodiscard]] bool may_follow(const Flow& flow) const;
  /// Whether that packet crosses just the links of the receivers' tree in `paths`, once each and with a
  /// header of the size that it left with, and is delivered once at each receiver that they reach and nowhere
  /// else.
  bool rides(const Flow& flow, const PathTree& paths, Forwarder& forwarder);

 private:
  void learn(const Flow& flow, const PathTree& paths, Forwarder& forwarder, Source& source) const;

  const Plan& plan_;
  std::span<Source> sources_;
  PerRouter<std::uint64_t> waiting_;  ///< `flows_` at each receiver that no bit has yet been found for.
  std::uint64_t flows_ = 0;
};

}  // namespace coppice
