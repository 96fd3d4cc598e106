// The mean of independent samples, with its 95% confidence interval.
#pragma once
#include <cstddef>
#include <optional>

namespace coppice {

class Samples {
 public:
  void add(double sample);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::optional<double> mean() const {
    return count_ > 0 ? std::optional(mean_) : std::nullopt;
  }
  /// Half the interval's width, by Student's t. It takes two samples.
  [[nodiscard]] std::optional<double> margin() const;

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;  ///< About the mean, kept by Welford's method.
};

}  // namespace coppice
