#include "dataplane/ttl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>
#include <vector>

#include "support/text.hpp"

namespace coppice {
namespace {

bool label_expired(const Copy& copy) {
  return copy.hops > kMostLabelHops && (copy.depth > 0 || traits(copy.kind).has_own_label);
}

/// A packet's last copy is in its last round.
bool goes_far(const Flow& flow, const Flight& flight) {
  const auto is_far = [](const Copy& copy) { return copy.hops > kMostLabelHops; };
  if (flight.copies.size() <= kMostLabelHops) return false;
  return flow.packets().size() == 1 ? is_far(flight.copies[flight.copies.size() - 1])
                                    : std::ranges::any_of(flight.copies, is_far);
}

}  // namespace

std::optional<Expiry> find_expiry(const Tables& tables, const Flow& flow, const Flight& flight) {
  if (!goes_far(flow, flight)) return std::nullopt;
  std::vector<bool> lost(flight.copies.size());
  for (std::size_t at = 0; at < lost.size(); ++at)
    lost[at] = lost[flight.copies[at].parent] || label_expired(flight.copies[at]);
  const bool by_label = std::ranges::any_of(flight.copies, label_expired);

  std::set<RouterId> too_far;
  std::set<RouterId> served;
  for (const std::uint32_t at : flight.deliveries) {
    const Copy& copy = flight.copies[at];
    (lost[at] || (copy.hops > kLargestTtl && ttl_at(copy.kind, tables)) ? too_far : served)
        .insert(copy.router);
  }
  if (!by_label && too_far.empty()) return std::nullopt;
  std::vector<RouterId> receivers;
  std::ranges::copy_if(flow.group.receivers, std::back_inserter(receivers), [&](RouterId receiver) {
    return too_far.contains(receiver) && !served.contains(receiver);
  });
  return Expiry{
      fmt::format("flow {} travels over {} hops{}, which its TTL cannot count", quote(flow.group.name),
                  by_label ? kMostLabelHops : kLargestTtl, by_label ? " with a label" : ""),
      std::move(receivers)};
}

}  // namespace coppice
