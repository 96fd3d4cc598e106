#include "headers/routers.hpp"

#include <utility>

namespace coppice {

std::optional<std::uint32_t> Routers::earlier_visit(std::uint32_t at) const {
  const RouterId router = flight.copies[at].router;
  while (flight.copies[at].link != kNoLink) {
    at = flight.copies[at].parent;
    if (flight.copies[at].router == router) return at;
  }
  return std::nullopt;
}

bool Routers::was_read_here(std::uint32_t at) const {
  auto visit = earlier_visit(at);
  while (visit && down != nullptr && flight.copies[*visit].depth > 0) visit = earlier_visit(*visit);
  return visit.has_value();
}

void Routers::fail_as_loop(std::uint32_t at, std::string problem) {
  fail(at, std::move(problem));
  flight.faults.back().is_loop = true;
}

void Routers::fail(std::uint32_t at, std::string problem) {
  flight.copies[at].drop = Copy::Drop::kFault;
  flight.faults.push_back({at, std::move(problem)});
}

}  // namespace coppice
