// Solving with CLP's primal simplex, since new columns leave the last solution feasible.
#include "milp/linear.hpp"

#include <ClpSimplex.hpp>
#include <vector>

namespace coppice::milp {

struct LinearProgram::State {
  ClpSimplex simplex;
  /// What was added since the last solution. CLP copies its matrix for each addition.
  struct Added {
    std::vector<double> least{};
    std::vector<double> most{};
    std::vector<double> costs{};
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows{};
    std::vector<double> coefficients{};
  } added;
};

LinearProgram::LinearProgram() : state_(std::make_unique<State>()) { state_->simplex.setLogLevel(0); }

LinearProgram::~LinearProgram() = default;

std::size_t LinearProgram::add_row(double least, double most) {
  state_->added.least.push_back(least);
  state_->added.most.push_back(most);
  return static_cast<std::size_t>(state_->simplex.numberRows()) + state_->added.most.size() - 1;
}

std::size_t LinearProgram::add_column(double cost, std::span<const Entry> entries) {
  State::Added& added = state_->added;
  for (const Entry& entry : entries) {
    if (entry.coefficient == 0) continue;
    added.rows.push_back(static_cast<int>(entry.row));
    added.coefficients.push_back(entry.coefficient);
  }
  added.starts.push_back(static_cast<CoinBigIndex>(added.rows.size()));
  added.costs.push_back(cost);
  return static_cast<std::size_t>(state_->simplex.numberColumns()) + added.costs.size() - 1;
}

bool LinearProgram::solve(const Deadline& deadline) {
  if (deadline.passed()) return false;
  ClpSimplex& simplex = state_->simplex;
  State::Added& added = state_->added;
  if (!added.most.empty()) {
    const std::vector<CoinBigIndex> starts(added.most.size() + 1);
    simplex.addRows(static_cast<int>(added.most.size()), added.least.data(), added.most.data(), starts.data(),
                    nullptr, nullptr);
  }
  if (!added.costs.empty()) {
    simplex.addColumns(static_cast<int>(added.costs.size()), nullptr, nullptr, added.costs.data(),
                       added.starts.data(), added.rows.data(), added.coefficients.data());
  }
  added = State::Added();
  if (const auto left = deadline.seconds_left()) simplex.setMaximumWallSeconds(*left);
  simplex.primal();
  return simplex.isProvenOptimal();
}

double LinearProgram::objective() const { return state_->simplex.objectiveValue(); }

double LinearProgram::value(std::size_t column) const {
  const ClpSimplex& simplex = state_->simplex;
  return column < static_cast<std::size_t>(simplex.numberColumns()) ? simplex.getColSolution()[column] : 0;
}

double LinearProgram::dual(std::size_t row) const { return state_->simplex.getRowPrice()[row]; }

}  // namespace coppice::milp
