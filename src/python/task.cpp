#include "python/task.hpp"

#include <unistd.h>

#include <algorithm>
#include <map>
#include <thread>

namespace coppice::python {
namespace {

struct Running {
  std::mutex mutex;
  std::condition_variable changed;
  std::map<pid_t, std::size_t> tasks;  ///< By process, as a forked one has none of its parent's threads.
};

/// Never destroyed, so that a thread that ends late still finds it.
Running& running() {
  static Running& all = *new Running;
  return all;
}

void count_task(bool starts) {
  const std::scoped_lock lock(running().mutex);
  std::size_t& count = running().tasks[getpid()];
  starts ? ++count : --count;
  running().changed.notify_all();
}

}  // namespace

std::shared_ptr<Task> Task::start(std::function<void(const Session&)> work) {
  const auto task = std::make_shared<Task>();
  auto run = [task, work = std::move(work)]() mutable {
    std::exception_ptr error;
    try {
      work(task->session());
    } catch (...) {
      error = std::current_exception();
    }
    work = nullptr;
    {
      const std::scoped_lock lock(task->mutex_);
      task->error_ = error;
      task->is_over_ = true;
    }
    task->ended_.notify_all();
    count_task(false);
  };
  count_task(true);
  try {
    std::thread(std::move(run)).detach();
  } catch (...) {
    count_task(false);
    throw;
  }
  return task;
}

void Task::wait_for_all() {
  std::unique_lock lock(running().mutex);
  running().changed.wait(lock, [] { return running().tasks[getpid()] == 0; });
}

bool Task::wait(double seconds) {
  std::unique_lock lock(mutex_);
  if (!ended_.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return is_over_; })) return false;
  if (error_ && !is_cancelled_) std::rethrow_exception(error_);
  return true;
}

void Task::cancel() {
  constexpr double kLongAgo = -1e9;
  const std::scoped_lock lock(mutex_);
  if (is_over_) return;
  is_cancelled_ = true;
  deadline_.postpone(kLongAgo);
}

std::pair<std::string, double> Task::progress() {
  const std::scoped_lock lock(mutex_);
  return progress_;
}

std::vector<std::string> Task::take_warnings() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(warnings_, {});
}

std::unique_lock<std::mutex> Task::lock_or_cancel() {
  std::unique_lock lock(mutex_);
  if (is_cancelled_) throw Cancelled();
  return lock;
}

Session Task::session() {
  const auto self = shared_from_this();
  Session session;
  session.warn = [self](const std::string& text) {
    const auto lock = self->lock_or_cancel();
    if (self->said_.insert(text).second) self->warnings_.push_back(text);
  };
  session.progress = [self](const std::string& stage) {
    Progress report = [self, stage](double done) {
      const auto lock = self->lock_or_cancel();
      self->progress_ = {stage, std::max(done, self->progress_.second)};
    };
    report(0);
    return report;
  };
  session.inputs_ready = [self] { self->lock_or_cancel(); };
  session.watch = [self](const Deadline& deadline) {
    const auto lock = self->lock_or_cancel();
    self->deadline_ = deadline;
  };
  return session;
}

}  // namespace coppice::python
