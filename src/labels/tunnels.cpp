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
#include <bit>
#include <cstring>
#include <map>
#include <queue>
#include <tuple>

#include "labels/registry.hpp"

namespace coppice {
namespace {

/// In links. A tunnel's last link carries no label of its own, so a shorter one saves nothing.
constexpr std::uint32_t kShortestTunnel = 2;

/// A bit for each link of each word, at Words::offset, so that all fit in the processor's cache.
class LinkMarks {
 public:
  static constexpr std::size_t kWindow = 57;

  explicit LinkMarks(std::size_t count) : bytes_(count / 8 + 8) {}

  void set(std::size_t at) { bytes_[at / 8 + 7] |= static_cast<std::uint8_t>(1U << at % 8); }
  /// At least kWindow bits: the one `at` is the highest, and those before it follow.
  [[nodiscard]] std::uint64_t window(std::size_t at) const {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &bytes_[at / 8], sizeof bits);
    if constexpr (std::endian::native == std::endian::big) bits = __builtin_bswap64(bits);
    return bits << (7 - at % 8);
  }
  /// How many of the `most` bits before `end` have this value in a row, going back.
  [[nodiscard]] std::size_t run_before(std::size_t end, bool value, std::size_t most) const {
    for (std::size_t run = 0; run < most; run += kWindow) {
      const std::uint64_t bits = window(end - run - 1);
      const auto same = static_cast<std::size_t>(std::countl_zero((value ? ~bits : bits) | 1U));
      if (same < kWindow) return std::min(most, run + same);
    }
    return most;
  }

