#include "present/verify.hpp"

#include <fmt/core.h>

#include "present/groom.hpp"
#include "present/labels.hpp"
#include "present/lighttree.hpp"
#include "present/multicast.hpp"
#include "support/text.hpp"

namespace coppice {

Result present(const VerifyOutcome& outcome) {
  Result result = std::visit([](const auto& measured) { return present(measured); }, outcome.measured);
  result.failures = outcome.failures;
  std::vector<std::string>& conclusion = result.conclusion;
  if (!outcome.failures.empty()) {
    conclusion = {"The plan fails its check."};
  } else if (outcome.saturated) {
    const Traffic& traffic = std::get<MulticastOutcome>(outcome.measured).plans.front().measured.traffic;
    conclusion.insert(conclusion.begin(),
                      fmt::format("With every filter bit set: {} on links, {}, {} and {}.",
                                  counted_shares(traffic.link_copies, "copy", "copies"),
                                  counted(traffic.duplicates, "duplicate"), counted(traffic.loops, "loop"),
                                  counted(traffic.storms, "storm")));
  } else if (!outcome.saturate) {
    conclusion.insert(conclusion.begin(), "The plan passes its check.");
  }
  return result;
}

}  // namespace coppice
