// The ways to groom demands into tours.
#pragma once
#include <string>
#include <vector>

#include "grooming/layout.hpp"
#include "milp/model.hpp"
#include "support/parameters.hpp"

namespace coppice {

struct GroomGoal {
  SearchOptions search{};
  milp::Observer on_model{};
  bool quick = false;  ///< For a comparison that nobody asked to wait for: a small share of the effort.
  /// The best G plan that the caller has for the same problem, if `best` or `exact` was among those tried. It
  /// spares a search for G+ from making one.
  const GroomPlan* lightpaths = nullptr;
  /// Likewise, the plan that `s2s` makes by default under the same rules.
  const GroomPlan* by_s2s = nullptr;
};

struct GroomAnswer {
  Layout layout;
  Certificate certificate{};  ///< Its bound is on the virtual hops of a plan that carries as much.
};

struct GroomMethod {
  std::string name;
  std::string summary;
  ParameterList parameters;
  GroomAnswer (*groom)(const GroomPlan&, const Settings&, const GroomGoal&);
};

const std::vector<GroomMethod>& groom_methods();

/// Fills in the tours and rides of a plan that has its network, rules and demands.
Certificate plan_grooming(GroomPlan& plan, const Chosen<GroomMethod>& method, const GroomGoal& goal);

/// What plans are ranked by: the most traffic carried, and then the fewest virtual hops.
struct GroomMerit {
  GroomMerit() = default;
  explicit GroomMerit(const GroomPlan& plan);
  explicit GroomMerit(const Layout& layout);
  [[nodiscard]] bool beats(const GroomMerit& other) const;

  double left_out =
      0;  ///< Summed by itself, so that a small demand is not lost beside the large ones carried.
  std::size_t hops = 0;
};

/// One run of the search, which the other methods may beat.
GroomAnswer search_grooming(const GroomPlan& plan, const GroomGoal& goal);
/// The search's plan, unless that of `s2s` is better or, for G+, the best for G.
GroomAnswer groom_best(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal);
GroomAnswer groom_exactly(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal);

}  // namespace coppice
