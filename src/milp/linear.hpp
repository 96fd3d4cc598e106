// A linear program to minimise, for column generation: it gives duals, and after more columns are added it
// goes on from its last solution.
#pragma once
#include <cstddef>
#include <limits>
#include <memory>
#include <span>

#include "support/search.hpp"

namespace coppice::milp {

class LinearProgram {
 public:
  static constexpr double kNoLimit = std::numeric_limits<double>::max();
  struct Entry {
    std::size_t row;
    double coefficient;
  };

  LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  /// Rows and columns are numbered from 0, in the order that they are added.
  std::size_t add_row(double least, double most);
  /// A variable of at least 0. `entries` name each row at most once.
  std::size_t add_column(double cost, std::span<const Entry> entries);

  /// Whether it found an optimum in time. Only then is there a solution to read. It prints nothing.
  bool solve(const Deadline& deadline);
  [[nodiscard]] double objective() const;
  /// 0 for a column that was added since.
  [[nodiscard]] double value(std::size_t column) const;
  /// What the objective gains for each unit that the row's limit rises: at most 0 for an upper limit.
  [[nodiscard]] double dual(std::size_t row) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace coppice::milp
