#include "formats/text/output_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "support/error.hpp"

namespace coppice {

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat status {};
  const bool exists = stat(path_.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    file_ = std::fopen(path_.c_str(), "wb");
  } else if (!exists || access(path_.c_str(), W_OK) == 0) {
    static std::atomic<unsigned> serial;
    if (std::array<char, PATH_MAX> real{}; realpath(path_.c_str(), real.data()) != nullptr)
      target_ = real.data();
    temporary_.emplace(
        fmt::format("{}.coppice-{}-{}.tmp", target_.substr(0, target_.rfind('/') + 1), getpid(), serial++));
    if (temporary_->descriptor() >= 0) file_ = fdopen(temporary_->descriptor(), "wb");
    if (file_ != nullptr && exists) fchmod(fileno(file_), status.st_mode & 0777);
  }
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
}

void OutputFile::fail() const {
  throw InputError(Where{path_}, "cannot write it: " + std::generic_category().message(errno));
}

void OutputFile::write(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void OutputFile::close() {
  if (file_ == nullptr) return;
  if (std::fflush(file_) != 0 || (temporary_ && fsync(fileno(file_)) != 0)) fail();
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
}

void OutputFile::commit() {
  close();
  if (temporary_ && !temporary_->rename_to(target_)) fail();
  temporary_.reset();
}

}  // namespace coppice
