#include "cli/help.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/results/result_writer.hpp"
#include "formats/results/wrapping.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kTextColumn = 28;
constexpr std::size_t kNarrowTextColumn = 10;
constexpr std::size_t kPipedColumns = 80;
constexpr std::size_t kLeastTextWidth = 40;

std::string item(const std::string& term, const std::string& text) { return term + '\t' + text + '\n'; }

std::string lay_out_item(std::string_view term, std::string_view text, std::size_t column,
                         std::size_t width) {
  if (term.size() + 2 > column) return wrap(term, width, column / 2) + lay_out_item("", text, column, width);
  return fmt::format(
      "{:<{}}{}\n", term, column,
      join(break_lines(text, width - column, width - column), "\n" + std::string(column, ' ')));
}

/// Goes on in the shell's way, before a flag where it can.
std::string lay_out_example(std::string_view line, std::size_t width) {
  std::string text;
  std::string indent;
  while (indent.size() + line.size() > width) {
    const std::size_t room = width - indent.size() - 2;
    std::size_t end = line.rfind(" --", room);
    if (end == std::string_view::npos) end = line.rfind(' ', room);
    if (end == std::string_view::npos || end < 2) break;
    text += fmt::format("{}{} \\\n", indent, line.substr(0, end));
    line.remove_prefix(end + 1);
    indent = "    ";
  }
  return text + wrap(indent.append(line), width);
}

std::string explanation(const Parameter& parameter) {
  const bool has_default =
      !parameter.fallback.to_string().empty() && parameter.type != Parameter::Type::kFlag;
  return parameter.help + (has_default ? " (default " + parameter.fallback.to_string() + ")" : "");
}

}  // namespace

std::string lay_out_help(std::string_view help, std::size_t columns) {
  const std::size_t width = columns == 0 ? kPipedColumns : std::min(columns, kTerminalColumns);
  if (help.ends_with('\n')) help.remove_suffix(1);
  const std::vector<std::string_view> lines = split(help, '\n');
  std::size_t column = 0;
  for (const std::string_view line : lines) {
    if (const std::size_t tab = line.find('\t'); tab != std::string_view::npos)
      column = std::max(column, line.starts_with("  -") ? kTextColumn : std::min(tab + 3, kTextColumn));
  }
  if (width < column + kLeastTextWidth) column = kNarrowTextColumn;

  std::string text;
  for (const std::string_view line : lines) {
    if (const std::size_t tab = line.find('\t'); tab != std::string_view::npos) {
      text += lay_out_item(line.substr(0, tab), line.substr(tab + 1), column, width);
    } else if (line.starts_with("  coppice ")) {
      text += columns == 0 ? std::string(line) + '\n' : lay_out_example(line, width);
    } else {
      text += wrap(line, width, line.starts_with("  ") ? 2 : 0);
    }
  }
  return text;
}

std::string program_help() {
  std::string text =
      "coppice builds the tables and headers of each known way to save forwarding state, proves them by "
      "forwarding packets, and shows what each costs.\n";
  text += "\nUsage: coppice COMMAND [ARGUMENTS] [FLAGS]\n\nCommands\n";
  for (const Command& command : commands()) text += item("  " + command.name, command.summary);
  text += "\nExamples\n";
  for (const Command& command : commands()) text += "  " + command.examples.front() + "\n";
  return text +
         "\n'coppice COMMAND --help' lists a command's flags, and 'coppice --version' gives the version.\n"
         "Exit status: 0 done; 1 a plan failed its check, or none meets the limits; 2 bad usage or input.\n";
}

std::string command_help(const Command& command) {
  std::string usage = "Usage: coppice " + command.name;
  std::string flags;
  for (const Parameter& flag : command.flags()) {
    if (flag.is_positional) usage += " " + flag.placeholder;
    const std::string term =
        flag.is_positional ? flag.placeholder : "--" + flag.name + " " + flag.placeholder;
    flags += item("  " + std::string(trim(term)), explanation(flag));
  }
  std::string text =
      "coppice " + command.name + ": " + command.summary + "\n\n" + usage + " [FLAGS]\n\n" + flags;
  if (command.more_help) text += "\n" + command.more_help();
  text += "\nExamples\n";
  for (const std::string& example : command.examples) text += "  " + example + "\n";
  return text;
}

std::string entry_help(const std::string& name, const std::string& summary, const ParameterList& parameters,
                       std::vector<std::string>& explained) {
  std::string details;
  std::vector<std::string> as_above;
  for (const Parameter& parameter : parameters) {
    const std::string value = parameter.placeholder.empty() ? "" : "=" + parameter.placeholder;
    const std::string line = item("      " + parameter.name + value, explanation(parameter));
    if (std::ranges::count(explained, line) > 0) {
      as_above.push_back(parameter.name);
    } else {
      explained.push_back(line);
      details += line;
    }
  }
  return item("  " + name, summary + (as_above.empty() ? "" : "; takes " + listed(as_above))) + details;
}

}  // namespace coppice
