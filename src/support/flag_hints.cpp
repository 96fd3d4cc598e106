#include "support/flag_hints.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace coppice {
namespace {

/// In each family, the first that a job has is offered.
constexpr std::array<std::string_view, 8> kFlagFamilies{"scheme method trigger algorithm",
                                                        "groups demands channels traffic flows",
                                                        "random-groups random-demands",
                                                        "max-entries label-bits max-labels",
                                                        "max-depth max-header",
                                                        "write out plan output save",
                                                        "threads jobs cores",
                                                        "report html"};

}  // namespace

std::string equivalent_flag(std::string_view name, const ParameterList& flags) {
  for (const std::string_view family : kFlagFamilies) {
    const std::vector<std::string_view> members = split(family, ' ');
    if (std::ranges::count(members, name) == 0) continue;
    for (const std::string_view member : members) {
      const auto is_it = [&](const Parameter& flag) { return flag.name == member && !flag.is_positional; };
      if (std::ranges::any_of(flags, is_it)) return std::string(member);
    }
  }
  return {};
}

std::string likely_flag(std::string_view name, const ParameterList& flags) {
  const std::string equivalent = equivalent_flag(name, flags);
  return equivalent.empty() ? closest(name, names_in(flags)) : equivalent;
}

}  // namespace coppice
