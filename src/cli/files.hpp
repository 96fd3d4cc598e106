// The files that flags name.
#pragma once
#include <optional>

#include "cli/command.hpp"
#include "formats/text/json_writer.hpp"
#include "formats/text/output_file.hpp"
#include "jobs/fields.hpp"

namespace coppice {

/// Opens paths, and what the host holds. Throws InputError if two inputs are both standard input.
Opener file_opener(const Settings& flags, const Context& context);

template <class Request>
Request read_request(const Settings& flags, const Context& context) {
  return request_from<Request>(flags, file_opener(flags, context));
}

/// Throws InputError if `path`, which `flag` writes, is also an input or another flag's output.
void refuse_overwriting(const Settings& flags, std::string_view flag, const std::string& path);

/// The file that a flag names, if it was given. It is opened before the work and appears whole after it.
class OptionalOutput {
 public:
  OptionalOutput(const Settings& flags, std::string_view flag);
  [[nodiscard]] bool wanted() const { return file_.has_value(); }
  /// Does nothing if the flag was not given.
  void write(const std::function<void(const Sink&)>& content);
  /// For content that comes during the work. `write` then finishes the file.
  Sink sink();

 private:
  std::optional<OutputFile> file_;
};

}  // namespace coppice