 private:
  std::vector<std::uint8_t> bytes_;  ///< After seven of padding.
};

class TunnelBuilder {
 public:
  TunnelBuilder(const Words& words, TunnelRule rule)
      : words_(words),
        rule_(rule),
        order_(words.topology()),
        spelling_(words),
        busy_(words.total_links()),
        inside_(words.total_links()),
        free_in_(words.topology().link_count()) {
    list_passages();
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
  /// The use of a pair of links by segments that have come the same way from their start.
  struct Passage {
    std::uint32_t position;  ///< Of the second link.
    std::uint32_t first;     ///< In `members_`.
    std::uint32_t count;
    std::uint32_t riders = 0;  ///< Its share of its turn's.
  };
  struct Ride {
    std::uint32_t ridden = 0;  ///< How many links a segment already rides to the second,
    std::uint32_t reach = 0;   ///< and how many it could: 0 if it never can again.
    bool operator==(const Ride&) const = default;
  };
  /// Segments that are alike.
  struct Rider {
    const LinkId* last;  ///< Their links end here.
    Ride ride;
    std::int64_t count;
  };
  /// A pair of links.
  struct Turn {
    std::vector<Passage> passages;
    std::vector<Rider> riders;  ///< As they were
    std::size_t updated = 0;    ///< after this many tunnels.
  };
  struct Candidate {
    std::size_t turn = 0;
    std::array<std::int64_t, 3> worth{};
    std::span<const LinkId> links{};
  };

  [[nodiscard]] bool better(const Candidate& a, const Candidate& b) const {
    return a.worth != b.worth ? a.worth > b.worth : order_(a.links, b.links);
  }

  /// Calls `visit(word, position, number)` for each link of each word. Numbers count up from 0, and are the
  /// same only where the words are the same up to there. Not all such are found, but words come in runs from
  /// one source.
  template <class Visit>
  void number_beginnings(Visit visit) const {
    constexpr std::uint32_t kStart = UINT32_MAX;
    struct Latest {
      std::uint32_t before = kStart - 1;
      std::uint32_t number = 0;
    };
    PerLink<Latest> latest(words_.topology().link_count());
    std::uint32_t count = 0;
    for (std::uint32_t word = 0; word < words_.size(); ++word) {
      std::uint32_t number = kStart;
      std::uint32_t position = 0;
      for (const LinkId link : words_.links(word)) {
        if (latest[link].before != number) latest[link] = {number, count++};
        number = latest[link].number;
        visit(word, position++, number);
      }
    }
  }

  void list_passages() {
    PerLink<std::map<LinkId, std::size_t>> turn_numbers(words_.topology().link_count());
    std::vector<std::uint32_t> sizes;
    number_beginnings([&](std::uint32_t, std::uint32_t, std::uint32_t number) {
      if (number == sizes.size()) sizes.push_back(0);
      ++sizes[number];
    });
    std::vector<std::uint32_t> next;
    number_beginnings([&](std::uint32_t word, std::uint32_t position, std::uint32_t number) {
      if (number == next.size()) {
        const auto links = words_.links(word);
        free_in_[links[position]] += sizes[number];
        next.push_back(narrow(members_.size()));
        members_.extend(sizes[number]);
        if (position > 0) {
          const auto [turn, is_new] =
              turn_numbers[links[position]].try_emplace(links[position - 1], turns_.size());
          if (is_new) turns_.emplace_back();
          turns_[turn->second].passages.push_back({position, next.back(), sizes[number]});
        }
      }
      members_[next[number]++] = narrow(words_.offset(word) + position);
    });
  }

  [[nodiscard, gnu::always_inline]] Ride ride_of(std::size_t at, std::uint32_t position) const {
    const std::size_t most = std::min<std::size_t>(position + 1, max_tunnel_);
    std::size_t ridden = 0;
    if (busy_.window(at) >> 63 != 0) {
      if (inside_.window(at) >> 63 != 0 || rule_ != TunnelRule::kMostProfitable) return {};
      ridden = 1 + inside_.run_before(at, true, position);
    }
    const std::size_t reach = ridden + busy_.run_before(at + 1 - ridden, false, most - ridden);
    return reach < kShortestTunnel ? Ride{} : Ride{narrow(ridden), narrow(reach)};
  }

  /// Adds to `riders_`, and forgets the segments that can never again ride to this pair.
  void list_riders(Passage& passage) {
    const std::size_t others = riders_.size();
    const std::uint32_t position = passage.position;
    const std::span<std::uint32_t> members = std::span(members_).subspan(passage.first, passage.count);
    std::uint32_t kept = 0;
    for (const std::uint32_t at : members) {
      const Ride ride = ride_of(at, position);
      if (ride.reach == 0) continue;
      members[kept++] = at;
      std::size_t alike = riders_.size();
      while (alike > others && riders_[alike - 1].ride != ride) --alike;
      if (alike > others) {
        ++riders_[alike - 1].count;
      } else {
        riders_.push_back({&words_.all_links()[at], ride, 1});
      }
    }
    passage.count = kept;
    passage.riders = narrow(riders_.size() - others);
  }

  /// Whether no tunnel has been built since, over any link within their reach.
  [[nodiscard]] bool still_hold(std::span<const Rider> riders, std::size_t since) const {
    std::uint32_t reach = 0;
    for (const Rider& each : riders) reach = std::max(reach, each.ride.reach);
    return reach > 0 && std::all_of(riders.front().last + 1 - reach, riders.front().last + 1,
                                    [&](LinkId link) { return changed_[link] <= since; });
  }

  void update(Turn& turn) {
    riders_.clear();
    std::span<const Rider> known = turn.riders;
    for (Passage& passage : turn.passages) {
      const std::span<const Rider> own = known.first(passage.riders);
      known = known.subspan(own.size());
      if (still_hold(own, turn.updated)) {
        riders_.insert(riders_.end(), own.begin(), own.end());
      } else {
        list_riders(passage);
      }
    }
    std::erase_if(turn.passages, [](const Passage& passage) { return passage.count == 0; });
    turn.riders = riders_;
    turn.updated = built_;
  }

  Candidate best_at(std::size_t turn) {
    update(turns_[turn]);
    // Grows tunnels upstream, parting the riders where their routes do. One rider alone gains nothing.
    Candidate best{turn};
    std::vector<std::tuple<std::span<Rider>, std::uint32_t, std::int64_t>> open{
        {riders_, kShortestTunnel, 0}};
    while (!open.empty()) {
      auto [group, length, profit] = open.back();
      open.pop_back();
      std::int64_t all = 0;
      std::int64_t gaining = 0;
      for (const Rider& each : group) {
        all += each.count;
        gaining += each.ride.ridden < length ? each.count : 0;
      }
      if (all < 2) continue;
      profit += gaining - (gaining == all ? 1 : 0);
      Candidate here{turn, {0, profit, -std::int64_t{length}}, {group.front().last + 1 - length, length}};
      if (rule_ == TunnelRule::kLongest) here.worth = {length};
      if (rule_ == TunnelRule::kMostCongested) here.worth[0] = free_in_[here.links.back()];
      if (profit > 0 && (best.links.empty() || better(here, best))) best = here;

      const auto before = [size = length](const Rider& each) {
        return each.ride.reach > size ? *(each.last - size) : kNoLink;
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

  /// Its turn must be up to date.
  void build(const Candidate& tunnel) {
    ++built_;
    std::span<const Rider> known = turns_[tunnel.turn].riders;
    for (const Passage& passage : turns_[tunnel.turn].passages) {
      const std::span<const Rider> own = known.first(passage.riders);
      known = known.subspan(own.size());
      const auto route =
          words_.all_links().subspan(members_[passage.first] - passage.position, passage.position + 1);
      const auto common = narrow(static_cast<std::size_t>(
          std::mismatch(route.rbegin(), route.rend(), tunnel.links.rbegin(), tunnel.links.rend()).first -
          route.rbegin()));
      const auto gains = [&](const Rider& each) {
        return std::min(common, each.ride.reach) > each.ride.ridden;
      };
      if (std::ranges::none_of(own, gains)) continue;
      for (const std::uint32_t at : std::span(members_).subspan(passage.first, passage.count)) {
        const auto [ridden, reach] = ride_of(at, passage.position);
        const std::uint32_t length = std::min(common, reach);
        for (std::uint32_t back = ridden; back < length; ++back) {
          busy_.set(at - back);
          --free_in_[route[passage.position - back]];
          changed_[route[passage.position - back]] = built_;
          if (back == 0) continue;
          inside_.set(at - back);
          spelling_.ends[at - back] = passage.position;
        }
      }
    }
  }

  const Words& words_;
  TunnelRule rule_;
  std::size_t max_tunnel_ = words_.rules().max_tunnel;
  PathOrder order_;
  Spelling spelling_;
  LinkMarks busy_;    ///< It rides a tunnel,
  LinkMarks inside_;  ///< and is not the ride's last link.
  PerLink<std::int64_t> free_in_;
  PerLink<std::size_t> changed_ =
      PerLink<std::size_t>(free_in_.size());  ///< By the latest tunnel that gave it a rider.
  std::size_t built_ = 0;
  std::vector<Turn> turns_;
  Buffer<std::uint32_t> members_;  ///< Where each has the second link, as Words::offset counts.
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
