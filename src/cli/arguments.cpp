#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "support/flag_hints.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

CLI::Option* declare(CLI::App& parser, const Parameter& flag) {
  if (flag.is_positional) return parser.add_option(flag.placeholder);
  if (flag.type == Parameter::Type::kFlag) return parser.add_flag("--" + flag.name);
  return parser.add_option("--" + flag.name)
      ->type_size(std::max(flag.repeated_values, 1))
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

/// `name` is without its dashes.
std::string flag_hint(const Command& command, ParameterList flags, const std::string& name) {
  std::erase_if(flags, [](const Parameter& flag) { return flag.is_positional; });
  const std::string see = fmt::format("see 'coppice {} --help'", command.name);
  if (const std::string same = equivalent_flag(name, flags); !same.empty())
    return "did you mean " + quote("--" + same) + "?";
  std::vector<std::string> owners;
  for (const Command& other : commands()) {
    const auto is_it = [&](const Parameter& flag) { return flag.name == name && !flag.is_positional; };
    if (&other != &command && std::ranges::any_of(other.own_flags, is_it)) owners.push_back(other.name);
  }
  if (!owners.empty() && std::ranges::count(flags, name, &Parameter::name) == 0)
    return fmt::format("it belongs to {}; {}", listed(owners), see);
  for (const Parameter& flag : flags) {
    if (std::ranges::count(flag.choices, name) > 0)
      return fmt::format("did you mean '--{} {}'?", flag.name, name);
  }
  const std::string likely = likely_flag(name, flags);
  return likely.empty() ? see : "did you mean " + quote("--" + likely) + "?";
}

void refuse_extras(const std::vector<std::string>& extras, const Command& command,
                   const std::string& advice) {
  for (const std::string& extra : extras) {
    if (extra.size() < 2 || !extra.starts_with('-') || extra == "--") continue;
    const std::string name = extra.substr(0, extra.find('='));
    throw InputError(
        "no flag named " + quote(name),
        flag_hint(command, command.flags(), name.substr(std::min(name.find_first_not_of('-'), name.size()))));
  }
  for (const std::string& extra : extras) {
    if (extra != "--") throw InputError("unexpected argument " + quote(extra), advice);
  }
}

}  // namespace

Settings parse_arguments(const Command& command, std::span<const std::string> arguments) {
  const ParameterList flags = command.flags();
  const std::string advice =
      fmt::format("try '{}', or see 'coppice {} --help'", command.examples.front(), command.name);
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<const CLI::Option*> options;
  options.reserve(flags.size());
  for (const Parameter& flag : flags) options.push_back(declare(parser, flag));
  try {
    parser.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string_view message = error.what();
    throw InputError(fmt::format("{} lacks a value", message.substr(0, message.find(':'))), advice);
  } catch (const CLI::Error& error) {
    throw InputError(error.what(), advice);
  }
  refuse_extras(parser.remaining(), command, advice);

  Settings settings(flags);
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const Parameter& flag = flags[i];
    const std::vector<std::string>& values = options[i]->results();
    if (flag.is_positional && values.empty() && flag.fallback.is_null()) {
      throw InputError(fmt::format("{} needs {}: {}", command.name, flag.placeholder, flag.help), advice);
    }
    for (const std::string& value : values) {
      if (flag.repeated_values == 0 && value != values.front())
        throw InputError("--" + flag.name + " is given twice");
      settings.set(flag.name, value);
    }
  }
  return settings;
}

}  // namespace coppice
