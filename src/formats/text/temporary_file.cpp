#include "formats/text/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <utility>

namespace coppice {
namespace {

TemporaryFile* newest_temporary = nullptr;
std::atomic_flag temporaries_in_use;

/// A lock that a signal handler can take too. Its holder gets no signal, and must not allocate: the thread
/// that the handler has stopped may hold the allocator's lock.
class TemporariesLock {
 public:
  TemporariesLock() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &blocked_before_);
    while (temporaries_in_use.test_and_set(std::memory_order_acquire)) {
    }
  }
  TemporariesLock(const TemporariesLock&) = delete;
  TemporariesLock& operator=(const TemporariesLock&) = delete;
  ~TemporariesLock() {
    temporaries_in_use.clear(std::memory_order_release);
    pthread_sigmask(SIG_SETMASK, &blocked_before_, nullptr);
  }

 private:
  sigset_t blocked_before_{};
};

}  // namespace

TemporaryFile::TemporaryFile(std::string path) : path_(std::move(path)) {
  const TemporariesLock lock;
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  is_there_ = descriptor_ >= 0;
  older_ = std::exchange(newest_temporary, this);
  if (older_ != nullptr) older_->newer_ = this;
}

TemporaryFile::~TemporaryFile() {
  const TemporariesLock lock;
  if (is_there_) unlink(path_.c_str());
  if (older_ != nullptr) older_->newer_ = newer_;
  (newer_ != nullptr ? newer_->older_ : newest_temporary) = older_;
}

bool TemporaryFile::rename_to(const std::string& target) {
  const TemporariesLock lock;
  is_there_ = std::rename(path_.c_str(), target.c_str()) != 0;
  return !is_there_;
}

void TemporaryFile::end_process(int signal) {
  const TemporariesLock lock;  // Held to the end, so that no other thread makes a file meanwhile.
  for (const TemporaryFile* file = newest_temporary; file != nullptr; file = file->older_) {
    if (file->is_there_) unlink(file->path_.c_str());
  }
  // A shell stops a loop only if the signal itself ended the process.
  std::signal(signal, SIG_DFL);
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, signal);
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  std::raise(signal);
  _exit(128 + signal);  // A container's first process cannot be ended so.
}

void TemporaryFile::remove_on_signals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU}) {
    struct sigaction action {};
    if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = end_process;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace coppice
