// The networks of the four papers. docs/networks.md says where each figure comes from.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "network/network.hpp"

namespace coppice {

std::vector<std::string> builtin_network_names();
/// The name may be in any letter case.
std::optional<Network> builtin_network(std::string_view name);

}  // namespace coppice
