#include <algorithm>
#include <map>
#include <unordered_map>

#include "dataplane/change.hpp"
#include "dataplane/forwarder.hpp"

namespace coppice {
namespace {

/// What a label plan's entries mean, and how each LSP starts.
struct Meanings {
  std::vector<std::uint64_t> entries;
  std::unordered_map<std::string, std::vector<std::uint64_t>> ingresses;
};

/// An entry is known by what becomes of a packet that uses it.
Meanings followed_meanings(const Plan& plan) {
  Meanings found;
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
    found.ingresses[flow.group.name].push_back(meaning.front());
    for (std::size_t at = 1; at < flight.copies.size(); ++at) {
      const Copy& copy = flight.copies[at];
      const std::size_t space = per_link ? index(copy.link) : index(copy.router);
      if (copy.depth > 0) by_label.try_emplace({space, copy.top_label}, mix_hash(meaning[at], space));
    }
  });
  for (const auto& entry : by_label) found.entries.push_back(entry.second);
  return found;
}

/// The same where routers hold SIDs, used or not. A node or adjacency SID keeps its label through a failure,
/// and is rewritten only if its next hops change.
class SegmentMeanings {
 public:
  explicit SegmentMeanings(const Plan& plan)
      : plan_(plan), topology_(plan.topology()), tables_(plan.tables->labels) {}

  Meanings all() {
    Meanings meanings;
    for (const RouterId router : topology_.routers()) {
      const LabelTable& table = tables_.at(router);
      for (std::size_t i = 0; i < table.size(); ++i) {
        const Entry entry = table.entry_at(i);
        meanings.entries.push_back(
            mix_hash(hash(*entry.store, entry.branches), entry.unicast ? table.label_at(i) : 0));
      }
    }
    plan_.each_flow([&](std::size_t, const Flow& flow) {
      const Branches& branches = flow.packets().front().branches;
      meanings.ingresses[flow.group.name].push_back(hash(branches, branches.items()));
    });
    return meanings;
  }

 private:
  std::uint64_t hash(const Branches& store, std::span<const Branch> branches) {
    std::uint64_t all = 0;
    for (const Branch& branch : branches) {
      store.each_way(branch, [&](const Branch& way) {
        all = mix_hash(all, index(way.link));
        RouterId router = topology_.head(way.link);
        for (const Label label : store.push(way)) {
          const Entry entry = tables_.at(router).find(label).value();
          all = mix_hash(all, entry.unicast ? label : binding(router, label, entry));
          if (store.push(way).size() > 1) router = end_of(entry);
        }
      });
    }
    return all;
  }

  std::uint64_t binding(RouterId router, Label label, const Entry& entry) {
    const auto [place, is_new] = bindings_.try_emplace({router, label});
    if (is_new) place->second = hash(*entry.store, entry.branches);
    return place->second;
  }

  /// Where the label below a node or adjacency SID shows.
  [[nodiscard]] RouterId end_of(Entry entry) const {
    while (entry.unicast && !entry.push(entry.branches.front()).empty()) {
      const Branch& first = entry.branches.front();
      entry = tables_.at(topology_.head(first.link)).find(entry.push(first).front()).value();
    }
    return topology_.head(entry.branches.front().link);
  }

  const Plan& plan_;
  const Topology& topology_;
  const LabelTables& tables_;
  std::map<std::pair<RouterId, Label>, std::uint64_t> bindings_;
};

Meanings meanings_of(const Plan& plan) {
  Meanings meanings =
      plan.tables->labels.has_segments() ? SegmentMeanings(plan).all() : followed_meanings(plan);
  std::ranges::sort(meanings.entries);
  return meanings;
}

}  // namespace

Rewrites label_rewrites(const Plan& earlier, const Plan& later) {
  const Meanings before = meanings_of(earlier);
  const Meanings after = meanings_of(later);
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
