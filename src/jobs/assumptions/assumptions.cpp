#include "jobs/assumptions/assumptions.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace coppice {
namespace {

std::string describe_law(const SizeLaw& law, std::string_view things) {
  if (law.kind == SizeLaw::Kind::kFixed) return fmt::format("{:g}% of the {}", 100 * law.value, things);
  if (law.kind == SizeLaw::Kind::kUniform) return fmt::format("a uniformly drawn number of {}", things);
  return fmt::format("mostly few {} (Zipf, exponent {:g})", things, law.value);
}

}  // namespace

void assume_network(NetworkSeen& seen, const NetworkInput& input, const Network& read,
                    std::string_view preferred) {
  if (input.edge_routers) {
    seen.assumptions.push_back(fmt::format("The network gains {}, and two aggregation routers at each site.",
                                           counted(*input.edge_routers, "edge router")));
  }
  const std::string metric = input.metric.value_or(std::string(preferred));
  if (metric != "file") {
    seen.assumptions.push_back(fmt::format("Paths are shortest by {}.", metric == "km" ? "length" : metric));
  } else if (!read.has(&LinkProperties::metric)) {
    seen.assumptions.emplace_back("There are no metrics, so paths are shortest by hops.");
  }
}

void assume_groups(NetworkSeen& seen, const GroupsInput& input, const NetworkInput& network,
                   const NetworkFile& file, std::uint64_t seed) {
  if (input.listed) return;
  if (takes_terminals(input, network, file)) {
    seen.assumptions.emplace_back("The file's terminals are one group, and the first of them sends.");
    return;
  }
  const Topology& topology = *seen.topology;
  const GroupRecipe recipe = group_recipe(input, topology, seed);
  std::string members = describe_law(recipe.scope, has_sites(topology) ? "sites" : "routers");
  if (has_sites(topology)) members += ", and at each " + describe_law(recipe.density, "edge routers");
  if (recipe.receivers) members = counted(*recipe.receivers, "receiver");
  assume_drawn(seen, "groups", "of rate 1, with " + members, seed, "--groups");
}

void assume_drawn(NetworkSeen& seen, std::string_view what, std::string_view how, std::uint64_t seed,
                  std::string_view flag) {
  seen.assumptions.insert(
      seen.assumptions.begin(),
      fmt::format("The {} are drawn at random (seed {}), {}; {} gives your own.", what, seed, how, flag));
}

}  // namespace coppice
