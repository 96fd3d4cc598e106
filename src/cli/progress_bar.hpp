// The line that shows how far a job is. It never goes back, and gives an estimate only while that is
// credible.
#pragma once
#include <cstddef>
#include <optional>
#include <string>

namespace coppice {

/// Times are seconds since the job's first stage began.
class ProgressBar {
 public:
  void begin_stage(std::string name) { stage_ = std::move(name); }
  /// `done` is a share of the whole job.
  void advance(double done, double now);
  /// At most `columns` wide. `limit_left` is the time that the stage's search is still allowed.
  [[nodiscard]] std::string line(double now, std::size_t columns,
                                 std::optional<double> limit_left = {}) const;

 private:
  std::string stage_;
  double done_ = 0;
  double advanced_at_ = 0;
};

}  // namespace coppice
