#include "support/statistics.hpp"

#include <array>
#include <cmath>

namespace coppice {
namespace {

/// The 97.5% point. Beyond the table, the expansion (Abramowitz and Stegun, 26.7.5) is good to three places.
double student_t(std::size_t freedom) {
  constexpr std::array kFew{12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060};
  if (freedom <= kFew.size()) return kFew[freedom - 1];
  const auto n = static_cast<double>(freedom);
  return 1.959964 + (2.372272 + (2.822499 + 2.555850 / n) / n) / n;
}

}  // namespace

void Samples::add(double sample) {
  const double before = sample - mean_;
  mean_ += before / static_cast<double>(++count_);
  squares_ += before * (sample - mean_);
}

std::optional<double> Samples::margin() const {
  if (count_ < 2) return std::nullopt;
  const auto n = static_cast<double>(count_);
  return student_t(count_ - 1) * std::sqrt(squares_ / (n - 1) / n);
}

}  // namespace coppice
