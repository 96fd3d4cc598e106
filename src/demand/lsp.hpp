// Label-switched paths with their routes. A full mesh has millions of hops, so they are kept in flat arrays.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "network/topology.hpp"
#include "support/buffer.hpp"

namespace coppice {

class Lsps {
 public:
  /// Starts an LSP. With no name it is called "source>target".
  void add(std::string name = {}, double rate = 1);
  /// Adds a route of at least one link to the latest LSP. Several routes must form a tree from one source.
  void add_route(std::span<const LinkId> links);
  /// Keeps a path with which several routes start, and returns its place.
  std::uint32_t keep(std::span<const LinkId> links);
  /// Adds a route that is the first links of a path that was kept.
  void add_route(std::uint32_t place, std::size_t length);
  void add_copy(const Lsps& others, std::size_t lsp);

  [[nodiscard]] std::size_t size() const { return rates_.size(); }
  [[nodiscard]] std::size_t hops() const { return hops_; }
  [[nodiscard]] std::string name(const Topology& topology, std::size_t lsp) const;
  /// The same, in memory that is used again.
  void write_name(const Topology& topology, std::size_t lsp, std::string& name) const;
  [[nodiscard]] double rate(std::size_t lsp) const { return rates_[lsp]; }
  [[nodiscard]] std::size_t route_count(std::size_t lsp) const {
    return first_route_[lsp + 1] - first_route_[lsp];
  }
  [[nodiscard]] std::span<const LinkId> route(std::size_t lsp, std::size_t number = 0) const {
    const auto [first, length] = routes_[first_route_[lsp] + number];
    return std::span(links_).subspan(first, length);
  }

  /// Whether the user gave any rate. If not, they are all 1, of no unit.
  bool rates_given = false;

 private:
  std::vector<std::string> names_;  ///< Only up to the last LSP that has one.
  struct Route {
    std::uint32_t first;
    std::uint32_t length;
  };
  Buffer<double> rates_;
  Buffer<std::uint32_t> first_route_ = Buffer<std::uint32_t>(1);
  Buffer<Route> routes_;
  Buffer<LinkId> links_;
  std::size_t hops_ = 0;
};

}  // namespace coppice
