// The one error that users see. Bad input throws it; a demand that does not fit is a result; a bug asserts.
#pragma once
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace coppice {

/// A place in a file. No file means the command line, and line 0 the file as a whole.
struct Where {
  std::string file{};
  std::size_t line = 0;
};

class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& problem, std::string hint = {});
  /// `what()` reads "file:line: problem".
  InputError(const Where& where, const std::string& problem, std::string hint = {});

  [[nodiscard]] const std::string& hint() const { return hint_; }

 private:
  std::string hint_;
};

/// A scheme or model would not fit in memory. A comparison that nobody asked it into goes on without it.
class TooLarge : public InputError {
 public:
  using InputError::InputError;
};

/// Takes a one-line remark on what was assumed or ignored.
using Warn = std::function<void(const std::string&)>;

}  // namespace coppice
