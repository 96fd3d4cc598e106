#include "cli/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kBarWidth = 20;
constexpr std::size_t kLeastColumnsForBar = 60;
/// Before this, the first stages would decide the estimate.
constexpr double kSecondsBeforeEstimate = 2;
constexpr double kDoneBeforeEstimate = 0.02;

std::string rounded_time(double seconds) {
  if (seconds < 99) return fmt::format("{:.0f} s", std::max(1.0, seconds));
  return seconds < 99 * 60 ? fmt::format("{:.0f} min", seconds / 60)
                           : fmt::format("{:.0f} h", seconds / 3600);
}

}  // namespace

void ProgressBar::advance(double done, double now) {
  if (!(done > done_)) return;
  done_ = std::min(done, 1.0);
  advanced_at_ = now;
}

std::string ProgressBar::line(double now, std::size_t columns, std::optional<double> limit_left) const {
  const double stalled = now - advanced_at_;
  const double left = done_ > 0 ? now * (1 - done_) / done_ : 0;
  // A step that reports nothing, such as the solver, leaves no ground for an estimate.
  const bool moves = stalled < std::clamp(left, 1.0, std::max(kSecondsBeforeEstimate, now / 4));
  std::string time = rounded_time(now) + " so far";
  if (moves && now > kSecondsBeforeEstimate && done_ > kDoneBeforeEstimate) {
    time = "about " + rounded_time(left) + " left";
  } else if (!moves && limit_left > 0) {
    time += ", limit in " + rounded_time(*limit_left);
  }
  const std::string marks(static_cast<std::size_t>(done_ * kBarWidth), '#');
  std::string text = fmt::format(
      "{}{:2.0f}%, {}", columns >= kLeastColumnsForBar ? fmt::format("[{:<{}}] ", marks, kBarWidth) : "",
      std::min(std::floor(100 * done_), 99.0), time);
  constexpr std::string_view kGap = ": ";
  if (text.size() + kGap.size() >= columns) return text.substr(0, columns);
  std::string name = printable(stage_);
  while (display_width(name) > columns - text.size() - kGap.size()) {
    while ((static_cast<unsigned char>(name.back()) & 0xc0) == 0x80) name.pop_back();
    name.pop_back();
  }
  return text.append(kGap).append(name);
}

}  // namespace coppice
