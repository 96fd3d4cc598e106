#include "headers/flight.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace coppice {

void Flight::clear() {
  copies.clear();
  deliveries.clear();
  faults.clear();
  storms = 0;
  stacks.clear();
  bits.clear();
  shares.clear();
  repairs.clear();
}

std::vector<Label> Flight::labels(const Copy& copy) const {
  std::vector<Label> stack;
  if (copy.depth > 0) stack.push_back(copy.top_label);
  for (std::uint32_t at = copy.below; stack.size() < copy.depth; at = stacks[at].below) {
    stack.push_back(stacks[at].label);
  }
  return stack;
}

void add_faults(const Topology& topology, std::string_view flow, const Flight& flight, Problems& failures) {
  for (const Fault& fault : flight.faults) {
    const Copy& copy = flight.copies[fault.copy];
    const std::string sender =
        copy.link == kNoLink ? ""
                             : fmt::format(" (sent by {})", quote(topology.name(topology.tail(copy.link))));
    failures.add(fmt::format("flow {}: router {} {}{}", quote(flow), quote(topology.name(copy.router)),
                             fault.problem, sender));
  }
}

}  // namespace coppice
