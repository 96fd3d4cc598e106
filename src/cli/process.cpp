#include "cli/process.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "cli/run.hpp"
#include "formats/text/temporary_file.hpp"
#include "support/buffer.hpp"

namespace coppice {
namespace {

std::size_t terminal_columns(int descriptor) {
  constexpr std::size_t kUsual = 80;
  constexpr std::size_t kFewest = 20;
  if (isatty(descriptor) == 0) return 0;
  winsize size{};
  const bool is_known = ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return is_known ? std::max<std::size_t>(size.ws_col, kFewest) : kUsual;
}

}  // namespace

int run_process(int argc, char** argv, const Executor& execute) {
  // A file-size limit is then an error like a full disk, and nothing is left behind.
  std::signal(SIGXFSZ, SIG_IGN);
  TemporaryFile::remove_on_signals();
  keep_freed_memory();
  const Streams streams{
      .out = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); },
      .err =
          [](std::string_view text) {
            std::fflush(stdout);  // Keeps the order where both go to one place.
            std::fwrite(text.data(), 1, text.size(), stderr);
          },

      .out_columns = terminal_columns(STDOUT_FILENO),
      .err_columns = terminal_columns(STDERR_FILENO)};
  const int status = run_coppice(std::vector<std::string>(argv + 1, argv + argc), streams, execute);
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
  std::perror("error: cannot write the results");
  return 2;
}

}  // namespace coppice
