// Runs packets through the routers, hop round by hop round. A forwarder sees only tables and header bits,
// never a planner's trees: that is what makes running a plan a proof. A router's step for each kind of header
// is in headers/.
#pragma once
#include <cstdint>
#include <span>

#include "headers/steps.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// Reusable, by one thread.
class Forwarder {
 public:
  explicit Forwarder(const Plan& plan);

  /// Sends each packet of the flow until no copy is left. The record is valid until the next call.
  const Flight& run(const Flow& flow);
  /// Likewise, but null if a packet that may storm makes over `most` copies.
  const Flight* try_run(const Flow& flow, std::size_t most);
  /// One router's step for the flow's one packet, as if it had come by this link, or with none at its source.
  /// That copy is the record's first.
  const Flight& step(const Flow& flow, LinkId arrival);

  /// A packet is cut off after the round in which it passes this many copies, or at once at kRunaway times
  /// it.
  [[nodiscard]] std::size_t storm_limit() const { return storm_limit_; }
  static constexpr std::size_t kRunaway = 20;

  /// From now on these links are down, and no table knows it. They must outlive the runs.
  void fail(const PerLink<bool>& down) { routers_.down = &down; }

 private:
  void add_source(const Flow& flow, const Packet& packet);
  void launch(const Packet& packet);
  void arrive(std::uint32_t at);
  /// Deals with the commonest case, an edge router that only has to deliver, with no branch to guess wrong.
  /// Returns the other copies.
  std::span<std::uint32_t> deliver_at_edges(std::uint32_t first, std::uint32_t last);
  /// Stands in for that when links are down. Returns the copies that arrive.
  std::span<std::uint32_t> lose_copies(std::uint32_t first, std::uint32_t last);

  const Tables& tables_;
  Routers routers_;
  bool edges_have_labels_ = false;
  std::size_t storm_limit_;
  /// A router simply delivers a packet with fewer labels than `depths`, if it has none or has `label`.
  struct EdgeRule {
    std::uint32_t depths = 0;
    Label label = 0;
  };
  PerRouter<EdgeRule> edge_rules_;
  Buffer<std::uint32_t> round_;
};

}  // namespace coppice
