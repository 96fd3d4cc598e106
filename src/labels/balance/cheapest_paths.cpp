#include "labels/balance/cheapest_paths.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace coppice {

void CheapestPaths::search(RouterId source, const PerLink<double>& prices, RouterId target) {
  std::ranges::fill(places_, Place{INFINITY, kNoLink});
  order_.clear();
  places_[source].price = 0;
  heap_.assign(1, {0, source});
  while (!heap_.empty()) {
    std::ranges::pop_heap(heap_, std::greater());
    const auto [so_far, router] = heap_.back();
    heap_.pop_back();
    if (so_far > places_[router].price) continue;
    order_.push_back(router);
    if (router == target) return;
    if (router != source && !topology_.forwards(router)) continue;
    for (const LinkId link : topology_.ports(router)) {
      const double through = so_far + prices[link];
      Place& place = places_[topology_.head(link)];
      if (through >= place.price) continue;
      place = {through, link};
      heap_.emplace_back(through, topology_.head(link));
      std::ranges::push_heap(heap_, std::greater());
    }
  }
}

}  // namespace coppice
