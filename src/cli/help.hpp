// The text of --help, made from the same descriptions that parsing uses. It is made with a line for each
// paragraph, so that a terminal and the man page can each lay it out. A term is parted from its text by a
// tab, and a line that starts with "  coppice " is a command to type.
#pragma once
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace coppice {

std::string program_help();
std::string command_help(const Command& command);
/// For a terminal of so many columns. With 0, for a pipe: it is 80 wide, and each command stays on one line.
std::string lay_out_help(std::string_view help, std::size_t columns);

/// One scheme, method or model, and those of its parameters that are not yet in `explained`.
std::string entry_help(const std::string& name, const std::string& summary, const ParameterList& parameters,
                       std::vector<std::string>& explained);

template <class Entry>
std::string registry_help(const std::string& title, const std::vector<Entry>& registry) {
  std::string text = title + ", written NAME or NAME:key=value,key=value\n";
  std::vector<std::string> explained;
  for (const Entry& entry : registry)
    text += entry_help(entry.name, entry.summary, entry.parameters, explained);
  return text;
}

}  // namespace coppice
