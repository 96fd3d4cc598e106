#include "study/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <span>

#include "formats/text/json_writer.hpp"
#include "support/flag_hints.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr double kMostPoints = 100'000;

/// `false` leaves out a flag that takes one of a few words, so that a sweep can compare with doing without.
bool leaves_out(const Parameter& field, const Value& value) {
  return field.type == Parameter::Type::kChoice && value == Value(false);
}

bool names_input(const Parameter& field) { return field.use == Parameter::Use::kInput; }
ParameterList parameters_of(const Parameter& field, const std::string& value) {
  return field.parameters_of ? field.parameters_of(value) : ParameterList();
}
std::string flag_of(const std::string& key) { return key.substr(0, key.find('.')); }

/// FNV-1a.
std::uint64_t hash_of(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325) {
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

std::uint64_t content_hash(const Source& source) {
  std::uint64_t hash = hash_of(source.text);
  for (const Source& part : source.parts)
    hash = hash_of(fmt::format("{} {}\n", part.part_name, content_hash(part)), hash);
  return hash;
}

template <class Work>
auto at_line(const Where& where, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(where, error.what(), error.hint());
  }
}

class Expander {
 public:
  Expander(const StudyFile& file, std::filesystem::path folder, const ParameterList& fields)
      : file_(file), folder_(std::move(folder)), fields_(fields) {
    double points = 1;
    for (const StudySetting& option : file.options) check(option, false);
    for (const StudySetting& swept : file.sweep) {
      check(swept, true);
      points *= static_cast<double>(swept.values.size());
      if (points > kMostPoints)
        throw InputError(swept.where, fmt::format("the sweep has over {:g} points", kMostPoints));
    }
    const std::string& subject = std::ranges::find_if(fields, &Parameter::is_positional)->name;
    if (!seen_.contains(subject))
      throw InputError(Where{file.command_where.file}, "the study names no " + subject,
                       fmt::format(R"(add one, as in options = {{ {} = "{}" }})", subject,
                                   subject == "network" ? "nsfnet" : "reach"));
  }

  void expand(Study& study) {
    std::vector<std::size_t> choice(file_.sweep.size());
    std::set<Job> made;
    std::uint64_t hash = hash_of(fmt::format("{} {} {} {}", file_.repeat.min, file_.repeat.max,
                                             file_.repeat.precision, file_.repeat.figure));
    for (bool more = true; more;) {
      std::vector<StudySetting> settings = file_.options;
      for (std::size_t i = 0; i < choice.size(); ++i)
        settings.push_back({file_.sweep[i].key, {file_.sweep[i].values[choice[i]]}, file_.sweep[i].where});
      std::string identity;
      StudyPoint point = make_point(settings, study.seed, identity);
      if (made.insert(point.job).second) {
        hash = hash_of(identity + to_json(point.swept), hash);
        study.points.push_back(std::move(point));
      }
      std::size_t i = choice.size();
      for (; i > 0 && ++choice[i - 1] == file_.sweep[i - 1].values.size(); --i) choice[i - 1] = 0;
      more = i > 0;
    }
    for (const auto* settings : {&file_.options, &file_.sweep}) {
      for (const StudySetting& setting : *settings) {
        if (setting.key == flag_of(setting.key) || applied_.contains(setting.key)) continue;
        throw InputError(setting.where,
                         fmt::format("no {} of this study has a parameter {}", flag_of(setting.key),
                                     quote(parameter_of(setting.key))),
                         offered_.empty()
                             ? "name one that has"
                             : suggest(parameter_of(setting.key), {offered_.begin(), offered_.end()}));
      }
    }
    study.inputs = {file_.command_where.file};
    for (const auto& [path, content] : contents_) study.inputs.push_back(path);
    study.fingerprint =
        fmt::format("{:016x}", hash_of(fmt::format("{} {}", file_.command, study.seed), hash));
  }

 private:
  static std::string parameter_of(const std::string& key) { return key.substr(key.find('.') + 1); }

  void check(const StudySetting& setting, bool swept) {
    const std::string flag = flag_of(setting.key);
    const auto declared = std::ranges::find(fields_, flag, &Parameter::name);
    if (flag == "format" || flag == "threads" ||
        (declared != fields_.end() &&
         (declared->use == Parameter::Use::kOutput || declared->use == Parameter::Use::kView)))
      throw InputError(setting.where, quote(flag) + " has no place in a study",
                       "a study writes results.csv and report.html");
    if (declared == fields_.end()) {
      const std::string likely = likely_flag(flag, fields_);
      throw InputError(setting.where, fmt::format("{} has no flag named {}", file_.command, quote(flag)),
                       likely.empty() ? fmt::format("see 'coppice {} --help'", file_.command)
                                      : "did you mean " + quote(likely) + "?");
    }
    if (!seen_.insert(setting.key).second)
      throw InputError(setting.where, quote(setting.key) + " is in both options and sweep");
    if (swept && flag == "seed")
      throw InputError(setting.where, "the seed cannot be swept", "repeat draws a seed for each repetition");
    if (!swept && setting.values.size() > 1 && (declared->repeated_values == 0 || flag != setting.key))
      throw InputError(setting.where, quote(setting.key) + " takes one value",
                       "to try each in turn, move it to sweep");
    for (const Value& value : setting.values) {
      if (flag != setting.key || leaves_out(*declared, value)) continue;
      at_line(setting.where, [&] {
        Settings({*declared}).set(flag, value.to_string());
        return parameters_of(*declared, value.to_string());
      });
      if (names_input(*declared) && value.to_string() == "-")
        throw InputError(setting.where, "a study cannot read standard input");
    }
  }

