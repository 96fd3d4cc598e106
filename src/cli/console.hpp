// Standard error: notes, errors, and a progress bar that appears only on a terminal and only for slow work.
#pragma once
#include <chrono>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <thread>

#include "cli/command.hpp"
#include "cli/progress_bar.hpp"
#include "cli/run.hpp"

namespace coppice {

class Console {
 public:
  explicit Console(const Streams& streams) : streams_(streams) {}
  ~Console() { end_progress(); }

  /// Prints "kind: text", safe for a terminal, unless it has been said before.
  void say(std::string_view kind, std::string_view text);
  /// Takes the bar away for good.
  void end_progress();
  /// Valid while the console lives.
  Session session();

 private:
  using Clock = std::chrono::steady_clock;
  void clear_progress();
  [[nodiscard]] double seconds() const;
  void tick(const std::stop_token& stop);

  const Streams& streams_;
  std::recursive_mutex mutex_;
  std::set<std::string> said_;
  ProgressBar bar_;
  Clock::time_point started_;
  Deadline deadline_;
  std::jthread ticker_;
  bool bar_shown_ = false;
};

}  // namespace coppice
