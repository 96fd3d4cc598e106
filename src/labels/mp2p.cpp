// Multipoint-to-point trees. Segments with one egress form trees, and each tree has one label on each link.
// Two routes that meet, part and meet again cannot be on one tree, since a router would have two ways out for
// one label. The problem is to divide each egress's routes into trees with few labels. Routes that already
// form one tree, as shortest paths do, need no search.
//
// Bhatnagar's merging (Solano's thesis, sec. 1.2.2) starts with a tree for each route, and again and again
// merges the compatible pair with the longest common tail, which is where a merge saves most. A merged tree
// is compatible with what both its parts were, so it stays a tree. The thesis tests for other common routers
// inside the loop that measures the tail; here that is done once, after it.
//
// Saito's model (sec. 1.2.3) has the solver assign routes to trees, each with one way out of each router, and
// is asked only to beat Bhatnagar's result. It is changed to keep links into ingresses, without which it can
// be infeasible, and to minimise labels rather than trees.
#include <algorithm>
#include <map>
#include <numeric>

#include "labels/registry.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Family = std::vector<std::uint32_t>;

/// All pairs of a family are listed, at four bytes each: up to 128 MB at this size, and four times that at
/// twice it. Positions must also fit 16 bits.
constexpr std::size_t kLargestFamily = 8000;

/// Words by last router and final action, each family in path order.
std::vector<Family> families(const Words& words) {
  std::map<std::pair<RouterId, std::uint32_t>, Family> by_ending;
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    by_ending[{words.topology().head(words.links(word).back()), words.ending(word)}].push_back(word);
  }
  std::vector<Family> all;
  all.reserve(by_ending.size());
  for (auto& entry : by_ending) all.push_back(std::move(entry.second));
  return all;
}

/// Whether no two words leave a router by different links. Shortest paths never do.
bool is_one_tree(const Words& words, const Family& family, PerRouter<LinkId>& exits) {
  bool agree = true;
  for (const std::uint32_t word : family) {
    for (const LinkId link : words.links(word)) exits[words.topology().tail(link)] = link;
  }
  for (const std::uint32_t word : family) {
    for (const LinkId link : words.links(word)) agree = agree && exits[words.topology().tail(link)] == link;
  }
  return agree;
}

/// Sets each word's owner to a word of its tree.
void merge_family(const Words& words, const Family& family, std::vector<std::uint32_t>& owners) {
  const std::size_t count = family.size();
  if (count > kLargestFamily) {
    throw TooLarge("mp2p compares all pairs of routes to an egress, and one has over " +
                       counted(kLargestFamily, "route"),
                   "use merge, which is never worse");
  }
  const Topology& topology = words.topology();
  std::vector<bool> compatible(count * count);
  std::map<std::size_t, std::vector<std::pair<std::uint16_t, std::uint16_t>>, std::greater<>> by_common_tail;
  PerRouter<std::size_t> marked(topology.router_count(), SIZE_MAX);
  for (std::size_t i = 0; i < count; ++i) {
    const auto mine = words.links(family[i]);
    for (const LinkId link : mine) marked[topology.tail(link)] = i;
    for (std::size_t j = i + 1; j < count; ++j) {
      const auto theirs = words.links(family[j]);
      const auto parted = std::mismatch(theirs.rbegin(), theirs.rend(), mine.rbegin(), mine.rend()).first;
      if (std::any_of(parted, theirs.rend(), [&](LinkId link) { return marked[topology.tail(link)] == i; }))
        continue;
      compatible[i * count + j] = true;
      compatible[j * count + i] = true;
      by_common_tail[static_cast<std::size_t>(parted - theirs.rbegin())].emplace_back(i, j);
    }
  }
  // A pair's index stays or falls to 0, so one pass in order finds the largest each time.
  std::vector<std::size_t> merged_into(count);
  std::iota(merged_into.begin(), merged_into.end(), 0);
  for (const auto& [tail, pairs] : by_common_tail) {
    for (const auto& [i, j] : pairs) {
      if (merged_into[i] != i || merged_into[j] != j || !compatible[i * count + j]) continue;
      merged_into[j] = i;
      for (std::size_t k = 0; k < count; ++k) {
        if (compatible[k * count + j]) continue;
        compatible[k * count + i] = false;
        compatible[i * count + k] = false;
      }
    }
  }
  for (std::size_t i = 0; i < count; ++i)
    owners[family[i]] = merged_into[i] == i ? family[i] : owners[family[merged_into[i]]];
}

