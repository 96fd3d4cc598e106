// What a plan is meant to survive, and the failures that this comes to.
#pragma once
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "network/topology.hpp"

namespace coppice {

/// Protection against a router's failure includes that of a link's.
enum class Protection : std::uint8_t { kLink, kNode };
std::string_view protection_name(Protection protection);

/// Links that fail together, as those in one duct do.
struct Risk {
  std::string name;
  std::vector<std::size_t> links{};  ///< Positions in the network's list.
};

/// "A - B". One of several between two routers is told by its position in the network's list.
std::string name_link(const Topology& topology, std::size_t position);

struct FailureCase {
  enum class Kind : std::uint8_t { kLink, kRisk, kRouter };

  Kind kind = Kind::kLink;
  std::string name{};           ///< "A - B", "risk R" or "router A".
  std::vector<LinkId> links{};  ///< Both directions of each.
  RouterId router = kNoRouter;
};

/// Each link, then each risk, and then, under kNode, each router that forwards.
std::vector<FailureCase> failure_cases(const Topology& topology, Protection protection,
                                       std::span<const Risk> risks);

}  // namespace coppice
