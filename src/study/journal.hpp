// A study's finished work, a line of JSON for each run, so that the same command can resume. A line is only
// ever added, and one that was cut short is dropped.
#pragma once
#include <chrono>
#include <map>
#include <string>

#include "support/error.hpp"
#include "support/value.hpp"

namespace coppice {

/// A point, and one of its repetitions.
using StudyTask = std::pair<std::size_t, std::size_t>;

class Journal {
 public:
  /// Throws InputError if the file holds another study's work, or another run is using it.
  Journal(std::string path, const std::string& fingerprint, const Warn& warn);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// The rows of each run that earlier calls finished. They are handed over once.
  std::map<StudyTask, Value> take_earlier() { return std::move(earlier_); }
  void add(StudyTask task, const Value& rows);

 private:
  void open(const std::string& fingerprint, const Warn& warn);
  void append(const Value& record);

  std::string path_;
  int file_ = -1;
  std::map<StudyTask, Value> earlier_;
  std::chrono::steady_clock::time_point next_sync_;
};

}  // namespace coppice
