#include "support/error.hpp"

#include <utility>

namespace coppice {
namespace {

std::string prefix(const Where& where) {
  if (where.file.empty()) return {};
  return where.file + (where.line == 0 ? "" : ":" + std::to_string(where.line)) + ": ";
}

}  // namespace

InputError::InputError(const std::string& problem, std::string hint)
    : std::runtime_error(problem), hint_(std::move(hint)) {}

InputError::InputError(const Where& where, const std::string& problem, std::string hint)
    : InputError(prefix(where) + problem, std::move(hint)) {}

}  // namespace coppice
