// --fail and --each-failure, which `multicast` and `labels` share.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "dataplane/change.hpp"

namespace coppice {

ParameterList failure_flags();

struct Repair {
  Rewrites rewrites;
  std::size_t unreachable = 0;  ///< Receivers that no path leads to any more.
  double peak_link_load = 0;
};

class Failures {
 public:
  /// Throws InputError if --fail names no link.
  Failures(const Settings& flags, const Topology& topology);

  [[nodiscard]] bool wanted() const { return !cases_.empty(); }
  /// The figures for a plan's row. `repair` may be called from several threads at once.
  [[nodiscard]] Row measure(const Plan& plan, const std::function<Repair(const PerLink<bool>&)>& repair,
                            const Progress& progress) const;

 private:
  struct Case {
    std::string name;
    std::vector<LinkId> links;
  };
  const Topology& topology_;
  bool each_;
  std::vector<Case> cases_;
};

/// Adds a terminal table of what churn and failures cost, if the rows have such figures.
void show_change_costs(Result& result, const std::string& name_key);

}  // namespace coppice
