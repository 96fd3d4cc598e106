// Standard error: notes, errors, and a progress bar that appears only on a terminal and only for slow work.
#pragma once
#include <chrono>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "cli/run.hpp"

namespace coppice {

class Console {
 public:
  explicit Console(const Streams& streams) : streams_(streams) {}

  /// Prints "kind: text", safe for a terminal, unless it has been said before.
  void say(std::string_view kind, std::string_view text);
  void clear_progress();
  /// Valid while the console lives.
  Session session();

 private:
  using Clock = std::chrono::steady_clock;
  void draw(const std::string& name, double done, Clock::time_point started);

  const Streams& streams_;
  std::recursive_mutex mutex_;
  std::set<std::string> said_;
  Clock::time_point next_draw_ = Clock::now() + std::chrono::milliseconds(500);
  bool bar_shown_ = false;
};

}  // namespace coppice
