// Work on a thread of its own, so that the thread that asked for it can watch it, answer it and give it up.
// Nothing here touches Python.
#pragma once
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "jobs/session.hpp"

namespace coppice::python {

class Task : public std::enable_shared_from_this<Task> {
 public:
  /// `work` must hold no Python object, as it may outlive the call that started it.
  static std::shared_ptr<Task> start(std::function<void(const Session&)> work);
  /// Returns once every task has ended, as they must before the process does.
  static void wait_for_all();

  /// Whether it has ended. Throws what the work threw, unless it was cancelled.
  bool wait(double seconds);
  /// It ends when it next reports.
  void cancel();

  /// The stage, and the share of the whole job that is done.
  std::pair<std::string, double> progress();
  /// Those since the last call. Each is given once.
  std::vector<std::string> take_warnings();

 private:
  /// No std::exception, which a study would take for the failure of one point.
  struct Cancelled {};

  /// It stays safe to call after the end, since a plan may keep part of it.
  Session session();
  std::unique_lock<std::mutex> lock_or_cancel();

  std::mutex mutex_;
  std::condition_variable ended_;
  bool is_over_ = false;
  bool is_cancelled_ = false;
  std::exception_ptr error_;
  std::pair<std::string, double> progress_;
  std::set<std::string> said_;
  std::vector<std::string> warnings_;
  Deadline deadline_;
};

}  // namespace coppice::python
