#include "study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>

#include "formats/text/csv_writer.hpp"
#include "formats/text/output_file.hpp"
#include "formats/text/same_file.hpp"
#include "jobs/progress/stages.hpp"
#include "report/page.hpp"
#include "study/checks.hpp"
#include "study/findings.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostRowsShown = 60;

Executor execute_here(const StudyHost& host) {
  return [&host](const std::vector<Job>& jobs,
                 const std::function<void(std::size_t, const std::string&)>& done) {
    std::mutex one_at_a_time;
    parallel_tasks(jobs.size(), [&](std::size_t job) {
      const std::string outcome = run_point(jobs[job], host);
      const std::scoped_lock lock(one_at_a_time);
      done(job, outcome);
    });
  };
}

std::vector<std::string> conclude(const Study& study, const StudyResults& results) {
  std::vector<std::string> sentences = findings(results);
  const Repetition& repeat = study.file.repeat;
  if (results.imprecise > 0) {
    sentences.push_back(fmt::format("{} not within {:g}% after {} repetitions.",
                                    counted(results.imprecise, "point was", "points were"),
                                    100 * repeat.precision, repeat.max));
  }
  return sentences;
}

/// For the progress bar, against 1 for running a study.
constexpr double kCheckingWeight = 0.01;

void refuse_overwriting_inputs(const Study& study, const fs::path& out) {
  for (const std::string& input : study.inputs) {
    for (const char* name : {"results.csv", "report.html", "journal.jsonl"}) {
      if (same_file(input, (out / name).string()))
        throw InputError(Where{input}, "the study would overwrite this input file", "give another --out");
    }
  }
}

Result run_one(const Study& study, const fs::path& out, const StudyHost& host, const Session& session) {
  refuse_overwriting_inputs(study, out);
  std::error_code error;
  fs::create_directories(out, error);
  if (error) throw InputError(Where{out.string()}, "cannot make this folder: " + error.message());
  Journal journal((out / "journal.jsonl").string(), study.fingerprint, session.warn);
  StudyResults results = run_study(study, journal, host.execute ? host.execute : execute_here(host),
                                   session.progress(study.file.title));

  Result result;
  result.conclusion = conclude(study, results);
  result.failures = results.failures;
  result.table.title = fmt::format("{}; {}, {}", study.file.title, counted(study.points.size(), "point"),
                                   counted(results.runs, "run"));
  result.table.rows = std::move(results.rows);
  const auto save = [&](const char* name, const std::function<void(const Sink&)>& content) {
    OutputFile file((out / name).string());
    content([&](std::string_view text) { file.write(text); });
    file.commit();
  };
  save("results.csv", [&](const Sink& sink) { write_csv_table(result.table.rows, sink); });
  const Row layout =
      Row::record({{"command", study.file.command},
                   {"keys", Value::list({results.keys.begin(), results.keys.end()})},
                   {"names", Value::list(std::vector<Value>(kRowNames.begin(), kRowNames.end()))},
                   {"figures", Value::list({results.figures.begin(), results.figures.end()})},
                   {"figure", results.figure}});
  save("report.html", [&](const Sink& sink) { write_study_report(result, layout, sink); });

  if (result.table.rows.size() <= kMostRowsShown) {
    for (const std::string& key : results.keys)
      result.table.columns.push_back({key, key, Column::Style::kText});
    result.table.columns.insert(result.table.columns.end(),
                                {{results.figure, results.figure, Column::Style::kAmount, 4},
                                 {results.figure + "_ci95", "+/-", Column::Style::kAmount, 4},
                                 {"count", "count"}});
  }
  result.conclusion.push_back(fmt::format(
      "{}Wrote results.csv and report.html in {}.",
      results.resumed > 0 ? fmt::format("Kept {} from before. ", counted(results.resumed, "run")) : "",
      out.string()));
  return result;
}

/// Each study of a folder gets a folder of its own name. All are checked before any runs.
Result run_all(const fs::path& folder, const fs::path& out, const StudyHost& host, const Session& session) {
  std::vector<fs::path> paths;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".toml") paths.push_back(entry.path());
  }
  if (paths.empty()) throw InputError(Where{folder.string()}, "this folder has no .toml file");
  std::ranges::sort(paths);
  std::vector<Study> studies;
  Stages stages(session, (1 + kCheckingWeight) * static_cast<double>(paths.size()));
  for (const fs::path& path : paths)
    studies.push_back(open_study(path.string(), host, stages.inner(kCheckingWeight)));

  Result all;
  all.table.columns = {
      {"study", "study", Column::Style::kText}, {"rows", "rows"}, {"title", "title", Column::Style::kText}};
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::string name = paths[i].stem().string();
    const Result one = run_one(studies[i], out / name, host, stages.inner(1));
    all.table.rows.push_back(
        Row::record({{"study", name}, {"title", studies[i].file.title}, {"rows", one.table.rows.size()}}));
    for (const std::string& failure : one.failures)
      all.failures.push_back(fmt::format("{}: {}", name, failure));
  }
  all.conclusion = {
      fmt::format("Each has a folder in {}, with its results.csv and report.html.", out.string())};
  return all;
}

}  // namespace

Result run_studies(const std::string& path, const std::string& out, const StudyHost& host,
                   const Session& session) {
  std::error_code unreadable;
  if (fs::is_directory(path, unreadable)) return run_all(path, out, host, session);
  Stages stages(session, 1 + kCheckingWeight);
  const Study study = open_study(path, host, stages.inner(kCheckingWeight));
  return run_one(study, out, host, stages.inner(1));
}

std::string run_point(const Job& job, const StudyHost& host) {
  try {
    return job_outcome(host.run(job, {}));
  } catch (const std::bad_alloc&) {
    return job_failure("this job needs more memory than there is");
  } catch (const std::exception& error) {
    return job_failure(error.what());
  }
}

}  // namespace coppice
