#include "study/runner.hpp"

#include <algorithm>
#include <cmath>

#include "formats/text/json_writer.hpp"
#include "formats/text/parsers.hpp"
#include "study/closed_forms.hpp"
#include "support/statistics.hpp"

namespace coppice {
namespace {

/// In a model's outcome: a record of the cells that name the row, which may be numbers.
constexpr std::string_view kNames = "names";

void add_new(std::vector<std::string>& list, const std::string& item) {
  if (std::ranges::count(list, item) == 0) list.push_back(item);
}

/// One row of a point, over its repetitions.
struct Tally {
  Row names;
  std::size_t count = 0;
  std::vector<std::pair<std::string, Samples>> figures{};

  Samples& operator[](const std::string& key) {
    const auto found = std::ranges::find(figures, key, &std::pair<std::string, Samples>::first);
    return found != figures.end() ? found->second : figures.emplace_back(key, Samples()).second;
  }
};

class PointRun {
 public:
  explicit PointRun(const Repetition& repeat) : repeat_(&repeat) {}

  /// `outcome` is a list of rows, or the text of an error.
  void add(std::size_t repetition, Value outcome) {
    waiting_.emplace(repetition, std::move(outcome));
    for (; !is_over() && waiting_.contains(used_); ++used_) {
      const Value next = std::move(waiting_.extract(used_).mapped());
      error = next.text();
      for (const Row& row : next.items()) count(row);
    }
  }

  [[nodiscard]] bool is_over() const {
    return !error.empty() || used_ == repeat_->max || (used_ >= repeat_->min && shortfall() <= 1);
  }
  [[nodiscard]] bool is_imprecise() const {
    return error.empty() && repeat_->max > repeat_->min && shortfall() > 1;
  }
  [[nodiscard]] std::size_t used() const { return used_; }
  [[nodiscard]] bool has(std::size_t repetition) const {
    return repetition < used_ || waiting_.contains(repetition);
  }

  /// How many repetitions it seems to need. An interval narrows with the root of their number.
  [[nodiscard]] std::size_t expected() const {
    if (is_over()) return used_;
    if (used_ < repeat_->min) return repeat_->min;
    const auto so_far = static_cast<double>(used_);
    return static_cast<std::size_t>(
        std::clamp(so_far * shortfall() * shortfall(), so_far + 1, static_cast<double>(repeat_->max)));
  }

  std::vector<Tally> tallies;
  std::string error;

 private:
  void count(const Row& row) {
    Row names = Row::record();
    for (const std::string_view key : kRowNames) {
      if (!row[key].is_null()) names.set(key, row[key]);
    }
    if (!row[kNames].is_null()) names.merge(row[kNames]);
    auto tally = std::ranges::find(tallies, names, &Tally::names);
    if (tally == tallies.end()) tally = tallies.insert(tally, {names});
    ++tally->count;
    for (const std::string& key : row.keys()) {
      if (row[key].kind() < Value::Kind::kText) (*tally)[key].add(row[key].real());
    }
  }

  /// The widest interval, over the width that is wanted.
  [[nodiscard]] double shortfall() const {
    double worst = 0;
    for (const Tally& tally : tallies) {
      for (const auto& [key, samples] : tally.figures) {
        const double margin = samples.margin().value_or(INFINITY);
        if (key == repeat_->figure && margin > 0)
          worst = std::max(worst, margin / (repeat_->precision * std::abs(samples.mean().value_or(0))));
      }
    }
    return worst;
  }

