// The best merged tunnels, as two models for the solver. Both are from Solano's thesis, and maximise the
// labels saved in the thesis's own count, so only in that count is their bound reported.
//
// Brute Force (sec. 2.3.1) has a fixed number of tunnels. For each, the solver picks links that form a tree
// towards a root, and the links of each route that ride it. It assumes nothing about where tunnels lie, but
// they are interchangeable, and so it is slow. Here those in use must come first, which removes some of that
// symmetry; a root needs a link into it, or an unused tunnel would earn a label; and each router has one way
// out, so that branches can merge.
//
// Decompose and Match (sec. 2.3.2) first lists candidates: the runs that two routes share, and what is left
// of one such run outside another. The solver then matches routes to candidates. That is far smaller, since a
// tunnel is likely to start and end where routes meet and part. Against the thesis's Theorem 2, the
// candidates can miss the optimum, so the result is exact only over them.
//
// docs/labels.md lists the corrections equation by equation.
#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "labels/registry.hpp"
#include "network/simple_paths.hpp"

namespace coppice {
namespace {

using milp::Sense;
using milp::Sum;
using milp::Variable;

constexpr const char* kAdvice =
    "it is for a few dozen LSPs; amt solves the same problem on far more, and best on any number";

/// Brute Force's tunnels, unless given. One that saves anything has two riders on two links, so no plan needs
/// more than one for every four hops. The cap may cost the optimum, but each tunnel adds a copy of the whole
/// model.
constexpr std::size_t kHopsForATunnel = 4;
constexpr std::size_t kMostTunnels = 25;
/// What a hop in a tunnel counts towards the limit on a model's size. It overstates the size, since Brute
/// Force is hopeless long before it is large. Lower admits cases that would only run out of time.
constexpr double kSizeOfAHop = 100;
/// Likewise for each pair of routes that Decompose and Match compares, so that too many are refused at once.
constexpr double kSizeOfAPair = 2;

/// A ride over links `first` to `last` of a word, if its variable is 1.
struct Ride {
  std::uint32_t word;
  std::size_t first;
  std::size_t last;
  Variable chosen;
};

LabelAnswer solve_for_rides(const Words& words, const LabelGoal& goal, const milp::Model& model,
                            const std::function<void(const milp::Solution&, Spelling&)>& read) {
  if (goal.on_model) goal.on_model(model);
  // The heuristic's tunnels need not be among those that the model allows, so they cannot prune its search.
  // They stand in if time runs out before the solver has better.
  const milp::Solution solution = milp::solve(model, 0, goal.search);
  LabelAnswer answer{Spelling(words), {.stopped_early = !solution.finished}};
  if (solution.found) read(solution, answer.spelling);
  const auto count = [&](Spelling spelling) {
    if (goal.thesis_count) spelling.own_bottom_labels(words);
    return static_cast<double>(Entries(words, std::move(spelling)).size());
  };
  if (!solution.finished) {
    Spelling greedy = build_tunnels(words, TunnelRule::kMostProfitable);
    if (count(greedy) < count(answer.spelling)) answer.spelling = std::move(greedy);
  }
  // The models count as the thesis does, so only there does their bound say anything.
  if (goal.thesis_count && goal.rules.space == LabelSpace::kInterface) {
    answer.certificate.bound =
        std::clamp(static_cast<double>(words.total_links()) + solution.bound, 0.0, count(answer.spelling));
  }
  return answer;
}

/// One tunnel of the Brute Force model: a tree of links v towards a root x, and the links u of each route y
/// on it.
Sum add_tree_tunnel(const Words& words, milp::Model& model, std::vector<Variable>& stacked) {
  const Topology& topology = words.topology();
  std::map<LinkId, Variable> links;
  std::map<RouterId, Sum> leaving;
  std::map<RouterId, Sum> entering;
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    for (const LinkId link : words.links(word)) {
      if (links.contains(link)) continue;
      links[link] = model.binary("v", 1);
      leaving[topology.tail(link)].push_back({links[link]});
      entering[topology.head(link)].push_back({links[link]});
    }
  }
  Sum roots;
  for (const auto& [router, arrivals] : entering) {
    const Variable root = model.binary("x", -1);
    roots.push_back({root});
    Sum& onward = leaving[router];
    Sum goes_on = onward;
    goes_on.push_back({root});
    model.require(goes_on, Sense::kAtMost, 1);
    for (const milp::Term& arrival : arrivals) {
      Sum row = goes_on;
      row.push_back({arrival.variable, -1});
      model.require(row, Sense::kAtLeast, 0);
    }
    Sum reached = arrivals;
    reached.push_back({root, -1});
    model.require(reached, Sense::kAtLeast, 0);
  }
  for (const auto& [router, onward] : leaving) {
    if (!entering.contains(router)) model.require(onward, Sense::kAtMost, 1);
  }
  model.require(roots, Sense::kAtMost, 1);

