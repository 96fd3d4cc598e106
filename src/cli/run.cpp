#include "cli/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/manual.hpp"
#include "formats/results/result_writer.hpp"
#include "formats/text/csv_writer.hpp"
#include "present/column_need.hpp"

namespace coppice {
namespace {

enum ExitStatus : std::uint8_t { kDone = 0, kCheckFailed = 1, kBadInput = 2 };

bool asks_for_help(const std::string& argument) { return argument == "--help" || argument == "-h"; }

const Command& require_command(const std::string& name) {
  return commands()[require_name(name, names_in(commands()), "command")];
}

int dispatch(std::span<const std::string> arguments, const Streams& streams, Console& console,
             const Executor& execute) {
  if (arguments.empty()) {
    streams.err(lay_out_help(program_help(), streams.err_columns));
    return kBadInput;
  }
  if (arguments.size() == 2 && arguments[0] == "help" &&
      (arguments[1] == "--man" || arguments[1] == "--bash-completion")) {
    streams.out(arguments[1] == "--man" ? man_page() : bash_completion());
    return kDone;
  }
  if (asks_for_help(arguments[0]) || arguments[0] == "help") {
    streams.out(
        lay_out_help(arguments.size() > 1 ? command_help(require_command(arguments[1])) : program_help(),
                     streams.out_columns));
    return kDone;
  }
  if (arguments[0] == "--version") {
    streams.out("coppice " COPPICE_VERSION "\n");
    return kDone;
  }
  const Command& command = require_command(arguments[0]);
  if (std::ranges::any_of(arguments, asks_for_help)) {
    streams.out(lay_out_help(command_help(command), streams.out_columns));
    return kDone;
  }

  const Settings flags = parse_arguments(command, arguments.subspan(1));
  const Context context{console.session(), execute};
  Result result;
  with_threads(flags.optional_count("threads").value_or(0), [&] { result = command.run(flags, context); });
  console.end_progress();
  if (flags.text("format") == "json") {
    write_json_result(result, streams.out);
  } else if (flags.text("format") == "csv") {
    write_csv_table(result.table.rows, streams.out);
  } else {
    write_terminal_result(result, streams.out, {streams.out_columns, column_need});
  }
  for (const std::string& failure : result.failures) console.say("failed", failure);
  return result.failures.empty() ? kDone : kCheckFailed;
}

}  // namespace

Result run_command(const Job& job, const Session& session) {
  const Command& command = require_command(job.front());
  const Settings flags = parse_arguments(command, std::span(job).subspan(1));
  if (!flags.given("threads")) return command.run(flags, {session});
  Result result;
  with_threads(flags.count("threads"), [&] { result = command.run(flags, {session}); });
  return result;
}

int run_coppice(std::span<const std::string> arguments, const Streams& streams, const Executor& execute) {
  Console console(streams);
  try {
    return dispatch(arguments, streams, console, execute);
  } catch (const InputError& error) {
    console.say("error", error.what());
    if (!error.hint().empty()) console.say("hint", error.hint());
  } catch (const std::bad_alloc&) {
    console.say("error", "this job needs more memory than there is");
    console.say("hint", "try fewer demands, a smaller network, or one scheme at a time");
  } catch (const std::exception& error) {  // Such as a thread that the system would not start.
    console.say("error", error.what());
  }
  return kBadInput;
}

}  // namespace coppice
