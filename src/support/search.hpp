// How long a search goes on. Its work is set by the effort, so results repeat; a time limit only cuts it
// short.
#pragma once
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>

#include "support/parallel.hpp"
#include "support/value.hpp"

namespace coppice {

class Deadline {
 public:
  /// No limit unless given.
  explicit Deadline(std::optional<double> seconds = std::nullopt)
      : seconds_(seconds ? std::make_shared<std::atomic<double>>(*seconds) : nullptr) {}

  [[nodiscard]] std::optional<double> seconds_left() const {
    if (!seconds_) return std::nullopt;
    return seconds_->load() -
           std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] bool passed() const { return seconds_left().value_or(1) <= 0; }
  /// Gives back time that was spent waiting for other work, to this and to every copy of it.
  void postpone(double seconds) const {
    if (seconds_) seconds_->fetch_add(seconds);
  }

 private:
  std::shared_ptr<std::atomic<double>> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Of integer models.
enum class Solver : std::uint8_t { kCbc, kHighs };

struct SearchOptions {
  double effort = 1;
  std::uint64_t seed = 1;
  Deadline deadline{};
  Progress progress{};
  Solver solver = Solver::kCbc;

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
    // The first term covers a bound that is itself a rounded sum, and shrinks with a figure in a small unit.
    const double rounding = 1e-9 * std::min(measured, 1.0) + 1e-12 * measured;
    return Row::record({{"bound", bound},
                        {"optimal", bound ? Value(measured <= *bound + rounding) : Value()},
                        {"stopped_early", stopped_early}});
  }
};

}  // namespace coppice
