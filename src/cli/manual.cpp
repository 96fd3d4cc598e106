#include "cli/manual.hpp"

#include <fmt/core.h>

#include "cli/help.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// What roff leaves of 80 columns, and a little less.
constexpr std::size_t kManColumns = 70;

/// One line of text. Where it is `filled`, a list of choices may break after each.
std::string roff_line(std::string_view line, bool filled = true) {
  std::string text = "\\&";
  while (!line.empty()) {
    const char32_t code = take_character(line);
    if (code == '-' || code == '\\' || code == '\'') {
      text += code == '-' ? "\\-" : code == '\\' ? "\\e" : "\\(aq";
    } else {
      text += code < 0x80 ? std::string(1, static_cast<char>(code))
                          : fmt::format("\\[u{:04X}]", static_cast<unsigned>(code));
    }
    if (code == '|' && filled) text += "\\:";
  }
  return text + '\n';
}

std::string roff(std::string_view help) {
  std::string text;
  for (const std::string_view line : split(help, '\n')) {
    if (const std::size_t tab = line.find('\t'); tab != std::string_view::npos) {
      const std::string item =
          ".TP\n.B\n" + roff_line(trim(line.substr(0, tab))) + roff_line(line.substr(tab + 1));
      text += line.starts_with("    ") ? ".RS\n" + item + ".RE\n" : item;
    } else if (line.starts_with("  ")) {
      text += ".nf\n";
      const std::string block = lay_out_help(line, kManColumns);
      for (const std::string_view part : split(block, '\n'))
        text += part.empty() ? "" : roff_line(part, false);
      text += ".fi\n";
    } else if (!line.empty()) {
      text += ".PP\n" + roff_line(line);
    }
  }
  return text;
}

}  // namespace

std::string man_page() {
  std::string page =
      ".TH COPPICE 1 \"\" \"coppice " COPPICE_VERSION
      "\" \"User Commands\"\n"
      ".ad l\n.nh\n.SH NAME\ncoppice \\- plan and prove schemes that save forwarding state in routers\n"
      ".SH DESCRIPTION\n" +
      roff(program_help()) + ".SH COMMANDS\n";
  for (const Command& command : commands())
    page += ".SS " + command.name + "\n" + roff(command_help(command));
  return page +
         ".SH SEE ALSO\nThe manual is in share/doc/coppice, and the bundled studies are in "
         "share/coppice/studies.\n";
}

std::string bash_completion() {
  std::string after_flag;
  std::string otherwise;
  for (const Command& command : commands()) {
    std::vector<std::string> words{"--help"};
    for (const Parameter& flag : command.flags()) {
      const std::string values = join(flag.choices, " ");
      words.push_back(flag.is_positional ? values : "--" + flag.name);
      if (!flag.is_positional && flag.type != Parameter::Type::kFlag)
        after_flag += fmt::format("    '{} --{}') words='{}' ;;\n", command.name, flag.name, values);
    }
    otherwise += fmt::format("    '{} '*) words='{}' files=yes ;;\n", command.name, join(words, " "));
  }
  return fmt::format(
      R"(# Completion for coppice, in bash. In zsh, run `autoload bashcompinit && bashcompinit` first.
_coppice() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words files=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}{}  esac
  ((COMP_CWORD > 1)) || words='{} --help --version' files=
  local IFS=$' \n'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  IFS=$'\n'
  [[ -z $files ]] || COMPREPLY+=($(compgen -f -- "$word"))
}}
complete -o default -o filenames -F _coppice coppice coppice-mpi
)",
      after_flag, otherwise, join(names_in(commands()), " "));
}

}  // namespace coppice
