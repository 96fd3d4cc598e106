#include "cli/process.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "cli/run.hpp"
#include "formats/text/temporary_file.hpp"

namespace coppice {

int run_process(int argc, char** argv, const Executor& execute) {
  // A file-size limit is then an error like a full disk, and nothing is left behind.
  std::signal(SIGXFSZ, SIG_IGN);
  TemporaryFile::remove_on_signals();
  const Streams streams{
      .out = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); },
      .err =
          [](std::string_view text) {
            std::fflush(stdout);  // Keeps the order where both go to one place.
            std::fwrite(text.data(), 1, text.size(), stderr);
          },
      .err_is_terminal = isatty(STDERR_FILENO) != 0};
  const int status = run_coppice(std::vector<std::string>(argv + 1, argv + argc), streams, execute);
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
  std::perror("error: cannot write the results");
  return 2;
}

}  // namespace coppice