Spelling merge_into_trees(const Words& words) {
  Spelling spelling(words);
  spelling.owners.resize(words.size());
  const PathOrder order(words.topology());
  PerRouter<LinkId> exits(words.topology().router_count());
  for (Family& family : families(words)) {
    if (is_one_tree(words, family, exits)) {
      for (const std::uint32_t word : family) spelling.owners[word] = family.front();
    } else {
      std::ranges::sort(family, order, [&](std::uint32_t word) { return words.links(word); });
      merge_family(words, family, spelling.owners);
    }
  }
  return spelling;
}

struct Membership {
  std::uint32_t word;
  std::uint32_t owner;
  milp::Variable chosen;
};

/// Tree t may hold only the words from the t-th on, which removes the symmetry between trees.
void model_family(const Words& words, const Family& family, std::size_t trees, milp::Model& model,
                  std::vector<Membership>& memberships) {
  std::vector<milp::Sum> choices(family.size());
  for (std::size_t tree = 0; tree < trees; ++tree) {
    std::map<SymbolId, milp::Variable> labels;
    std::map<LinkId, milp::Variable> links;
    std::map<RouterId, milp::Sum> exits;
    for (std::size_t i = tree; i < family.size(); ++i) {
      const milp::Variable member = model.binary("member");
      memberships.push_back({family[i], family[tree], member});
      choices[i].push_back({member});
      for (const SymbolId symbol : words.symbols(family[i])) {
        if (!labels.contains(symbol)) labels[symbol] = model.binary("label", 1);
        model.require({{member}, {labels[symbol], -1}}, milp::Sense::kAtMost, 0);
      }
      for (const LinkId link : words.links(family[i])) {
        if (!links.contains(link))
          exits[words.topology().tail(link)].push_back({links[link] = model.binary("link")});
        model.require({{member}, {links[link], -1}}, milp::Sense::kAtMost, 0);
      }
    }
    for (const auto& [router, sum] : exits) model.require(sum, milp::Sense::kAtMost, 1);
  }
  for (const milp::Sum& choice : choices) model.require(choice, milp::Sense::kEqual, 1);
}

LabelAnswer solve_saito(const Words& words, const LabelGoal& goal, const Settings& /*settings*/) {
  milp::Model model("saito", "use mp2p for trees, or merge, which is never worse than any trees");
  std::vector<Membership> memberships;
  PerRouter<LinkId> exits(words.topology().router_count());
  for (const Family& family : families(words)) {
    model_family(words, family, is_one_tree(words, family, exits) ? 1 : family.size(), model, memberships);
  }
  if (goal.on_model) goal.on_model(model);
  LabelAnswer answer{merge_into_trees(words)};
  const milp::Solution solution = milp::solve(model, Entries(words, answer.spelling).size(), goal.search);
  for (const Membership& membership : memberships) {
    if (solution.found && solution.count(membership.chosen) == 1)
      answer.spelling.owners[membership.word] = membership.owner;
  }
  answer.certificate = {std::max(solution.bound, static_cast<double>(Entries(words, Spelling(words)).size())),
                        !solution.finished};
  return answer;
}

}  // namespace

LabelMethod mp2p_method() {
  return {"mp2p",
          "multipoint-to-point trees, by Bhatnagar's algorithm",
          {},
          LabelMethod::Kind::kFlat,
          [](const Words& words, const LabelGoal&, const Settings&) {
            return LabelAnswer{merge_into_trees(words)};
          }};
}

LabelMethod saito_method() {
  return {"saito",
          "the best multipoint-to-point trees, by Saito's model",
          {},
          LabelMethod::Kind::kFlat,
          solve_saito,
          /*compared=*/false,
          /*uses_solver=*/true};
}

}  // namespace coppice
