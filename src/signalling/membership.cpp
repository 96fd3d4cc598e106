#include "signalling/membership.hpp"

namespace coppice::signalling {

bool Membership::is_new(std::uint32_t number) {
  if (number > next_) {
    gaps_.emplace_back(next_, number);
    next_ = number + 1;
    return true;
  }
  const auto gap = std::ranges::find_if(
      gaps_, [&](const auto& range) { return range.first <= number && number < range.second; });
  if (gap == gaps_.end()) return false;
  const std::uint32_t end = std::exchange(gap->second, number);
  if (gap->first == number) gaps_.erase(gap);
  if (number + 1 < end) gaps_.emplace_back(number + 1, end);
  return true;
}

Reception Membership::close(std::uint32_t settled) const {
  Reception reception = reception_;
  const auto count = [&](std::uint32_t from, std::uint32_t to) {
    from = std::max(from, first_);
    to = std::min(to, settled);
    if (from < to) reception.lost += to - from;
  };
  for (const auto& [from, to] : gaps_) count(from, to);
  count(next_, settled);
  return reception;
}

}  // namespace coppice::signalling
