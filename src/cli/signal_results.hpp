// Presenting a signalling run: its figures, each router's tables, and the timeline.
#pragma once
#include <string>
#include <vector>

#include "signalling/simulation.hpp"
#include "support/result.hpp"

namespace coppice {

class SignalResults {
 public:
  /// Keeps up to `log_lines` lines of each timeline.
  SignalResults(const Topology& topology, std::string by, bool show_log, std::size_t log_lines);

  /// For the next run. Valid while this lives.
  signalling::Watchers watchers();
  /// Of the run that has not yet been added.
  [[nodiscard]] std::span<const Row> log() const { return log_; }
  void add(const signalling::Protocol& protocol, const signalling::Measurements& measured, bool sessions);
  Result finish(const std::string& workload) &&;

 private:
  [[nodiscard]] Value name(RouterId router) const;
  [[nodiscard]] Value lib_rows(const std::vector<signalling::LibRow>& lib) const;
  [[nodiscard]] Table detail_table(const signalling::Measurements& measured);

  const Topology& topology_;
  std::string by_;
  bool show_log_;
  std::size_t log_lines_;
  std::size_t lines_left_out_ = 0;
  std::vector<Row> log_;
  std::vector<Row> members_;
  Result result_;
  Table detail_;
};

}  // namespace coppice
