// Sweeps a job's fields, with repetitions, into results.csv and report.html.
#pragma once
#include <functional>
#include <string>

#include "jobs/session.hpp"
#include "study/runner.hpp"

namespace coppice {

struct StudyHost {
  /// Runs one point, and prints nothing. Throws InputError.
  std::function<Result(const Job&, const Session&)> run;
  /// Runs the points elsewhere, if this process's own threads are not to.
  Executor execute{};
};

/// `path` is a study file, or a folder of them.
Result run_studies(const std::string& path, const std::string& out, const StudyHost& host,
                   const Session& session);

/// Runs one point and gives its outcome. It never throws.
std::string run_point(const Job& job, const StudyHost& host);

}  // namespace coppice
