// What a router's step has to work with, whatever the header: the links, the record of the flight, and the
// means to send, deliver or fail. A copy is known by its position `at` in Flight::copies.
#pragma once
#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "headers/flight.hpp"

namespace coppice {

/// A header in Flight::bits.
struct HeaderBits {
  std::size_t offset;
  std::size_t size;
};

/// Reusable, by one thread.
class Routers {
 public:
  Routers(const Topology& network, bool edges_only_receive)
      : topology(network), edges_only_receive_(edges_only_receive), visited_(network.router_count()) {}

  /// `ttl_at_most`: it leaves with the largest TTL there is.
  void start_packet(bool ttl_at_most) {
    ++packet_serial_;
    ttl_at_most_ = ttl_at_most;
  }

  /// For one copy. A Sender is quicker for many.
  void send(std::uint32_t from, LinkId link, HeaderBits header);
  void deliver(std::uint32_t at) { flight.deliveries.push_back(at); }
  /// `problem` follows the router's name.
  void fail(std::uint32_t at, std::string problem);
  void fail_as_loop(std::uint32_t at, std::string problem);
  /// A step may send on such a link all the same. The forwarder then loses the copy.
  [[nodiscard]] bool is_down(LinkId link) const {
    return down != nullptr && link != kDeliver && (*down)[link];
  }
  [[nodiscard]] bool only_receives(const Copy& copy) const {
    return edges_only_receive_ && copy.link != kNoLink && !topology.forwards(copy.router);
  }

  /// The TTL that copies carry when the router got `ttl`, which is not 0.
  [[nodiscard]] std::size_t next_ttl(std::size_t ttl, std::size_t least_useful) const {
    // A source that sent the largest TTL could do no better. Its packet goes on, so that the plan's cost is
    // still measured, and the plan is reported as breaking a limit.
    return ttl_at_most_ ? std::max(ttl - 1, least_useful) : ttl - 1;
  }

  /// Whether the copy's router may be on its path. False is certain; true is settled by `earlier_visit`.
  bool may_revisit(const Copy& copy) {
    const bool seen = visited_[copy.router] == packet_serial_;
    visited_[copy.router] = packet_serial_;
    return seen && (copy.upstream >> (index(copy.router) % 64) & 1U) != 0;
  }
  /// The nearest copy before `at` on its path that was at the same router.
  [[nodiscard]] std::optional<std::uint32_t> earlier_visit(std::uint32_t at) const;
  bool mark_if_looped(std::uint32_t at) {
    Copy& copy = flight.copies[at];
    copy.looped = may_revisit(copy) && was_read_here(at);
    return copy.looped;
  }

  const Topology& topology;
  Flight flight;
  const PerLink<bool>* down = nullptr;  ///< Null in the intact network.
  /// Memory that any step may use until it returns.
  struct {
    Buffer<LinkId> links;
    Buffer<const Branch*> branches;
    Buffer<std::uint64_t> words;
    std::vector<std::uint32_t> numbers;
  } scratch;

 private:
  /// Whether the copy's router has had it before, other than on a repair's way through.
  [[nodiscard]] bool was_read_here(std::uint32_t at) const;

  bool edges_only_receive_;
  PerRouter<std::uint64_t> visited_;
  std::uint64_t packet_serial_ = 0;
  bool ttl_at_most_ = false;
};

/// Puts copies of one packet on links. Exactly `count` must be sent, and references to copies do not
/// survive it.
class Sender {
 public:
  Sender(Routers& routers, std::uint32_t from, std::size_t count)
      : topology_(routers.topology), next_(routers.flight.copies.extend(count)), from_(from) {
    const Copy& parent = routers.flight.copies[from];
    hops_ = parent.hops + 1;
    upstream_ = parent.upstream | std::uint64_t{1} << (index(parent.router) % 64);
    kind_ = parent.kind;
  }
  void send(LinkId link, HeaderBits header, Label top = 0, std::uint32_t below = 0, std::uint32_t depth = 0) {
    *next_++ = {link,  topology_.head(link), from_,         hops_,     top,   below,
                depth, narrow(header.size),  header.offset, upstream_, kind_, false,
                false, Copy::Drop::kNone};
  }

 private:
  const Topology& topology_;
  Copy* next_;
  std::uint32_t from_;
  std::uint32_t hops_;
  std::uint64_t upstream_;
  HeaderKind kind_;
};

inline void Routers::send(std::uint32_t from, LinkId link, HeaderBits header) {
  Sender(*this, from, 1).send(link, header);
}

}  // namespace coppice
