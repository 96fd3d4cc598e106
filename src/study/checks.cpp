#include "study/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "jobs/groom.hpp"
#include "jobs/labels.hpp"
#include "jobs/lighttree.hpp"
#include "jobs/multicast.hpp"
#include "jobs/signal.hpp"
#include "study/closed_forms.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

namespace fs = std::filesystem;

struct Subject {
  std::string command;
  ParameterList (*fields)();
  std::string figure;  ///< Its main one.
  Job sample;          ///< A tiny run, whose row has every figure but these:
  std::vector<std::string> with_files{};
};

const Subject& require_subject(const StudyFile& file) {
  static const std::vector<Subject> subjects{
      {"multicast",
       parameters_of<MulticastRequest>,
       "wire_cost",
       {"--random-groups", "1", "--scheme", "steiner", "--churn", "1", "--fail", "N0", "N1", "--capacity",
        "100", "--protect", "link"},
       {"background_cut_off"}},
      {"labels",
       parameters_of<LabelsRequest>,
       "labels_total",
       {"--method", "merge", "--fail", "N0", "N1", "--capacity", "100", "--protect", "link", "--routing",
        "balance", "--random-demands", "1"}},
      {"lighttree", parameters_of<LightRequest>, "worst_loss_db", {"--random-groups", "1", "--node", "sad"}},
      {"groom", parameters_of<GroomRequest>, "carried", {"--random-demands", "1", "--labels", "merge"}},
      {"signal", parameters_of<SignalRequest>, "blocking", {}},
      {std::string(kModelCommand), model_fields, "", {}}};
  const auto found = std::ranges::find(subjects, ascii_lower(file.command), &Subject::command);
  if (found != subjects.end()) return *found;
  std::vector<std::string> names;
  for (const Subject& subject : subjects) names.push_back(subject.command);
  throw InputError(file.command_where, "a study cannot run " + quote(file.command),
                   suggest(file.command, names));
}

void check_figure(const Subject& subject, Repetition& repeat, const StudyHost& host) {
  if (repeat.figure.empty()) repeat.figure = subject.figure;
  Job job{subject.command, "six-node"};
  job.insert(job.end(), subject.sample.begin(), subject.sample.end());
  const Row row = host.run(job, {}).table.rows.front();
  std::vector<std::string> figures = row.keys();
  std::erase_if(figures, [&](const std::string& key) { return row[key].kind() >= Value::Kind::kText; });
  figures.insert(figures.end(), subject.with_files.begin(), subject.with_files.end());
  if (std::ranges::count(figures, repeat.figure) == 0)
    throw InputError(repeat.where,
                     fmt::format("{} has no figure named {}", subject.command, quote(repeat.figure)),
                     suggest(repeat.figure, figures));
}

/// Runs each point as far as reading its inputs.
void check_points(const Study& study, const std::string& path, const StudyHost& host,
                  const Session& session) {
  struct Checked {};
  Session trial{.warn = session.warn, .inputs_ready = [] { throw Checked(); }};
  const Progress progress = session.progress("checking");
  for (std::size_t point = 0; point < study.points.size(); ++point) {
    if (progress) progress(static_cast<double>(point) / static_cast<double>(study.points.size()));
    try {
      host.run(study.job(point, 0), trial);
    } catch (const Checked&) {
      continue;
    } catch (const InputError& error) {
      const Row& swept = study.points[point].swept;
      const StudyFile& file = study.file;
      throw InputError(Where{path, (file.options.empty() ? file.sweep : file.options).front().where.line},
                       (swept.keys().empty() ? "" : "at " + swept.to_string() + ": ") + error.what(),
                       error.hint());
    }
  }
}

}  // namespace

Study open_study(const std::string& path, const StudyHost& host, const Session& session) {
  StudyFile file = read_study(read_source(path, session.warn, kStudyBytes));
  const Subject& subject = require_subject(file);
  file.command = subject.command;
  if (file.title.empty()) file.title = fs::path(path).stem().string();
  const bool closed_form = file.command == kModelCommand;
  if (closed_form) {
    file.repeat.min = file.repeat.max = 1;
  } else {
    check_figure(subject, file.repeat, host);
  }
  Study study = expand_study(std::move(file), fs::path(path).parent_path().string(), subject.fields());
  check_points(study, path, host, session);
  if (closed_form) settle_model_figure(study, host);
  return study;
}

}  // namespace coppice
