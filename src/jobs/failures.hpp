// What link failures cost a multicast or a label plan.
#pragma once
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dataplane/capacity/utilisation.hpp"
#include "dataplane/change.hpp"
#include "jobs/options.hpp"

namespace coppice {

struct FailureRequest {
  std::vector<std::string> ends{};  ///< Two routers for each link. All fail at once.
  bool each = false;
};
void add_fields(FieldTable& table, FailureRequest& failures);
/// All links between each two of these routers. Throws InputError if two have none.
FailureCase named_failure(const std::vector<std::string>& ends, const Topology& topology);

/// What the repaired plan does.
struct Repair {
  Rewrites rewrites{};
  std::size_t unreachable = 0;  ///< Receivers that no path leads to any more.
  PerLink<double> link_load{};
  std::optional<std::size_t> cut_off{};  ///< Before the repair, if it is already known.
};

struct FailureCost {
  std::string name{};
  std::string ends{};       ///< The same, but without telling parallel links apart.
  std::size_t cut_off = 0;  ///< Receivers, until the repair.
  Rewrites rewrites{};
  std::size_t unreachable = 0;
  double peak_link_load = 0;
  /// By utilisation; or where no link has a capacity, by load. None if all are idle.
  LinkId fullest = kNoLink;
  std::optional<double> max_utilisation{};
  std::size_t overloaded_links = 0;
  std::optional<std::size_t>
      background_cut_off{};  ///< Demands that lose their last path, if there is a background.
};

/// A link after the failure that loads it most.
struct LinkAfter {
  double load = 0;
  double background = 0;
  std::size_t failure = 0;  ///< Its position in `cases`.

  [[nodiscard]] double total() const { return load + background; }
};

struct FailureCosts {
  bool each = false;
  std::vector<FailureCost> cases{};  ///< None unless asked for.
  PerLink<LinkAfter> links{};        ///< Likewise.
  bool several_at_once = false;
};

class Failures {
 public:
  /// Throws InputError if the request names no link.
  Failures(const FailureRequest& request, const Wanted& wanted, const Topology& topology);

  [[nodiscard]] bool wanted() const { return !cases_.empty(); }
  [[nodiscard]] std::size_t count() const { return cases_.size(); }
  /// `repair` may be called from several threads at once.
  [[nodiscard]] FailureCosts measure(const Plan& plan,
                                     const std::function<Repair(const PerLink<bool>&)>& repair,
                                     const Progress& progress) const;

 private:
  struct Case {
    std::string name;
    std::string ends;
    std::vector<LinkId> links;
  };
  bool each_;
  bool several_at_once_;
  std::vector<Case> cases_;
};

}  // namespace coppice
