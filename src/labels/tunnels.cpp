// Greedy tunnels. Segments that run together can share one pushed label, so that the routers inside the run
// hold one entry for all of them. Tunnels that overlap compete for riders, and the problem is which to build.
// They are chosen on routes alone, whatever the label space.
//
// A link of a segment is free while it rides no tunnel. When a tunnel is built, every segment that has its
// last two links free rides the longest tail of it that it has free. None is longer than the cap. A tunnel's
// profit is what its riders save, one label for each link ridden but the last, less its own labels that do
// not exist yet. The one move is to build the profitable tunnel that the rule ranks first, until there is
// none. Nothing is taken back, so the result need not be the optimum.
//
// A tunnel's worth depends only on the segments that use its last two links, and only falls as other tunnels
// are built. So each such pair of links has one candidate in a heap, which is brought up to date when it
// comes out on top. If it is still on top, it is the best of all. Ties go by routers' names, and there is
// nothing to tune.
//
// The rules are LSF, MCSF and MPTF of Solano's thesis (secs. 2.2.2, 2.2.3 and 3.5.2). As printed, LSF removes
// a built tunnel's routers, where here it removes its links; MCSF's formula and pseudo-code differ, and the
// formula is followed; and MPTF updates profits wrongly, so here they are worked out again.
#include "labels/tunnels.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <queue>
#include <tuple>

#include "labels/registry.hpp"

namespace coppice {
namespace {

/// In links. A tunnel's last link carries no label of its own, so a shorter one saves nothing.
constexpr std::uint32_t kShortestTunnel = 2;

class TunnelBuilder {
 public:
  TunnelBuilder(const Words& words, TunnelRule rule)
      : words_(words),
        rule_(rule),
        order_(words.topology()),
        spelling_(words),
        ridden_(words.total_links(), kFree),
        free_in_(words.topology().link_count()) {
    PerLink<std::map<LinkId, std::size_t>> turn_numbers(words.topology().link_count());
    for (std::uint32_t word = 0; word < words.size(); ++word) {
      const auto links = words.links(word);
      for (std::uint32_t position = 0; position < links.size(); ++position) {
        ++free_in_[links[position]];
        if (position == 0) continue;
        const auto [number, is_new] =
            turn_numbers[links[position]].try_emplace(links[position - 1], turns_.size());
        if (is_new) turns_.emplace_back();
        turns_[number->second].push_back({word, position});
      }
    }
  }

  Spelling run(const Deadline& deadline, const Progress& progress) && {
    const auto worse = [&](const Candidate& a, const Candidate& b) { return better(b, a); };
    std::priority_queue<Candidate, std::vector<Candidate>, decltype(worse)> heap(worse);
    const auto offer = [&](Candidate candidate) {
      if (!candidate.links.empty()) heap.push(candidate);
    };
    const auto goes_on = [&](std::size_t steps) {
      if (progress) progress(static_cast<double>(steps) / static_cast<double>(2 * turns_.size()));
      return !deadline.passed();
    };
    for (std::size_t turn = 0; turn < turns_.size() && goes_on(turn); ++turn) offer(best_at(turn));
    while (!heap.empty() && goes_on(2 * turns_.size() - heap.size())) {
      const std::size_t turn = heap.top().turn;
      heap.pop();
      Candidate current = best_at(turn);
      if (!current.links.empty() && (heap.empty() || !better(heap.top(), current))) {
        build(current);
        current = best_at(turn);
      }
      offer(current);
    }
    return std::move(spelling_);
  }

 private:
  // What `ridden_` holds for a link, besides the length of a ride that ends on it.
  static constexpr std::uint32_t kFree = 0;
  static constexpr std::uint32_t kInsideRide = 1;

  /// A segment's use of a pair of links; `position` is the second's.
  struct Passage {
    std::uint32_t word;
    std::uint32_t position;
  };
  struct Rider {
    const LinkId* last;    ///< Its links end here.
    std::uint32_t ridden;  ///< How many it already rides to there,
    std::uint32_t reach;   ///< and how many it could.
  };
  struct Candidate {
    std::size_t turn = 0;
    std::array<std::int64_t, 3> worth{};
    std::span<const LinkId> links{};
  };

  [[nodiscard]] bool better(const Candidate& a, const Candidate& b) const {
    return a.worth != b.worth ? a.worth > b.worth : order_(a.links, b.links);
  }

