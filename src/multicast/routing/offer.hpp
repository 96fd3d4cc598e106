// Routing groups over scarce resources: links' capacities and routers' entries. Each group takes one carrier,
// which is one of those offered to it or, if it is free, any tree.
//
// Rates are weights (demand/rates.hpp), and a cost is a rate times a count of payloads on links.
#pragma once
#include <memory>
#include <optional>
#include <vector>

#include "multicast/scheme.hpp"

namespace coppice {

/// A link, or after all the links a router.
using Resource = std::uint32_t;

struct Resources {
  /// With no limit on anything.
  explicit Resources(const Topology& topology);
  /// With the problem's capacities and background, in the unit of its weighed rates.
  static Resources of_links(const MulticastProblem& problem, const Groups& weighed_groups);

  std::size_t links;
  std::vector<double> size;        ///< A capacity, or room for entries. Infinite for no limit.
  std::vector<double> background;  ///< 0 for a router.

  [[nodiscard]] static Resource of(LinkId link) { return narrow(index(link)); }
  [[nodiscard]] Resource of(RouterId router) const { return narrow(links + index(router)); }
  [[nodiscard]] bool is_link(Resource resource) const { return resource < links; }
  [[nodiscard]] std::vector<Resource> limited() const;
  /// What groups may use, if no link's utilisation is to pass `peak`.
  [[nodiscard]] double room(Resource resource, double peak) const;
  /// The utilisation of the fullest link, given what groups use of each link.
  [[nodiscard]] double peak(std::span<const double> used) const;
};

struct Carrier {
  struct Use {
    Resource resource;
    double amount;
  };
  static constexpr std::uint8_t kFreeTree = UINT8_MAX;

  std::uint8_t kind = kFreeTree;  ///< Otherwise it means something only to whoever offered it.
  double cost = 0;
  std::vector<Use> uses{};      ///< Of limited resources, each once.
  std::vector<LinkId> links{};  ///< Of a free tree.
};
using CarrierPtr = std::shared_ptr<const Carrier>;
/// For each group. Null for one that nothing can carry.
using Choices = std::vector<CarrierPtr>;

struct RoutingOffer {
  /// With nothing offered yet. The problem must outlive it.
  RoutingOffer(const MulticastProblem& weighed, Resources scarce);

  const MulticastProblem* problem;
  Resources resources;
  std::vector<Group> groups;
  std::vector<std::vector<CarrierPtr>> carriers;
  std::vector<bool> is_free;
  /// Of a free tree, for each link and unit of rate. Such a tree also takes an entry below each link.
  double link_cost = 1;
  std::optional<double> stretch;  ///< The limit on a free tree.

  /// Null if the tree is too deep for a label's TTL.
  [[nodiscard]] CarrierPtr free_tree(std::size_t group, std::vector<LinkId> links) const;
  /// Sets what each link adds to a group's free tree: `weight` times its cost, and `charge(resource, amount)`
  /// for what it uses.
  template <class Charge>
  void price_links(std::size_t group, double weight, Charge charge, PerLink<double>& prices) const {
    const Topology& topology = problem->topology();
    const double rate = groups[group].rate;
    for (const LinkId link : topology.links())
      prices[link] = weight * rate * link_cost + charge(Resources::of(link), rate) +
                     charge(resources.of(topology.head(link)), 1.0);
  }
  /// What the choices use of each resource.
  [[nodiscard]] std::vector<double> used_by(const Choices& choices) const;
};

template <class Charge>
double price_of(const Carrier& carrier, double weight, Charge charge) {
  double price = weight * carrier.cost;
  for (const auto& [resource, amount] : carrier.uses) price += charge(resource, amount);
  return price;
}

}  // namespace coppice
