// The graph that algorithms run on: a network's directed links in flat arrays. It never changes once built.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "network/ids.hpp"
#include "network/network.hpp"

namespace coppice {

/// A metric scaled to an integer, so that 0.1 + 0.2 ties with 0.3 and every router agrees on each path.
using Cost = std::int64_t;

class Topology {
 public:
  explicit Topology(Network network);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] std::size_t router_count() const { return network_.routers.size(); }
  /// Two for each link, even a one-way one, whose second id is no router's port.
  [[nodiscard]] std::size_t link_count() const { return heads_.size(); }
  [[nodiscard]] IdRange<RouterId> routers() const { return {router_count()}; }
  /// Every direction that exists, by tail and then port.
  [[nodiscard]] std::span<const LinkId> links() const { return ports_; }

  [[nodiscard]] const Router& router(RouterId id) const { return network_.routers[index(id)]; }
  [[nodiscard]] const std::string& name(RouterId id) const { return router(id).name; }
  /// Whether its role makes it a member of generated demands. For what it does with packets, ask `forwards`.
  [[nodiscard]] bool is_edge(RouterId id) const { return router(id).role == Role::kEdge; }
  /// Whether paths may pass through it, so that it reads headers and holds state: true of all but the
  /// overloaded routers, and the edge routers that are not transit.
  [[nodiscard]] bool forwards(RouterId id) const { return forwards_[id] != 0; }
  /// Stricter than not forwarding: even an LSP whose path is given may not pass through.
  [[nodiscard]] bool is_overloaded(RouterId id) const { return !forwards(id) && router(id).overloaded; }
  [[nodiscard]] bool has_edge_routers() const { return has_edge_routers_; }

  [[nodiscard]] RouterId head(LinkId link) const { return heads_[link]; }
  [[nodiscard]] RouterId tail(LinkId link) const { return heads_[reverse(link)]; }
  [[nodiscard]] bool exists(LinkId link) const { return port_numbers_[link] != kNoPort; }
  [[nodiscard]] const LinkProperties& properties(LinkId link) const;
  [[nodiscard]] Cost cost(LinkId link) const { return costs_[link]; }
  [[nodiscard]] double metric(LinkId link) const { return metrics_[link]; }

  /// The links that leave a router, by neighbour and then by id.
  [[nodiscard]] std::span<const LinkId> ports(RouterId id) const {
    return {ports_.data() + first_port_[index(id)], ports_.data() + first_port_[index(id) + 1]};
  }
  /// A link's position among the ports of its tail.
  [[nodiscard]] std::uint32_t port_number(LinkId link) const { return port_numbers_[link]; }
  [[nodiscard]] std::span<const LinkId> links_into(RouterId id) const {
    return {inputs_.data() + first_input_[index(id)], inputs_.data() + first_input_[index(id) + 1]};
  }
  [[nodiscard]] std::span<const LinkId> links_between(RouterId from, RouterId to) const;
  /// The first of the least costly links from one router to another, or kNoLink.
  [[nodiscard]] LinkId link_between(RouterId from, RouterId to) const;

 private:
  static constexpr std::uint32_t kNoPort = UINT32_MAX;

  Network network_;
  PerRouter<std::uint8_t> forwards_;
  bool has_edge_routers_ = false;
  PerLink<RouterId> heads_;
  PerLink<double> metrics_;
  PerLink<Cost> costs_;
  PerLink<std::uint32_t> port_numbers_;
  std::vector<LinkId> ports_;
  std::vector<LinkId> inputs_;
  std::vector<std::uint32_t> first_port_;
  std::vector<std::uint32_t> first_input_;
};

}  // namespace coppice