  /// A reach of 0 if it can never again ride to this pair.
  [[nodiscard]] Rider rider(Passage passage) const {
    const std::uint32_t* state = &ridden_[words_.offset(passage.word)];
    Rider found{&words_.links(passage.word)[passage.position], state[passage.position],
                state[passage.position]};
    if (found.ridden == kInsideRide || (found.ridden != kFree && rule_ != TunnelRule::kMostProfitable))
      return {};
    const std::size_t most = std::min<std::size_t>(passage.position + 1, words_.rules().max_tunnel);
    while (found.reach < most && state[passage.position - found.reach] == kFree) ++found.reach;
    return found.reach < kShortestTunnel ? Rider{} : found;
  }

  Candidate best_at(std::size_t turn) {
    riders_.clear();
    std::erase_if(turns_[turn], [&](Passage passage) {
      const Rider found = rider(passage);
      if (found.reach > 0) riders_.push_back(found);
      return found.reach == 0;
    });
    // Grows tunnels upstream, parting the riders where their routes do. One rider alone gains nothing.
    Candidate best{turn};
    std::vector<std::tuple<std::span<Rider>, std::uint32_t, std::int64_t>> open{
        {riders_, kShortestTunnel, 0}};
    while (!open.empty()) {
      auto [group, length, profit] = open.back();
      open.pop_back();
      if (group.size() < 2) continue;
      const std::int64_t gaining =
          std::ranges::count_if(group, [size = length](const Rider& each) { return each.ridden < size; });
      profit += gaining - (gaining == std::ssize(group) ? 1 : 0);
      Candidate here{turn, {0, profit, -std::int64_t{length}}, {group.front().last + 1 - length, length}};
      if (rule_ == TunnelRule::kLongest) here.worth = {length};
      if (rule_ == TunnelRule::kMostCongested) here.worth[0] = free_in_[here.links.back()];
      if (profit > 0 && (best.links.empty() || better(here, best))) best = here;

      const auto before = [size = length](const Rider& each) {
        return each.reach > size ? *(each.last - size) : kNoLink;
      };
      while (!group.empty()) {
        const LinkId link = before(group.front());
        const std::size_t others =
            std::ranges::partition(group, [&](const Rider& each) { return before(each) == link; }).size();
        if (link != kNoLink) open.emplace_back(group.first(group.size() - others), length + 1, profit);
        group = group.last(others);
      }
    }
    return best;
  }

  void build(const Candidate& tunnel) {
    for (const Passage passage : turns_[tunnel.turn]) {
      const Rider found = rider(passage);
      std::uint32_t length = 0;
      while (length < std::min<std::size_t>(found.reach, tunnel.links.size()) &&
             *(found.last - length) == tunnel.links[tunnel.links.size() - 1 - length])
        ++length;
      if (length <= found.ridden) continue;
      std::uint32_t* state = &ridden_[words_.offset(passage.word)];
      for (std::uint32_t back = found.ridden; back < length; ++back) {
        state[passage.position - back] = kInsideRide;
        --free_in_[*(found.last - back)];
      }
      state[passage.position] = length;
      spelling_.ride(words_, passage.word, passage.position + 1 - length, passage.position);
    }
  }

  const Words& words_;
  TunnelRule rule_;
  PathOrder order_;
  Spelling spelling_;
  std::vector<std::uint32_t> ridden_;  ///< At Words::offset.
  PerLink<std::int64_t> free_in_;
  std::vector<std::vector<Passage>> turns_;
  std::vector<Rider> riders_;
};

}  // namespace

Spelling build_tunnels(const Words& words, TunnelRule rule, const Deadline& deadline,
                       const Progress& progress) {
  return TunnelBuilder(words, rule).run(deadline, progress);
}

LabelMethod tunnel_method(TunnelRule rule) {
  constexpr std::array<std::array<const char*, 2>, 3> kTexts{{
      {"lsf", "tunnels, the longest first"},
      {"mcsf", "tunnels, those into the most used link first"},
      {"mptf", "tunnels that may merge, the most profitable first"},
  }};
  const auto& [name, summary] = kTexts[static_cast<std::size_t>(rule)];
  return {name,
          summary,
          {},
          LabelMethod::Kind::kTunnels,
          [rule](const Words& words, const LabelGoal& goal, const Settings&) {
            return LabelAnswer{build_tunnels(words, rule, Deadline(), goal.search.progress)};
          }};
}

}  // namespace coppice
