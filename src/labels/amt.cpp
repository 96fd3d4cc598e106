// Asymmetric merged tunnels, solved exactly: the fewest labels with a stack of two.
#include <algorithm>

#include "labels/best.hpp"
#include "labels/piece_model.hpp"
#include "labels/registry.hpp"

namespace coppice {
namespace {

LabelAnswer solve_amt(const Words& words, const LabelGoal& goal, const Settings& settings) {
  milp::Model model("amt", "use --method best, which needs no solver and gives a bound too");
  PieceModel::check_size(words, model);
  const Lexicon lexicon(words, goal.thesis_count);
  PieceModel pieces(lexicon, model, goal.busiest_router ? 0 : 1);
  for (const Lexicon::Item& item : lexicon.items()) pieces.add_item(item);
  if (goal.busiest_router) {
    const milp::Variable peak = model.integer("peak", static_cast<double>(words.total_links()), 1);
    for (milp::Sum& at_router :
         pieces.sums([&](SymbolId symbol) { return index(words.symbol(symbol).router); })) {
      at_router.push_back({peak, -1});
      model.require(std::move(at_router), milp::Sense::kAtMost, 0);
    }
  }
  if (goal.on_model) goal.on_model(model);

  LabelGoal two_deep = goal;
  two_deep.max_depth = 2;
  LabelAnswer answer =
      settings.flag("cold") ? LabelAnswer{Spelling(words), {0}} : search_labels(words, two_deep);
  if (goal.thesis_count) answer.spelling.own_bottom_labels(words);
  const Entries start(words, answer.spelling);
  const auto count =
      static_cast<double>(goal.busiest_router ? std::ranges::max(start.per_router()) : start.size());
  if (count <= answer.certificate.bound) return answer;

  const milp::Solution solution = milp::solve(model, count, goal.search);
  answer.certificate = {std::max(answer.certificate.bound.value_or(0), solution.bound), !solution.finished};
  if (!solution.found) return answer;
  std::vector<std::uint32_t> ends(lexicon.position_count());
  for (const Lexicon::Item& item : lexicon.items())
    pieces.read(solution, item, std::span(ends).subspan(item.first_position, item.length));
  answer.spelling = lexicon.spelling_of(ends);
  return answer;
}

}  // namespace

LabelMethod amt_method() {
  return {"amt",
          "the optimum with a stack of two: best's plan, proved or bettered by the solver",
          {Parameter::flag("cold", "leave it all to the solver")},
          LabelMethod::Kind::kTunnels,
          solve_amt,
          /*compared=*/false,
          /*uses_solver=*/true,
          /*follows_objective=*/true};
}

}  // namespace coppice
