// The routers. A forwarder sees only tables and header bits, never a planner's trees: that is what makes
// running a plan a proof. What a router does with each kind of header is in a file of its own, forward_*.cpp.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "dataplane/flight.hpp"

namespace coppice {

/// Reusable, by one thread.
class Forwarder {
 public:
  explicit Forwarder(const Plan& plan);

  /// Sends each packet of the flow until no copy is left. The record is valid until the next call.
  const Flight& run(const Flow& flow);

 private:
  /// A header in Flight::bits.
  struct Header {
    std::size_t offset;
    std::size_t size;
  };
  /// A filter made ready for testing, and the header that copies will carry.
  struct OpenFilter {
    BitSpan filter;
    std::size_t tag;
    bool may_forward;
    Header onward;
  };

  void launch(const Packet& packet);
  void arrive(std::uint32_t at);

  // One for each kind of header; `at` is the copy that has arrived.
  void switch_label(std::uint32_t at);
  void forward_filter(std::uint32_t at);
  void forward_bier(std::uint32_t at, const BierTables& tables);
  void forward_bier_te(std::uint32_t at, const BierTeTables& tables);
  void forward_rbs(std::uint32_t at, const RbsTables& tables);

  void take_branch(std::uint32_t at, LinkId link, std::span<const Label> push, Header header);
  void filter_branches(std::uint32_t at, const Entry& entry);
  std::optional<OpenFilter> open_filter(std::uint32_t at, const BloomTables& tables);
  /// The TTL that copies carry when the router got `ttl`, which is not 0.
  std::size_t next_ttl(std::size_t ttl, std::size_t least_useful);

  /// Whether the copy's router may be on its path. False is certain; true is settled by `earlier_visit`.
  bool may_revisit(const Copy& copy) {
    const bool seen = visited_[copy.router] == packet_serial_;
    visited_[copy.router] = packet_serial_;
    return seen && (copy.upstream >> (index(copy.router) % 64) & 1U) != 0;
  }
  /// The nearest copy before `at` on its path that was at the same router.
  [[nodiscard]] std::optional<std::uint32_t> earlier_visit(std::uint32_t at) const;
  bool mark_if_looped(std::uint32_t at) {
    Copy& copy = flight_.copies[at];
    copy.looped = may_revisit(copy) && earlier_visit(at);
    return copy.looped;
  }

  /// Puts a copy with no labels on a link.
  Copy& send(std::uint32_t from, LinkId link, Header header) {
    const Copy& parent = flight_.copies[from];
    return flight_.copies.emplace_back(Copy{link, topology_.head(link), from, parent.hops + 1, 0, 0, 0,
                                            narrow(header.size), header.offset,
                                            parent.upstream | std::uint64_t{1} << (index(parent.router) % 64),
                                            parent.kind, false, false, Copy::Drop::kNone});
  }
  void deliver(std::uint32_t at) { flight_.deliveries.push_back(at); }
  void fail(std::uint32_t at, std::string problem);
  [[nodiscard]] bool only_receives(const Copy& copy) const {
    return edges_only_receive_ && copy.link != kNoLink && topology_.is_edge(copy.router);
  }

  const Topology& topology_;
  const Tables& tables_;
  bool edges_only_receive_;
  bool edges_have_labels_ = false;
  std::size_t storm_limit_;

  Flight flight_;
  PerRouter<std::uint64_t> visited_;
  std::uint64_t packet_serial_ = 0;
  bool ttl_at_most_ = false;  ///< The packet left with the largest TTL there is.
  std::vector<std::uint32_t> chosen_;
  std::vector<std::uint64_t> remaining_;
};

}  // namespace coppice
