// What the solvers share. Neither is taken at its word: each solution is checked against the model.
#pragma once
#include "milp/model.hpp"

namespace coppice::milp {

/// A model row by row, as solvers take it.
struct Arrays {
  Arrays(const Model& model, double infinity);

  std::vector<double> elements;
  std::vector<int> indices;
  std::vector<int> starts{0};  ///< With the end of the last row.
  std::vector<double> row_least;
  std::vector<double> row_most;
  std::vector<double> most;
  std::vector<double> costs;
};

/// The least whole objective that a bound from a solver allows, whose error grows with its size.
double whole_bound(double bound);

/// Whether the values satisfy the model. If they also beat `best`, they become that and the solution.
bool take_if_better(const Model& model, std::vector<double> values, double& best, Solution& solution);

// As `solve`, for a model that has a variable.
Solution solve_with_cbc(const Model& model, std::optional<double> start, const Deadline& deadline);
Solution solve_with_highs(const Model& model, std::optional<double> start, const Deadline& deadline);
/// Throws InputError if HiGHS's library cannot be loaded.
void require_highs();

}  // namespace coppice::milp
