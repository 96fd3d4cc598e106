// A mixed-integer linear model to minimise. This folder is the only code that sees CBC or HiGHS.
#pragma once
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/search.hpp"

namespace coppice::milp {

enum class Variable : std::uint32_t {};

struct Term {
  Variable variable;
  double coefficient = 1;
};
using Sum = std::vector<Term>;

enum class Sense : std::uint8_t { kAtMost, kEqual, kAtLeast };

/// Beyond this CBC gets nowhere, and needs gigabytes to find that out.
inline constexpr std::size_t kMostCoefficients = 5'000'000;

class Model {
 public:
  struct Column {
    const char* family;  ///< Its name is this and its position.
    double most;
    double cost;
    bool integer;
  };
  struct Constraint {
    std::size_t end;  ///< In `terms`.
    Sense sense;
    double limit;
  };

  /// `advice` is the hint given if the model outgrows kMostCoefficients.
  Model(std::string name, std::string advice) : name_(std::move(name)), advice_(std::move(advice)) {}

  /// Throws TooLarge now if a model of about this many coefficients would be.
  void expect_size(double coefficients) const;

  // All variables are at least 0.
  Variable binary(const char* family, double cost = 0) { return add({family, 1, cost, true}); }
  Variable integer(const char* family, double most, double cost = 0) {
    return add({family, most, cost, true});
  }
  Variable fraction(const char* family, double cost = 0) { return add({family, 1, cost, false}); }
  /// A variable may be in a sum more than once.
  void require(Sum sum, Sense sense, double limit);
  /// An upper limit that holds to the last unit, however large its numbers. They must be whole, not negative
  /// and below 2^53, and the variables integers. A solver takes 0.999999 for 1, which a large coefficient
  /// would turn into whole units, so a large sum is added as on paper: a row for each digit, with carries.
  void require_within(Sum sum, double limit);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }
  [[nodiscard]] std::span<const Term> terms(std::size_t constraint) const;

 private:
  Variable add(Column column);
  [[nodiscard]] double most_of(const Sum& sum) const;

  std::string name_;
  std::string advice_;
  std::vector<Column> columns_;
  std::vector<Constraint> constraints_;
  std::vector<Term> terms_;
};

struct Solution {
  std::vector<double> values;  ///< Empty if nothing better than the start was found.
  bool found = false;
  /// No solution is below this. Infinite if the model has none and there was no start.
  double bound = -std::numeric_limits<double>::infinity();
  bool finished = false;  ///< The solution, or else the start, is optimal; or there is none.

  [[nodiscard]] std::size_t count(Variable variable) const;
};

/// The objective must take whole values only. `start` is that of a plan already in hand: the solver looks
/// only for better ones, and proves the start optimal if there are none. It prints nothing.
Solution solve(const Model& model, std::optional<double> start, const SearchOptions& search);

/// Throws InputError if it is not on this machine.
void require_solver(Solver solver);

/// Told of a model before it is solved.
using Observer = std::function<void(const Model&)>;

void write_lp(const Model& model, const std::function<void(std::string_view)>& sink);
void write_mps(const Model& model, const std::function<void(std::string_view)>& sink);

}  // namespace coppice::milp