  for (std::uint32_t word = 0; word < words.size(); ++word) {
    const auto route = words.links(word);
    const Variable rides = model.binary("y", 1);
    const std::size_t first = stacked.size();
    Sum long_enough{{rides, -2}};
    for (std::size_t i = 0; i < route.size(); ++i) stacked.push_back(model.binary("u", -1));
    for (std::size_t i = 0; i < route.size(); ++i) {
      const Variable here = stacked[first + i];
      long_enough.push_back({here});
      model.require({{here}, {links[route[i]], -1}}, Sense::kAtMost, 0);
      model.require({{here}, {rides, -1}}, Sense::kAtMost, 0);
      Sum stays_on = leaving[topology.head(route[i])];  // Eq. 2.2, summed over the tunnel's next links.
      stays_on.push_back({here});
      if (i + 1 < route.size()) stays_on.push_back({stacked[first + i + 1], -1});
      model.require(stays_on, Sense::kAtMost, 1);
    }
    model.require(long_enough, Sense::kAtLeast, 0);
    if (route.size() <= words.rules().max_tunnel) continue;
    Sum short_enough = std::move(long_enough);
    short_enough.front().coefficient = -static_cast<double>(words.rules().max_tunnel);
    model.require(short_enough, Sense::kAtMost, 0);
  }
  return roots;
}

LabelAnswer brute_force(const Words& words, const LabelGoal& goal, const Settings& settings) {
  milp::Model model("bf", kAdvice);
  const std::size_t tunnels = settings.optional_count("tunnels").value_or(
      std::clamp<std::size_t>(words.total_links() / kHopsForATunnel, 1, kMostTunnels));
  model.expect_size(kSizeOfAHop * static_cast<double>(tunnels * words.total_links()));
  std::vector<std::vector<Variable>> stacked(tunnels);  // For each tunnel, at Words::offset.
  Sum earlier;
  for (std::vector<Variable>& tunnel : stacked) {
    Sum roots = add_tree_tunnel(words, model, tunnel);
    Sum in_order = std::exchange(earlier, roots);
    if (in_order.empty()) continue;
    for (const milp::Term& root : roots) in_order.push_back({root.variable, -1});
    model.require(in_order, Sense::kAtLeast, 0);
  }
  for (std::size_t at = 0; at < words.total_links(); ++at) {
    Sum once;
    for (const std::vector<Variable>& tunnel : stacked) once.push_back({tunnel[at]});
    model.require(once, Sense::kAtMost, 1);
  }
  return solve_for_rides(words, goal, model, [&](const milp::Solution& solution, Spelling& spelling) {
    for (const std::vector<Variable>& tunnel : stacked) {
      for (std::uint32_t word = 0; word < words.size(); ++word) {
        std::vector<std::size_t> ridden;
        for (std::size_t i = 0; i < words.links(word).size(); ++i) {
          if (solution.count(tunnel[words.offset(word) + i]) == 1) ridden.push_back(i);
        }
        if (!ridden.empty()) spelling.ride(words, word, ridden.front(), ridden.back());
      }
    }
  });
}

/// Adds the maximal runs of two or more links of `path` that are also in `other`, or that are not.
void add_runs(std::span<const LinkId> path, std::span<const LinkId> other, bool shared,
              std::set<Path>& runs) {
  Path run;
  for (std::size_t i = 0; i <= path.size(); ++i) {
    if (i < path.size() && (std::ranges::find(other, path[i]) != other.end()) == shared) {
      run.push_back(path[i]);
    } else {
      if (run.size() >= 2) runs.insert(run);
      run.clear();
    }
  }
}

/// Eqs. 2.11 to 2.13: where routes meet, and where those meetings differ.
std::set<Path> decompose(const Words& words, const milp::Model& model) {
  model.expect_size(kSizeOfAPair * words.size() * words.size());
  std::set<Path> meetings;
  for (std::uint32_t a = 0; a < words.size(); ++a) {
    for (std::uint32_t b = a + 1; b < words.size(); ++b)
      add_runs(words.links(a), words.links(b), true, meetings);
  }
  model.expect_size(static_cast<double>(meetings.size() * meetings.size()));
  std::set<Path> candidates = meetings;
  for (const Path& a : meetings) {
    for (const Path& b : meetings) add_runs(a, b, false, candidates);
  }
  return candidates;
}

/// A candidate over the cap gives way to its longest part that ends on each of its links.
std::set<Path> capped(const std::set<Path>& candidates, std::size_t cap) {
  std::set<Path> kept;
  for (const Path& candidate : candidates) {
    for (std::size_t end = candidate.size() > cap ? 2 : candidate.size(); end <= candidate.size(); ++end) {
      const auto part = std::span(candidate).first(end).last(std::min(end, cap));
      if (part.size() >= 2) kept.emplace(part.begin(), part.end());
    }
  }
  return kept;
}

/// The thesis lists every tree that candidates can form, of which there are exponentially many. Here the
/// solver joins branches instead: those with a common tail share its labels.
LabelAnswer decompose_and_match(const Words& words, const LabelGoal& goal, const Settings& /*settings*/) {
  milp::Model model("dm", kAdvice);
  std::map<Path, std::pair<Variable, Sum>> tails;  // Each tail's first label, and the branches that have it.
  for (const Path& candidate : capped(decompose(words, model), words.rules().max_tunnel)) {
    const Variable built = model.binary("z");
    for (auto first = candidate.begin(); candidate.end() - first >= 2; ++first) {
      const auto [tail, is_new] = tails.try_emplace(Path(first, candidate.end()));
      if (is_new) tail->second.first = model.binary("label", 1);
      tail->second.second.push_back({built});
      model.require({{built}, {tail->second.first, -1}}, Sense::kAtMost, 0);
    }
  }
  std::vector<Ride> rides;
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    const auto route = words.links(word);
    std::vector<Sum> on_link(route.size());
    for (std::size_t last = 1; last < route.size(); ++last) {
      Sum longer;  // A route rides to one link at most once, so one row covers all rides that need a label.
      for (std::size_t first = 0; first < last; ++first) {
        const auto run = route.subspan(first, last + 1 - first);
        const auto tail = tails.find(Path(run.begin(), run.end()));
        if (tail == tails.end()) continue;
        rides.push_back({word, first, last, model.binary("x", -static_cast<double>(last - first))});
        for (std::size_t i = first; i <= last; ++i) on_link[i].push_back({rides.back().chosen});
        longer.push_back({rides.back().chosen, -1});
        for (Sum row : {tail->second.second, Sum{{tail->second.first}}}) {
          row.insert(row.end(), longer.begin(), longer.end());
          model.require(row, Sense::kAtLeast, 0);
        }
      }
    }
    for (const Sum& once : on_link) model.require(once, Sense::kAtMost, 1);
  }
  return solve_for_rides(words, goal, model, [&](const milp::Solution& solution, Spelling& spelling) {
    for (const Ride& ride : rides) {
      if (solution.count(ride.chosen) == 1) spelling.ride(words, ride.word, ride.first, ride.last);
    }
  });
}

}  // namespace

LabelMethod brute_force_method() {
  return {"bf",
          "the thesis's Brute Force model of tunnels, for small cases",
          {Parameter::integer("tunnels", "the most it may build (default: a quarter of the hops, up to 25)",
                              1, 1000)},
          LabelMethod::Kind::kTunnels,
          brute_force,
          /*compared=*/false,
          /*uses_solver=*/true};
}

LabelMethod decompose_and_match_method() {
  return {"dm",
          "the thesis's Decompose and Match; exact only over its candidate tunnels",
          {},
          LabelMethod::Kind::kTunnels,
          decompose_and_match,
          /*compared=*/false,
          /*uses_solver=*/true};
}

}  // namespace coppice
