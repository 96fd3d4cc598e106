// A file that must not outlive the work on it, even if a signal ends the process.
#pragma once
#include <string>

namespace coppice {

class TemporaryFile {
 public:
  /// Makes a new file. If that fails, `descriptor` is -1 and errno says why.
  explicit TemporaryFile(std::string path);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  /// Removes it, unless it was renamed.
  ~TemporaryFile();

  /// Open for writing. The caller closes it.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// False, with errno set, if it fails.
  bool rename_to(const std::string& target);

  /// From now on, a signal that ends the process removes every such file first. A signal that is ignored or
  /// handled already is left so. For programs: a library must leave signals to its host.
  static void remove_on_signals();

 private:
  static void end_process(int signal);

  std::string path_;
  int descriptor_ = -1;
  bool is_there_ = false;
  TemporaryFile* older_ = nullptr;  ///< In the list of all.
  TemporaryFile* newer_ = nullptr;
};

}  // namespace coppice
