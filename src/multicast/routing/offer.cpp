#include "multicast/routing/offer.hpp"

#include <algorithm>
#include <cmath>

namespace coppice {
namespace {

/// To 36 bits, so that a capacity in weights does not depend on the unit that it came in. As in RateWeights,
/// the point of rounding is not a half, which round numbers would meet exactly.
double without_rounding_noise(double amount) {
  constexpr int kBits = 36;
  constexpr double kRoundingPoint = 0.4142;
  if (amount == INFINITY) return amount;
  int exponent = 0;
  const double fraction = std::frexp(amount, &exponent);
  return std::ldexp(std::floor(std::ldexp(fraction, kBits) + kRoundingPoint), exponent - kBits);
}

}  // namespace

Resources::Resources(const Topology& topology)
    : links(topology.link_count()),
      size(links + topology.router_count(), INFINITY),
      background(size.size()) {}

Resources Resources::of_links(const MulticastProblem& problem, const Groups& weighed_groups) {
  double scale = 1;
  const auto read = weighed_groups.read;
  Group weighed_group;
  problem.each_group([&](std::size_t position, const Group& group) {
    read(position, weighed_group);
    if (weighed_group.rate > 0) scale = weighed_group.rate / group.rate;
  });
  Resources resources(problem.topology());
  const PerLink<double> capacities = problem.capacities();
  if (capacities.empty()) return resources;
  const PerLink<double> background = problem.background_load();
  for (const LinkId link : problem.topology().links()) {
    resources.size[of(link)] = without_rounding_noise(capacities[link] * scale);
    resources.background[of(link)] = without_rounding_noise(background[link] * scale);
  }
  return resources;
}

std::vector<Resource> Resources::limited() const {
  std::vector<Resource> all;
  for (Resource resource = 0; resource < size.size(); ++resource) {
    if (size[resource] != INFINITY) all.push_back(resource);
  }
  return all;
}

double Resources::room(Resource resource, double peak) const {
  if (!is_link(resource)) return size[resource];
  return peak == INFINITY || size[resource] == INFINITY ? INFINITY
                                                        : peak * size[resource] - background[resource];
}

double Resources::peak(std::span<const double> used) const {
  double most = 0;
  for (Resource link = 0; link < links; ++link)
    most = std::max(most, utilisation_of(used[link] + background[link], size[link]));
  return most;
}

RoutingOffer::RoutingOffer(const MulticastProblem& weighed, Resources scarce)
    : problem(&weighed),
      resources(std::move(scarce)),
      carriers(weighed.groups.count),
      is_free(weighed.groups.count),
      stretch(weighed.limits.max_stretch) {
  weighed.each_group([&](std::size_t, const Group& group) { groups.push_back(group); });
}

CarrierPtr RoutingOffer::free_tree(std::size_t group, std::vector<LinkId> links) const {
  const Topology& topology = problem->topology();
  if (links.size() > kMostLabelHops &&
      paths_along(topology, groups[group].source, links).steps.back().hops > kMostLabelHops)
    return nullptr;
  const double rate = groups[group].rate;
  Carrier tree{.cost = rate * link_cost * static_cast<double>(links.size())};
  const auto use = [&](Resource resource, double amount) {
    if (resources.size[resource] != INFINITY && amount > 0) tree.uses.push_back({resource, amount});
  };
  for (const LinkId link : links) {
    use(Resources::of(link), rate);
    use(resources.of(topology.head(link)), 1);
  }
  tree.links = std::move(links);
  return std::make_shared<const Carrier>(std::move(tree));
}

std::vector<double> RoutingOffer::used_by(const Choices& choices) const {
  std::vector<double> used(resources.size.size());
  for (const CarrierPtr& carrier : choices) {
    if (!carrier) continue;
    for (const auto& [resource, amount] : carrier->uses) used[resource] += amount;
  }
  return used;
}

}  // namespace coppice
