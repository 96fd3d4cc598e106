#include "cli/console.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

}  // namespace

void Console::say(std::string_view kind, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  const std::string line = fmt::format("{}: {}\n", kind, printable(text));
  if (!said_.insert(line).second) return;
  clear_progress();
  streams_.err(line);
}

void Console::clear_progress() {
  const std::scoped_lock lock(mutex_);
  if (bar_shown_) streams_.err(kClearLine);
  bar_shown_ = false;
}

void Console::draw(const std::string& name, double done, Clock::time_point started) {
  constexpr std::size_t kBarWidth = 30;
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds(100);
  done = std::clamp(done, 0.0, 1.0);
  const double spent = std::chrono::duration<double>(now - started).count();
  const std::string left =
      spent > 2 && done > 0.02 ? fmt::format(", about {:.0f} s left", spent * (1 - done) / done) : "";
  streams_.err(fmt::format("{}{:.24} [{:<{}}] {:.0f}%{}", kClearLine, printable(name),
                           std::string(static_cast<std::size_t>(done * kBarWidth), '#'), kBarWidth,
                           100 * done, left));
  bar_shown_ = true;
}

Session Console::session() {
  Session session;
  session.warn = [this](const std::string& text) { say("warning", text); };
  if (streams_.err_is_terminal) {
    session.progress = [this](const std::string& name) -> Progress {
      const Clock::time_point started = Clock::now();
      draw(name, 0, started);
      return [this, name, started](double done) { draw(name, done, started); };
    };
  }
  return session;
}

}  // namespace coppice
