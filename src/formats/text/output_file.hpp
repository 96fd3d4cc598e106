// A file that is written whole or not at all: the text goes to a temporary file beside it, which `commit`
// renames.
#pragma once
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text/temporary_file.hpp"

namespace coppice {

class OutputFile {
 public:
  /// Throws InputError at once if the file cannot be made, before any long work is spent on its content.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  /// Ends the writing, so that `commit` has only the renaming left.
  void close();
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;                      ///< `path_` with symbolic links followed.
  std::optional<TemporaryFile> temporary_;  ///< None for a device or a pipe, which is written directly.
  std::FILE* file_ = nullptr;
};

}  // namespace coppice
