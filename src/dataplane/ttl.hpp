// Whether a flight is within reach of an 8-bit TTL. The forwarder lets a packet go on past that, so that the
// plan is still measured whole, and so that a hop costs no more; this judges the record afterwards.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "headers/flight.hpp"
#include "plan/plan.hpp"

namespace coppice {

struct Expiry {
  std::string problem;
  std::vector<RouterId> receivers;  ///< Those that get only copies which real routers would have dropped.
};

/// Nothing if every copy is in reach, when the source sends the largest TTL and each router lowers it by one,
/// whatever it pushes or pops.
std::optional<Expiry> find_expiry(const Tables& tables, const Flow& flow, const Flight& flight);

}  // namespace coppice
