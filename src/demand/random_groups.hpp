// The random VPNs of Fernández's thesis (sec. 4.1.2): a group's scope is how many sites it spans, and its
// density how many routers it takes at each. The thesis gives no Zipf exponent; ours is 1 by default.
#pragma once
#include <cstdint>
#include <optional>
#include <string_view>

#include "demand/group.hpp"
#include "network/topology.hpp"

namespace coppice {

/// How a number in 1..n is drawn.
struct SizeLaw {
  enum class Kind : std::uint8_t { kUniform, kZipf, kFixed };
  Kind kind = Kind::kUniform;
  double value = 1;  ///< Zipf's exponent, or the fixed share of n.
};

/// Reads "uniform", "zipf", "zipf:EXPONENT", or a share such as "0.25" or "25%". `flag` is for messages.
SizeLaw parse_size_law(std::string_view text, std::string_view flag);

struct GroupRecipe {
  std::size_t count = 0;
  SizeLaw scope{};
  SizeLaw density{};
  std::optional<std::size_t> receivers{};  ///< Exactly this many, from anywhere; replaces both laws.
  std::uint64_t seed = 1;
};

/// Group i depends only on the seed and on i. Throws InputError if the recipe can give no group of two
/// members.
Groups random_groups(const Topology& topology, const GroupRecipe& recipe, const Warn& warn);

}  // namespace coppice
