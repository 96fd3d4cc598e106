#include "milp/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace coppice::milp {

void Model::expect_size(double coefficients) const {
  if (coefficients <= kMostCoefficients) return;
  throw TooLarge(fmt::format("the {} model is too big to build: it has over {}", name_,
                             counted(kMostCoefficients, "coefficient")),
                 advice_);
}

Variable Model::add(Column column) {
  expect_size(static_cast<double>(columns_.size()));
  columns_.push_back(column);
  return static_cast<Variable>(columns_.size() - 1);
}

void Model::require(Sum sum, Sense sense, double limit) {
  expect_size(static_cast<double>(terms_.size() + sum.size()));
  std::ranges::stable_sort(sum, {}, &Term::variable);
  const std::size_t first = terms_.size();
  for (const Term& term : sum) {
    if (terms_.size() > first && terms_.back().variable == term.variable) {
      terms_.back().coefficient += term.coefficient;
    } else {
      terms_.push_back(term);
    }
  }
  if (sum.empty()) {
    const bool holds = sense == Sense::kAtMost    ? limit >= 0
                       : sense == Sense::kAtLeast ? limit <= 0
                                                  : limit == 0;
    if (holds) return;
    terms_.push_back({integer("none", 0)});  // Model files have no form for a row without a variable.
  }
  constraints_.push_back({terms_.size(), sense, limit});
}

std::span<const Term> Model::terms(std::size_t constraint) const {
  const std::size_t first = constraint == 0 ? 0 : constraints_[constraint - 1].end;
  return std::span(terms_).subspan(first, constraints_[constraint].end - first);
}

std::size_t Solution::count(Variable variable) const {
  return static_cast<std::size_t>(std::llround(values[static_cast<std::size_t>(variable)]));
}

}  // namespace coppice::milp
