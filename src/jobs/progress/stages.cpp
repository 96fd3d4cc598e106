#include "jobs/progress/stages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace coppice {
namespace {

/// A job may end this share of its limit late, or a second if that is more.
constexpr double kLateShareOfLimit = 0.25;
constexpr std::size_t kMostStagesNamed = 4;

}  // namespace

std::pair<double, double> Stages::take(double weight) {
  const double from = std::min(used_ / total_, 1.0);
  used_ += weight;
  return {from, std::min(used_ / total_, 1.0)};
}

Progress Stages::next(std::string name, double weight) {
  const auto [from, to] = take(weight);
  Progress part = part_of(session_.progress(name), from, to);
  started_.emplace_back(std::move(name), Clock::now());
  if (part) part(0);
  return part;
}

Session Stages::inner(double weight) {
  Session session = session_;
  session.inputs_ready = [] {};
  session.progress = [whole = session_.progress, span = take(weight)](const std::string& name) {
    return part_of(whole(name), span.first, span.second);
  };
  return session;
}

void Stages::explain_overrun(std::optional<double> time_limit) const {
  if (!time_limit || started_.empty()) return;
  const Clock::time_point now = Clock::now();
  const auto seconds = [](Clock::duration span) { return std::chrono::duration<double>(span).count(); };
  const double all = seconds(now - started_.front().second);
  if (all <= *time_limit + std::max(1.0, kLateShareOfLimit * *time_limit)) return;
  std::vector<std::pair<double, std::string>> stages;
  for (std::size_t i = 0; i < started_.size(); ++i) {
    const Clock::time_point end = i + 1 < started_.size() ? started_[i + 1].second : now;
    stages.emplace_back(seconds(end - started_[i].second), started_[i].first);
  }
  std::ranges::sort(stages, std::greater<>());
  std::vector<std::string> longest;
  for (const auto& [took, name] : stages) {
    if (longest.empty() || (longest.size() < kMostStagesNamed && took > all / 20))
      longest.push_back(fmt::format("{} {:.1f} s", name, took));
  }
  session_.warn(
      fmt::format("this took {:.1f} s, with {}: --time-limit holds each search by itself, and cannot cut "
                  "routing, a search's first plan, a method that does not search, or the checks",
                  all, listed(longest)));
}

}  // namespace coppice
