#include "milp/solvers.hpp"

#include <cmath>

namespace coppice::milp {
namespace {

constexpr double kTolerance = 1e-4;

/// Makes whole what must be, as its reader will. Gives the objective, if the values then satisfy the model.
std::optional<double> checked_objective(const Model& model, std::vector<double>& values) {
  double objective = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (model.columns()[i].integer) values[i] = std::round(values[i]);
    objective += model.columns()[i].cost * values[i];
  }
  for (std::size_t row = 0; row < model.constraints().size(); ++row) {
    const Model::Constraint& constraint = model.constraints()[row];
    double excess = -constraint.limit;
    for (const Term& term : model.terms(row))
      excess += term.coefficient * values[static_cast<std::size_t>(term.variable)];
    if (constraint.sense != Sense::kAtLeast && excess > kTolerance) return std::nullopt;
    if (constraint.sense != Sense::kAtMost && excess < -kTolerance) return std::nullopt;
  }
  return std::round(objective);
}

}  // namespace

Arrays::Arrays(const Model& model, double infinity) {
  for (std::size_t row = 0; row < model.constraints().size(); ++row) {
    for (const Term& term : model.terms(row)) {
      if (term.coefficient == 0) continue;
      elements.push_back(term.coefficient);
      indices.push_back(static_cast<int>(term.variable));
    }
    starts.push_back(static_cast<int>(elements.size()));
    const Model::Constraint& constraint = model.constraints()[row];
    row_least.push_back(constraint.sense == Sense::kAtMost ? -infinity : constraint.limit);
    row_most.push_back(constraint.sense == Sense::kAtLeast ? infinity : constraint.limit);
  }
  for (const Model::Column& column : model.columns()) {
    most.push_back(column.most);
    costs.push_back(column.cost);
  }
}

double whole_bound(double bound) {
  constexpr double kRelativeError = 1e-9;
  return std::ceil(bound - kTolerance - kRelativeError * std::abs(bound));
}

bool take_if_better(const Model& model, std::vector<double> values, double& best, Solution& solution) {
  const auto objective = checked_objective(model, values);
  if (objective && *objective < best) {
    best = *objective;
    solution.values = std::move(values);
    solution.found = true;
  }
  return objective.has_value();
}

void require_solver(Solver solver) {
  if (solver == Solver::kHighs) require_highs();
}

Solution solve(const Model& model, std::optional<double> start, const SearchOptions& search) {
  if (model.columns().empty()) return {.values = {}, .found = true, .bound = 0, .finished = true};
  if (search.deadline.passed()) return {};
  return (search.solver == Solver::kHighs ? solve_with_highs : solve_with_cbc)(model, start, search.deadline);
}

}  // namespace coppice::milp