  const Repetition* repeat_;
  std::size_t used_ = 0;
  std::map<std::size_t, Value> waiting_;
};

/// Release 0.1.0 had no `best` rows in groom's default comparison. Keeping such a run would compare means
/// over different demands.
bool lacks_rows(const Job& job, const Value& rows) {
  const auto narrows = [](const std::string& word) {
    return word.starts_with("--method") || word.starts_with("--architecture");
  };
  return job.front() == "groom" && std::ranges::none_of(job, narrows) &&
         std::ranges::none_of(rows.items(), [](const Row& row) { return row["method"].text() == "best"; });
}

StudyResults tabulate(const Study& study, const std::vector<PointRun>& runs) {
  StudyResults results;
  results.keys = study.points.front().swept.keys();
  for (const PointRun& run : runs) {
    for (const Tally& tally : run.tallies) {
      for (const std::string& key : tally.names.keys()) add_new(results.keys, key);
    }
  }
  const auto column = [&](const std::string& figure) {
    return std::ranges::count(results.keys, figure) > 0 ? figure + "_measured" : figure;
  };
  results.figure = column(study.file.repeat.figure);
  for (const PointRun& run : runs) {
    for (const Tally& tally : run.tallies) {
      for (const auto& figure : tally.figures) add_new(results.figures, column(figure.first));
    }
  }
  Row blank = Row::record();
  for (const std::string& key : results.keys) blank.set(key, {});
  blank.set("count", 0);
  for (const std::string& figure : results.figures)
    blank.merge(Row::record({{figure, {}}, {figure + "_ci95", {}}}));
  blank.set("error", {});

  for (std::size_t point = 0; point < runs.size(); ++point) {
    const PointRun& run = runs[point];
    const Row& swept = study.points[point].swept;
    results.runs += run.used();
    results.imprecise += run.is_imprecise() ? 1U : 0U;
    if (!run.error.empty()) {
      results.rows.push_back(blank);
      results.rows.back().merge(swept);
      results.rows.back().set("error", run.error);
      results.failures.push_back((swept.keys().empty() ? "" : swept.to_string() + ": ") + run.error);
      continue;
    }
    for (const Tally& tally : run.tallies) {
      Row& row = results.rows.emplace_back(blank);
      row.merge(tally.names);
      row.merge(swept);
      row.set("count", tally.count);
      for (const auto& [key, samples] : tally.figures)
        row.merge(Row::record({{column(key), samples.mean()}, {column(key) + "_ci95", samples.margin()}}));
    }
  }
  return results;
}

}  // namespace

std::string job_outcome(const Result& result) {
  if (!result.failures.empty()) return job_failure(result.failures.front());
  const bool of_model = !result.table.rows.empty() && !result.table.rows.front()[kModelCommand].is_null();
  const std::vector<std::string> naming = of_model ? naming_keys(result.table) : std::vector<std::string>();
  Value rows = Value::list();
  for (std::size_t i = 0; i < result.table.rows.size(); ++i) {
    const Row& row = result.table.rows[i];
    Row kept = Row::record();
    Row names = Row::record();
    for (const std::string& key : row.keys()) {
      if (std::ranges::count(naming, key) > 0) {
        names.set(key, row[key]);
        continue;
      }
      const bool relabelled = i < result.table.overlay.size() && !result.table.overlay[i][key].is_null();
      if (std::ranges::count(kRowNames, key) > 0)
        kept.set(key, (relabelled ? result.table.overlay[i] : row)[key]);
      if (row[key].is_number() || row[key].kind() == Value::Kind::kBool) kept.set(key, row[key]);
    }
    if (!naming.empty()) kept.set(kNames, names);
    rows.push(std::move(kept));
  }
  return to_json(Row::record({{"outcome", rows}}));
}

std::string job_failure(const std::string& problem) { return to_json(Row::record({{"outcome", problem}})); }

StudyResults run_study(const Study& study, Journal& journal, const Executor& execute,
                       const Progress& progress) {
  std::vector<PointRun> runs(study.points.size(), PointRun(study.file.repeat));
  std::size_t resumed = 0;
  for (auto& [task, rows] : journal.take_earlier()) {
    if (task.first < runs.size() && lacks_rows(study.points[task.first].job, rows)) continue;
    if (task.first < runs.size()) runs[task.first].add(task.second, std::move(rows));
    ++resumed;
  }

  for (double reached = 0;;) {
    std::vector<StudyTask> tasks;
    std::size_t expected = 0;
    for (std::size_t point = 0; point < runs.size(); ++point) {
      const PointRun& run = runs[point];
      expected += run.expected() - run.used();
      // An early estimate can be far too high, so a round at most doubles a point's repetitions.
      const std::size_t wanted = std::min(run.expected(), std::max(2 * run.used(), study.file.repeat.min));
      for (std::size_t repetition = run.used(); repetition < wanted; ++repetition) {
        if (!run.has(repetition)) tasks.emplace_back(point, repetition);
      }
    }
    if (tasks.empty()) break;
    // Across the points first, so that the early runs are a fair sample of the time that all will take.
    std::ranges::stable_sort(tasks, {}, &StudyTask::second);
    std::vector<Job> jobs;
    for (const auto& [point, repetition] : tasks) jobs.push_back(study.job(point, repetition));
    // A round that may call for another leaves part of the bar to it.
    const double most = study.file.repeat.max == study.file.repeat.min ? 1 : reached == 0 ? 0.3 : 0.8;
    const double share = std::min(most, static_cast<double>(tasks.size()) / static_cast<double>(expected));
    const Progress round = part_of(progress, reached, reached + (1 - reached) * share);
    reached += (1 - reached) * share;
    double finished = 0;
    execute(jobs, [&](std::size_t job, const std::string& json) {
      Value outcome = parse_json({"a job's outcome", json}).root().require("outcome").to_value();
      if (outcome.kind() == Value::Kind::kList)
        journal.add(tasks[job], outcome);  // A failure is tried again on resuming.
      runs[tasks[job].first].add(tasks[job].second, std::move(outcome));
      if (round) round(++finished / static_cast<double>(tasks.size()));
    });
  }
  StudyResults results = tabulate(study, runs);
  results.resumed = resumed;
  return results;
}

}  // namespace coppice
