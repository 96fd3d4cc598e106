// Schemes that are written in Python. A job's threads may not run Python, so each leaves its problem at a
// desk and waits, and the thread that called the command takes it up. Nothing here touches Python.
#pragma once
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "jobs/multicast.hpp"

namespace coppice::python {

/// For each copy, its equal ways: a neighbour, or none to deliver, and the labels to push.
using Copies = std::vector<std::vector<std::pair<std::optional<std::size_t>, std::vector<Label>>>>;

/// What one scheme is to plan. Routers are positions, and any that is out of range throws.
class Question {
 public:
  Question(std::size_t asked, const MulticastProblem& problem);

  /// Those that a link which is up leads to.
  [[nodiscard]] std::vector<std::size_t> neighbours(std::size_t router) const;
  /// Empty if there is none.
  [[nodiscard]] std::vector<std::size_t> shortest_path(std::size_t from, std::size_t to) const;
  /// Without the links that are down.
  [[nodiscard]] Network network() const;
  /// Returns the sources' entries.
  LabelTable write(LabelTables& tables) const;

  std::size_t scheme;  ///< In the order in which they were added.
  std::shared_ptr<const Routes> routes;
  std::vector<Group> groups;

 private:
  friend class Desk;
  [[nodiscard]] RouterId checked(std::size_t router) const;
  void write_entry(RouterId router, const Copies& copies, LabelTable& table) const;

  bool is_answered_ = false;
  std::vector<std::vector<Copies>> entries_;
  std::vector<Copies> sent_;
};

class Desk {
 public:
  /// `row` is its place among all the schemes that are named. Add them in that order.
  void add_scheme(std::size_t row, std::string name);
  /// The request then refers to this desk.
  void add_to(MulticastRequest& request) const;

  /// Null if none comes in that time, or the desk is closed.
  std::shared_ptr<Question> next(double seconds);
  /// `entries` has each router's, in the order of their labels, and `sent` has each group's.
  void answer(Question& question, std::vector<std::vector<Copies>> entries, std::vector<Copies> sent);
  /// Whoever waits, or comes later, throws.
  void close();

 private:
  void ask(const std::shared_ptr<Question>& question);

  std::deque<std::pair<std::size_t, Scheme>> schemes_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Question>> waiting_;
  bool is_closed_ = false;
};

}  // namespace coppice::python
