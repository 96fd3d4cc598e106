#include "network/topology.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace coppice {

Topology::Topology(Network network)
    : network_(std::move(network)),
      forwards_(router_count()),
      heads_(2 * network_.links.size()),
      metrics_(heads_.size()),
      costs_(heads_.size()),
      port_numbers_(heads_.size(), kNoPort),
      first_port_(router_count() + 1),
      first_input_(router_count() + 1) {
  for (const RouterId id : routers()) {
    forwards_[id] = (!is_edge(id) || router(id).transit) && !router(id).overloaded ? 1 : 0;
    has_edge_routers_ = has_edge_routers_ || is_edge(id);
  }
  for (std::size_t i = 0; i < network_.links.size(); ++i) {
    const Link& link = network_.links[i];
    heads_[link_id(2 * i)] = link.target;
    heads_[link_id(2 * i + 1)] = link.source;
    ports_.push_back(link_id(2 * i));
    if (link.backward) ports_.push_back(link_id(2 * i + 1));
  }
  inputs_ = ports_;
  std::ranges::sort(ports_, {}, [&](LinkId link) { return std::tuple(tail(link), head(link), link); });
  std::ranges::sort(inputs_, {}, [&](LinkId link) { return std::tuple(head(link), tail(link), link); });

  double total = 0;
  double largest = 0;
  for (const LinkId link : ports_) {
    port_numbers_[link] = first_port_[index(tail(link)) + 1]++;
    ++first_input_[index(head(link)) + 1];
    metrics_[link] = properties(link).metric.value_or(1);
    total += metric(link);
    largest = std::max(largest, metric(link));
  }
  std::partial_sum(first_port_.begin(), first_port_.end(), first_port_.begin());
  std::partial_sum(first_input_.begin(), first_input_.end(), first_input_.begin());

  // The largest power of ten at which each metric still rounds to the decimal it was written as, and no sum
  // of them overflows.
  double scale = 1e22;
  while ((scale > 1 && largest * scale > 0x1p48) || total * scale > 0x1p60) scale /= 10;
  for (const LinkId link : ports_) costs_[link] = std::llround(metric(link) * scale);
}

const LinkProperties& Topology::properties(LinkId link) const {
  const Link& both = network_.links[index(link) / 2];
  return index(link) % 2 == 1 && both.backward ? *both.backward : both.forward;
}

std::span<const LinkId> Topology::links_between(RouterId from, RouterId to) const {
  const auto found = std::ranges::equal_range(ports(from), to, {}, [&](LinkId link) { return head(link); });
  return {found.begin(), found.end()};
}

LinkId Topology::link_between(RouterId from, RouterId to) const {
  const auto parallel = links_between(from, to);
  if (parallel.empty()) return kNoLink;
  return *std::ranges::min_element(parallel, {}, [&](LinkId link) { return cost(link); });
}

}  // namespace coppice
