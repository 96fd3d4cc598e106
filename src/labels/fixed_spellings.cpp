// The methods with nothing to choose: no sharing, and label stripping (Solano's thesis, sec. 3.1.2).
#include <numeric>

#include "labels/registry.hpp"

namespace coppice {
namespace {

LabelAnswer unshared(const Words& words, const LabelGoal& /*goal*/, const Settings& /*settings*/) {
  LabelAnswer answer{Spelling(words)};
  answer.spelling.unshared = true;
  return answer;
}

}  // namespace

LabelMethod none_method() {
  return {"none", "each LSP has its own label on each link", {}, LabelMethod::Kind::kUnmerged, unshared};
}

LabelMethod aggregate_method() {
  return {"aggregate", "LSPs with the same route share their labels",
          {},          LabelMethod::Kind::kFlat,
          unshared,    /*compared=*/false};
}

LabelMethod strip_method() {
  return {"strip",
          "one label for each hop: the fewest entries there can be, and the deepest stack",
          {},
          LabelMethod::Kind::kStripping,
          [](const Words& words, const LabelGoal&, const Settings&) {
            LabelAnswer answer{Spelling(words)};
            for (std::uint32_t word = 0; word < words.size(); ++word) {
              const auto ends =
                  std::span(answer.spelling.ends).subspan(words.offset(word), words.symbols(word).size());
              std::iota(ends.begin(), ends.end(), 1);
              // Under a cap, the bottom label shows that often, and pushes the next hops' labels.
              const std::size_t cap = words.rules().max_tunnel;
              for (std::size_t shown = cap; shown < ends.size(); shown += cap)
                ends[shown - 1] = narrow(ends.size());
            }
            return answer;
          }};
}

}  // namespace coppice
