// Solving with CBC. Its own time limit is not looked at inside a long linear program, so a handler stops
// those. CBC takes a stopped one for an infeasible one, so once that has happened only what was known before
// is believed.
#include <fmt/core.h>

#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>

#include "milp/solvers.hpp"

namespace coppice::milp {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

class LpStopper : public ClpEventHandler {
 public:
  LpStopper(const Deadline& deadline, bool& interrupted) : deadline_(deadline), interrupted_(&interrupted) {}

  int event(Event which) override {
    constexpr double kGraceSeconds = 0.5;  // For CBC to stop by itself, with its bound intact.
    if (which != endOfIteration || deadline_.seconds_left().value_or(0) > -kGraceSeconds) return -1;
    *interrupted_ = true;
    return 0;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new LpStopper(*this); }

 private:
  Deadline deadline_;
  bool* interrupted_;
};

void load(const Model& model, OsiClpSolverInterface& solver) {
  const Arrays arrays(model, COIN_DBL_MAX);
  const auto& [elements, indices, starts, row_least, row_most, most, costs] = arrays;
  const CoinPackedMatrix matrix(false, static_cast<int>(most.size()), static_cast<int>(row_least.size()),
                                starts.back(), elements.data(), indices.data(), starts.data(), nullptr);
  solver.loadProblem(matrix, nullptr, most.data(), costs.data(), row_least.data(), row_most.data());
  for (std::size_t i = 0; i < most.size(); ++i) {
    if (model.columns()[i].integer) solver.setInteger(static_cast<int>(i));
  }
}

/// CBC's driver keeps its place in the arguments in a global, so threads take turns. The wait is no part of
/// this search's time.
std::unique_lock<std::mutex> take_turn(const Deadline& deadline) {
  static std::mutex one_at_a_time;
  const auto asked = std::chrono::steady_clock::now();
  std::unique_lock turn(one_at_a_time);
  deadline.postpone(std::chrono::duration<double>(std::chrono::steady_clock::now() - asked).count());
  return turn;
}

void branch_and_cut(CbcModel& search, std::optional<double> start, const Deadline& deadline) {
  const auto turn = take_turn(deadline);
  std::vector<std::string> arguments{"coppice",   "-log",    "0",          "-slog", "0",
                                     "-timeMode", "elapsed", "-increment", "0.999"};
  if (start) arguments.insert(arguments.end(), {"-cutoff", fmt::format("{}", *start - 0.99)});
  if (const auto left = deadline.seconds_left())
    arguments.insert(arguments.end(), {"-seconds", fmt::format("{}", std::max(*left, 0.01))});
  arguments.insert(arguments.end(), {"-solve", "-quit"});
  std::vector<const char*> pointers;
  pointers.reserve(arguments.size());
  for (const std::string& argument : arguments) pointers.push_back(argument.c_str());

  CbcSolverUsefulData settings;
  CbcMain0(search, settings);
  settings.noPrinting_ = true;
  settings.useSignalHandler_ = false;
  CbcMain1(
      static_cast<int>(pointers.size()), pointers.data(), search, [](CbcModel*, int) { return 0; }, settings);
}

}  // namespace

Solution solve_with_cbc(const Model& model, std::optional<double> start, const Deadline& deadline) {
  Solution solution;
  bool interrupted = false;
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  load(model, solver);
  const LpStopper stopper(deadline, interrupted);
  solver.getModelPtr()->passInEventHandler(&stopper);
  ClpSolve options;
  options.setSpecialOption(2, 1);  // Leaves Ctrl-C alone.
  solver.setSolveOptions(options);
  solver.initialSolve();
  if (interrupted) return solution;

  double best = start.value_or(kInfinity);
  if (solver.isProvenOptimal()) solution.bound = whole_bound(solver.getObjValue());
  if (solver.isProvenPrimalInfeasible()) solution.bound = kInfinity;
  if (solution.bound < best) {
    CbcModel search(solver);
    branch_and_cut(search, start, deadline);
    bool believed = !interrupted;
    if (search.bestSolution() != nullptr) {
      const double* values = search.bestSolution();
      believed = take_if_better(model, {values, values + model.columns().size()}, best, solution) && believed;
    }
    // Preprocessing that runs out of time also reports infeasibility.
    const bool proved = !deadline.passed() && (search.isProvenOptimal() || search.isProvenInfeasible());
    if (believed && proved) {
      solution.bound = best;
    } else if (believed && search.isSecondsLimitReached() && search.getBestPossibleObjValue() < best - 1) {
      solution.bound = std::max(solution.bound, whole_bound(search.getBestPossibleObjValue()));
    }
  }
  solution.bound = std::min(solution.bound, best);
  solution.finished = solution.bound == best;
  return solution;
}

}  // namespace coppice::milp
