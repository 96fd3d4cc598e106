// A job's stages as shares of one whole, so that it has one bar and one estimate. Each stage has a weight: a
// guess at its time, in any one unit. The guesses are rough, and decide nothing but the bar.
#pragma once
#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "jobs/session.hpp"

namespace coppice {

class Stages {
 public:
  /// `total` is the sum of the weights to come. The session must outlive this.
  Stages(const Session& session, double total) : session_(session), total_(total) {}

  /// Starts a stage, and so ends the one before. What it returns takes the share of this stage that is done.
  Progress next(std::string name, double weight);
  /// The same, for a stage that is a job of its own.
  Session inner(double weight);

  /// If the job took much longer than its time limit, says where the time went.
  void explain_overrun(std::optional<double> time_limit) const;

 private:
  using Clock = std::chrono::steady_clock;
  std::pair<double, double> take(double weight);

  const Session& session_;
  double total_;
  double used_ = 0;
  std::vector<std::pair<std::string, Clock::time_point>> started_;
};

}  // namespace coppice
