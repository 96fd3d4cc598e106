#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <string>
#include <vector>

#include "cli/run.hpp"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ,
              SIG_IGN);  // A file-size limit is then an error like a full disk, and nothing is left behind.
  const coppice::Streams streams{
      .out = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); },
      .err =
          [](std::string_view text) {
            std::fflush(stdout);  // Keeps the order where both go to one place.
            std::fwrite(text.data(), 1, text.size(), stderr);
          },
      .err_is_terminal = isatty(STDERR_FILENO) != 0};
  const int status = coppice::run_coppice(std::vector<std::string>(argv + 1, argv + argc), streams);
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
  std::perror("error: cannot write the results");
  return 2;
}
