#include "network/expansion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_set>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

std::vector<double> site_weights(const Network& network, std::string_view attribute, const Warn& warn) {
  std::vector<double> weights(network.routers.size(), 1);
  if (attribute.empty()) return weights;
  std::size_t lacking = 0;
  std::set<std::string> known;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Router& router = network.routers[i];
    for (const auto& entry : router.attributes) known.insert(entry.first);
    const auto weight = router.attribute(attribute);
    weights[i] = weight.value_or(0);
    if (!weight) ++lacking;
    if (weights[i] < 0 || weights[i] > limits::kQuantity) {
      throw InputError(fmt::format("{} of router {} is {}, which cannot be a weight", quote(attribute),
                                   quote(router.name), weights[i]));
    }
  }
  if (lacking == weights.size()) {
    throw InputError("no router has a numeric attribute " + quote(attribute),
                     suggest(attribute, {known.begin(), known.end()}));
  }
  if (std::ranges::max(weights) == 0) throw InputError(quote(attribute) + " is 0 at every router");
  if (lacking > 0) {
    warn(fmt::format("no {} at {}: each gets one edge router", quote(attribute), counted(lacking, "router")));
  }
  return weights;
}

std::vector<std::size_t> apportion(std::size_t count, const std::vector<double>& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const auto spare = static_cast<double>(count - weights.size());
  std::vector<std::size_t> shares;
  std::vector<std::pair<std::int64_t, std::size_t>> remainders;
  for (const double weight : weights) {
    const double quota = spare * weight / total;
    // Rounded, so that remainders which are equal on paper go to the earlier site.
    remainders.emplace_back(-std::llround((quota - std::floor(quota)) * 1e9), shares.size());
    shares.push_back(1 + static_cast<std::size_t>(quota));
    count -= shares.back();
  }
  std::ranges::sort(remainders);
  for (std::size_t i = 0; i < count; ++i) ++shares[remainders[i].second];
  return shares;
}

}  // namespace

void add_edge_routers(Network& network, std::size_t count, std::string_view weight, const Warn& warn) {
  const std::size_t sites = network.routers.size();
  if (std::ranges::any_of(network.routers, [](const Router& router) { return router.role != Role::kCore; })) {
    throw InputError(quote(network.name) + " already has edge or aggregation routers",
                     "leave out --edge-routers");
  }
  if (count < sites) {
    throw InputError(fmt::format("--edge-routers {} is too few for {}", count, counted(sites, "site")),
                     fmt::format("each site needs one: give at least {}", sites));
  }
  if (3 * sites + count > limits::kRouters) {
    throw InputError(fmt::format("--edge-routers {} takes the network past the limit of {}", count,
                                 counted(limits::kRouters, "router")));
  }
  const std::vector<std::size_t> shares = apportion(count, site_weights(network, weight, warn));

  std::unordered_set<std::string> taken;
  for (const Router& router : network.routers) taken.insert({router.name, router.id});
  const auto add = [&](std::size_t site, const std::string& suffix, Role role) {
    std::string name = network.routers[site].name + suffix;
    while (!taken.insert(name).second) name += '\'';
    network.routers.push_back({name, name, role, std::nullopt, {}});
    return router_id(network.routers.size() - 1);
  };
  for (std::size_t site = 0; site < sites; ++site) {
    for (const char* suffix : {".pa1", ".pa2"}) {
      network.connect(router_id(site), add(site, suffix, Role::kAggregation));
    }
  }
  for (std::size_t site = 0; site < sites; ++site) {
    for (std::size_t n = 1; n <= shares[site]; ++n) {
      const RouterId edge = add(site, fmt::format(".pe{}", n), Role::kEdge);
      network.connect(router_id(sites + 2 * site), edge);
      network.connect(router_id(sites + 2 * site + 1), edge);
    }
  }
}

}  // namespace coppice
