#include "cli/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/host.hpp"
#include "formats/text/same_file.hpp"
#include "jobs/saved_plan.hpp"

namespace coppice {
namespace {

Opener hosted(const Opener& paths, const Host& host, const Warn& warn) {
  const auto plan = [&host](const std::string& name) {
    return host.plans.contains(name) ? &host.plans.at(name) : nullptr;
  };
  const auto text = [paths, &host, warn](const std::string& name, std::size_t most_bytes) {
    if (host.plans.contains(name) || host.networks.contains(name))
      throw InputError(Where{name}, host.plans.contains(name) ? "a plan cannot be given here"
                                                              : "a network cannot be given here");
    if (!host.files.contains(name)) return paths.text(name, most_bytes);
    if (host.files.at(name).size() > most_bytes)
      throw InputError(Where{name},
                       fmt::format("as text, this is over the limit of {} MiB", most_bytes >> 20));
    return decode_source(name, host.files.at(name), warn);
  };
  const auto network = [paths, &host, plan, text](const std::string& name, const Reading& reading) {
    if (host.networks.contains(name)) return host.networks.at(name);
    if (const SavedPlan* held = plan(name))
      return NetworkFile{network_seen(*held).topology->network(), "plan", {}, {}, {}};
    return host.files.contains(name) ? read_network(text(name, limits::kFileBytes), reading)
                                     : paths.network(name, reading);
  };
  return {text, network, plan};
}

}  // namespace

void refuse_overwriting(const Settings& flags, std::string_view flag, const std::string& path) {
  for (const Parameter& other : flags.parameters()) {
    if (other.name == flag || !flags.given(other.name)) continue;
    if (other.use == Parameter::Use::kOutput && same_file(flags.text(other.name), path)) {
      throw InputError(Where{path}, fmt::format("--{} and --{} would both write this file", flag, other.name),
                       "give each a name of its own");
    }
    if (other.use != Parameter::Use::kInput) continue;
    const std::string input = flags.text(other.name) == "-" ? "/dev/stdin" : flags.text(other.name);
    std::error_code unreadable;
    if (std::filesystem::exists(input, unreadable) && same_file(input, path))
      throw InputError(Where{path}, fmt::format("--{} would overwrite this input file", flag),
                       "give another name");
  }
}

Opener file_opener(const Settings& flags, const Context& context) {
  const auto is_piped = [&](const Parameter& flag) {
    return flag.use == Parameter::Use::kInput && flags.text(flag.name) == "-";
  };
  if (std::ranges::count_if(flags.parameters(), is_piped) > 1)
    throw InputError("only one input can come from standard input");
  const auto read = [warn = context.warn](const std::string& path, std::size_t most_bytes) {
    return read_source(path, warn, most_bytes);
  };
  const Opener paths{read, load_network};
  return context.host == nullptr ? paths : hosted(paths, *context.host, context.warn);
}

OptionalOutput::OptionalOutput(const Settings& flags, std::string_view flag) {
  if (!flags.declares(flag) || !flags.given(flag)) return;
  refuse_overwriting(flags, flag, flags.text(flag));
  file_.emplace(flags.text(flag));
}

Sink OptionalOutput::sink() {
  return [this](std::string_view text) { file_.value().write(text); };
}

void OptionalOutput::write(const std::function<void(const Sink&)>& content) {
  if (!file_) return;
  content(sink());
  file_->commit();
}

}  // namespace coppice
