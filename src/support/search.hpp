// How long a search goes on. Its work is set by the effort, so results repeat; a time limit only cuts it
// short.
#pragma once
#include <chrono>
#include <cstdint>
#include <optional>

#include "support/parallel.hpp"
#include "support/value.hpp"

namespace coppice {

class Deadline {
 public:
  /// No limit unless given.
  explicit Deadline(std::optional<double> seconds = std::nullopt) : seconds_(seconds) {}

  [[nodiscard]] std::optional<double> seconds_left() const {
    if (!seconds_) return std::nullopt;
    return *seconds_ - std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] bool passed() const { return seconds_left().value_or(1) <= 0; }

 private:
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct SearchOptions {
  double effort = 1;
  std::uint64_t seed = 1;
  Deadline deadline{};
  Progress progress{};

  void report(double done) const {
    if (progress) progress(done);
  }
};

/// What a search knows about its own result.
struct Certificate {
  std::optional<double> bound{};  ///< No plan does better.
  bool stopped_early = false;

  /// `bound`, `optimal` and `stopped_early`, given the figure that the plan was measured to have.
  [[nodiscard]] Row figures(double measured) const {
    return Row::record({{"bound", bound},
                        {"optimal", bound ? Value(measured <= *bound + 1e-9 + 1e-12 * measured) : Value()},
                        {"stopped_early", stopped_early}});
  }
};

}  // namespace coppice