  /// A path as the job needs it, and what stands for it in the fingerprint.
  std::pair<std::string, std::string> locate(const std::string& name) {
    std::error_code unreadable;
    const std::filesystem::path beside = folder_ / name;
    const std::string path = std::filesystem::exists(beside, unreadable) ? beside.string() : name;
    if (!std::filesystem::is_regular_file(path, unreadable)) return {name, name};
    const auto [content, is_new] = contents_.try_emplace(path);
    if (is_new) content->second = std::to_string(content_hash(read_source(path, [](const std::string&) {})));
    return {std::filesystem::absolute(path).string(), content->second};
  }

  /// Adds to a scheme, method or model those of the dotted settings that it has.
  std::string with_parameters(const Parameter& flag, std::string value,
                              const std::vector<StudySetting>& settings, Row& swept) {
    const ParameterList parameters = parameters_of(flag, value);
    for (const Parameter& parameter : parameters) offered_.insert(parameter.name);
    for (const StudySetting& setting : settings) {
      if (!setting.key.starts_with(flag.name + '.') ||
          std::ranges::count(parameters, parameter_of(setting.key), &Parameter::name) == 0)
        continue;
      value += fmt::format("{}{}={}", value.find(':') == std::string::npos ? ':' : ',',
                           parameter_of(setting.key), setting.values.front().to_string());
      at_line(setting.where, [&] { return parameters_of(flag, value); });
      applied_.insert(setting.key);
      if (std::ranges::count(swept.keys(), setting.key) > 0) swept.set(setting.key, setting.values.front());
    }
    return value;
  }

  StudyPoint make_point(const std::vector<StudySetting>& settings, std::uint64_t& seed,
                        std::string& identity) {
    StudyPoint point{Row::record(), {file_.command}};
    for (const StudySetting& swept : std::span(settings).subspan(file_.options.size()))
      point.swept.set(swept.key, swept.key == flag_of(swept.key) ? swept.values.front() : Value());
    std::multiset<std::string> parts;
    for (const auto& [key, values, where] : settings) {
      if (key != flag_of(key)) continue;
      const Parameter& flag = *std::ranges::find(fields_, key, &Parameter::name);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (leaves_out(flag, values[i])) {
          if (std::ranges::count(point.swept.keys(), key) > 0) point.swept.set(key, "unset");
          continue;
        }
        Settings parsed({flag});
        parsed.set(key, values[i].to_string());
        const std::string text = with_parameters(flag, values[i].to_string(), settings, point.swept);
        const auto [argument, content] = names_input(flag) ? locate(text) : std::pair(text, text);
        parts.insert(fmt::format("{} {} {}\n", key, i, content));
        if (key == "seed") {
          seed = parsed.count(key);
        } else if (flag.type == Parameter::Type::kFlag) {
          if (parsed.flag(key)) point.job.push_back("--" + key);
        } else if (flag.is_positional) {
          point.job.insert(point.job.begin() + 1, argument);
        } else {
          if (i % static_cast<std::size_t>(std::max(flag.repeated_values, 1)) == 0)
            point.job.push_back("--" + key);
          point.job.push_back(argument);
        }
      }
    }
    identity = join({parts.begin(), parts.end()}, "");
    return point;
  }

  const StudyFile& file_;
  std::filesystem::path folder_;
  const ParameterList& fields_;
  std::set<std::string> seen_;
  std::set<std::string> applied_;
  std::set<std::string> offered_;
  std::map<std::string, std::string> contents_;
};

}  // namespace

Job Study::job(std::size_t point, std::size_t repetition) const {
  Job whole = points[point].job;
  whole.insert(whole.end(), {"--seed", std::to_string(Random::stream(seed, repetition).next() >> 16)});
  return whole;
}

Study expand_study(StudyFile file, const std::string& folder, const ParameterList& fields) {
  Study study{std::move(file), {}, 1, {}};
  Expander(study.file, folder, fields).expand(study);
  return study;
}

}  // namespace coppice
