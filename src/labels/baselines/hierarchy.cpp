// Hierarchical LSPs (RFC 4206; Solano's thesis, sec. 1.3). Parent LSPs join the routers next to the edge,
// whether or not that saves labels, and each LSP is nested in the one that spans its route but for the first
// and last links. A method keeps routes, so a parent follows its children: on shortest paths, that is one
// mesh. Under a cap on tunnels, several parents follow one another.
//
// With `core`, the parents come first and decide the routes: see adjacencies.hpp.
#include <algorithm>

#include "labels/registry.hpp"
#include "support/limits.hpp"

namespace coppice {
namespace {

LabelAnswer nest(const Words& words, const LabelGoal& /*goal*/, const Settings& settings) {
  const std::size_t access = settings.count("access");
  LabelAnswer answer{Spelling(words)};
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    const std::size_t links = words.links(word).size();
    for (std::size_t first = access; first + 2 + access <= links;) {
      const std::size_t length = std::min(links - access - first, words.rules().max_tunnel);
      answer.spelling.ride(words, word, first, first + length - 1);
      first += length;
    }
  }
  return answer;
}

}  // namespace

LabelMethod hierarchy_method() {
  return {
      "hlsp",
      "hierarchical LSPs: each rides a parent between the routers next to its ends",
      {Parameter::integer("access", "links at each end that are outside the parent", 1, 100).by_default(1),
       Parameter::integer("core", "first mesh this many routers with parents, then route demands over them",
                          2, 100),
       Parameter::real("bandwidth",
                       "what each parent of the core reserves, in the unit that loads are shown in", 0,
                       limits::kRate)},
      LabelMethod::Kind::kTunnels,
      nest,
      /*compared=*/false};
}

}  // namespace coppice
