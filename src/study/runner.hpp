// Repeats each point of a study until its interval is narrow enough.
//
// A point's result is made from its first n repetitions, for the least n that is enough. More may have been
// run, in any order, so the result does not depend on the threads, the ranks or an interruption.
#pragma once
#include <array>
#include <functional>
#include <string>
#include <vector>

#include "study/journal.hpp"
#include "study/points.hpp"
#include "support/parallel.hpp"
#include "support/result.hpp"

namespace coppice {

/// The keys that name a result's rows.
inline constexpr std::array<std::string_view, 5> kRowNames{"scheme", "node", "architecture", "method",
                                                           "trigger"};

/// What a job gives back is JSON, so that it is the same from a thread or from another machine.
std::string job_outcome(const Result& result);
std::string job_failure(const std::string& problem);

/// Runs jobs in any order, and tells `done` of each outcome, one at a time.
using Executor = std::function<void(const std::vector<Job>&,
                                    const std::function<void(std::size_t, const std::string&)>& done)>;

struct StudyResults {
  std::vector<Row> rows;             ///< As in results.csv.
  std::vector<std::string> keys;     ///< The columns that say what a row is of.
  std::vector<std::string> figures;  ///< Each has a column, and another with "_ci95".
  std::string figure;                ///< The column of the one that the precision is for.
  std::vector<std::string> failures;
  std::size_t imprecise = 0;  ///< Points that reached the most repetitions first.
  std::size_t runs = 0;
  std::size_t resumed = 0;
};

StudyResults run_study(const Study& study, Journal& journal, const Executor& execute,
                       const Progress& progress);

}  // namespace coppice
