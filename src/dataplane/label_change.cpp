#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "dataplane/change.hpp"
#include "dataplane/forwarder.hpp"

namespace coppice {
namespace {

/// What a label plan's entries mean, and how each LSP starts.
struct Meanings {
  std::multiset<std::uint64_t> entries;
  std::unordered_map<std::string, std::vector<std::uint64_t>> ingresses;

  explicit Meanings(const Plan& plan) {
    const bool per_link = plan.tables->labels.space() == LabelSpace::kInterface;
    Forwarder forwarder(plan);
    std::map<std::pair<std::size_t, Label>, std::uint64_t> by_label;
    plan.each_flow([&](std::size_t, const Flow& flow) {
      const Flight& flight = forwarder.run(flow);
      // A label means each later link, until the label below it shows.
      std::vector<std::uint64_t> meaning(flight.copies.size());
      for (const Copy& copy : flight.copies) {
        std::uint32_t least = UINT32_MAX;
        for (const Copy* below = &copy; below->link != kNoLink; below = &flight.copies[below->parent]) {
          const Copy& above = flight.copies[below->parent];
          if (above.depth <= least)
            meaning[below->parent] += mix_hash(index(copy.link), copy.depth - above.depth);
          least = std::min(least, above.depth);
        }
      }
      ingresses[flow.group.name].push_back(meaning.front());
      for (std::size_t at = 1; at < flight.copies.size(); ++at) {
        const Copy& copy = flight.copies[at];
        const std::size_t space = per_link ? index(copy.link) : index(copy.router);
        if (copy.depth > 0) by_label.try_emplace({space, copy.top_label}, mix_hash(meaning[at], space));
      }
    });
    for (const auto& entry : by_label) entries.insert(entry.second);
  }
};

}  // namespace

Rewrites label_rewrites(const Plan& earlier, const Plan& later) {
  const Meanings before(earlier);
  const Meanings after(later);
  std::vector<std::uint64_t> written;
  std::ranges::set_difference(after.entries, before.entries, std::back_inserter(written));
  Rewrites rewrites{.entries = written.size()};
  for (const auto& [name, starts] : after.ingresses) {
    for (const std::uint64_t start : starts)
      rewrites.ingress += std::ranges::count(before.ingresses.at(name), start) == 0 ? 1U : 0U;
  }
  return rewrites;
}

}  // namespace coppice
