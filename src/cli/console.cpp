#include "cli/console.hpp"

#include <fmt/core.h>

#include <condition_variable>

#include "formats/results/wrapping.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";
constexpr std::chrono::milliseconds kQuietTime{500};
constexpr std::chrono::milliseconds kTick{100};

}  // namespace

void Console::say(std::string_view kind, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  const std::string line = fmt::format("{}: {}", kind, printable(text));
  if (!said_.insert(line).second) return;
  clear_progress();
  streams_.err(streams_.err_columns > 0 ? wrap(line, streams_.err_columns, 2) : line + '\n');
}

void Console::clear_progress() {
  const std::scoped_lock lock(mutex_);
  if (bar_shown_) streams_.err(kClearLine);
  bar_shown_ = false;
}

void Console::end_progress() {
  if (ticker_.joinable()) {
    ticker_.request_stop();
    ticker_.join();
  }
  clear_progress();
}

double Console::seconds() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }

// A thread of its own draws the bar, so that it stays alive through steps that report nothing.
void Console::tick(const std::stop_token& stop) {
  std::condition_variable_any never;
  std::unique_lock lock(mutex_);
  std::string shown;
  for (auto pause = kQuietTime; !never.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); });
       pause = kTick) {
    std::string line = bar_.line(seconds(), streams_.err_columns - 1, deadline_.seconds_left());
    if (bar_shown_ && line == shown) continue;
    streams_.err(std::string(kClearLine) + line);
    shown = std::move(line);
    bar_shown_ = true;
  }
}

Session Console::session() {
  Session session;
  session.warn = [this](const std::string& text) { say("warning", text); };
  if (streams_.err_columns == 0) return session;
  session.progress = [this](const std::string& name) -> Progress {
    const std::scoped_lock lock(mutex_);
    bar_.begin_stage(name);
    deadline_ = Deadline();
    if (!ticker_.joinable()) {
      started_ = Clock::now();
      ticker_ = std::jthread([this](const std::stop_token& stop) { tick(stop); });
    }
    return [this](double done) {
      const std::scoped_lock held(mutex_);
      bar_.advance(done, seconds());
    };
  };
  session.watch = [this](const Deadline& deadline) {
    const std::scoped_lock lock(mutex_);
    deadline_ = deadline;
  };
  return session;
}

}  // namespace coppice
