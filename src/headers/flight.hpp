// Everything that happened to one payload: each copy on each link, with its real labels and header bits.
// Measuring, tracing and exporting all read this record.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "headers/bits.hpp"
#include "headers/kind.hpp"
#include "headers/labels/tables.hpp"

namespace coppice {

/// A packet as it arrives at a router. One with no link is a packet at its source.
struct Copy {
  LinkId link;
  RouterId router;
  std::uint32_t parent;  ///< The copy that it was made from; itself at the source.
  std::uint32_t hops;
  Label top_label;
  std::uint32_t below;  ///< The rest of its label stack, in Flight::stacks.
  std::uint32_t depth;  ///< Labels in all.
  std::uint32_t header_size;
  std::size_t header_offset;  ///< In Flight::bits.
  std::uint64_t upstream;     ///< Bit r mod 64 is set for each router r before it: a quick test for loops.
  HeaderKind kind;
  bool unicast;  ///< It matched an entry of a unicast LSP, which is no part of a tree's path.
  bool looped;   ///< The router is already on its path.
  /// kRefused is by a rule of its kind of header, which KindTraits puts into words. kJoined is no loss: it
  /// goes on as part of another copy. kLost never arrived, because its link is down.
  enum class Drop : std::uint8_t { kNone, kLoop, kTtl, kRefused, kStorm, kFault, kJoined, kLost } drop;
};

/// Something that no correct plan does.
struct Fault {
  std::uint32_t copy;
  std::string problem;   ///< Follows the name of the copy's router.
  bool is_loop = false;  ///< The packet would go on for ever.
};

/// How far from a whole packet a receiver's shares may add up to.
inline constexpr double kShareTolerance = 1e-9;

struct Flight {
  /// Stacks share their lower parts, as the copies of a packet do.
  struct StackEntry {
    Label label;
    std::uint32_t below;
  };

  /// Where branches are equal, each copy stands for a share of the packets. Copies that reach a router in one
  /// round with the same labels and header go on as one: the first of them, which is the parent of what
  /// follows.
  struct Share {
    double own = 1;
    double carried = 1;           ///< With those that joined it.
    std::uint32_t joined_to = 0;  ///< Only with Copy::Drop::kJoined.
  };

  Buffer<Copy> copies;               ///< Packet by packet, and hop round by hop round.
  Buffer<std::uint32_t> deliveries;  ///< Copies that left the network at their router.
  std::vector<Fault> faults;
  std::size_t storms = 0;  ///< Packets that were cut off.
  std::vector<StackEntry> stacks;
  BitString bits;
  std::vector<Share> shares;           ///< One for each copy, or none if nothing split.
  std::vector<std::uint32_t> repairs;  ///< The copies that a backup sent, in order.

  void clear();
  [[nodiscard]] bool splits() const { return !shares.empty(); }
  /// Of the copy on its link.
  [[nodiscard]] double share(std::size_t at) const { return splits() ? shares[at].own : 1; }
  /// Of what its router forwards or delivers.
  [[nodiscard]] double carried(std::size_t at) const { return splits() ? shares[at].carried : 1; }
  /// The copy that goes on for it: itself, unless it joined another.
  [[nodiscard]] std::size_t leader(std::size_t at) const {
    return copies[at].drop == Copy::Drop::kJoined ? shares[at].joined_to : at;
  }
  [[nodiscard]] BitSpan header(const Copy& copy) const {
    return {bits.words(), copy.header_offset, copy.header_size};
  }
  /// Top first.
  [[nodiscard]] std::vector<Label> labels(const Copy& copy) const;
};

/// Adds the flight's faults, each with its flow and router.
void add_faults(const Topology& topology, std::string_view flow, const Flight& flight, Problems& failures);

}  // namespace coppice
