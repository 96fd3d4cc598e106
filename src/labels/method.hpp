// A method spells LSPs with labels, and so decides how many entries routers need. Only `ldp` changes routes.
#pragma once
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "labels/spelling.hpp"
#include "milp/model.hpp"
#include "plan/plan.hpp"
#include "support/parameters.hpp"
#include "support/search.hpp"

namespace coppice {

struct LabelGoal {
  LabelRules rules{};
  std::size_t max_depth = 2;
  bool busiest_router = false;  ///< Minimise the entries there, rather than in all.
  bool thesis_count = false;    ///< Each distinct route has bottom labels of its own.
  std::optional<std::size_t> wavelengths{};
  SearchOptions search{};
  milp::Observer on_model{};
};

struct LabelAnswer {
  Spelling spelling;
  Certificate certificate{};
};

/// Adds the branch by which an LSP leaves its ingress.
using Ingress = std::function<void(std::size_t lsp, Branches&)>;

struct LabelMethod {
  enum class Kind : std::uint8_t {
    kUnmerged,  ///< Even identical LSPs have labels of their own.
    kFlat,      ///< A stack of one.
    kTunnels,   ///< A stack of two.
    kSearch,    ///< Any depth, up to the goal's.
    kStripping,
    kShortestPaths,  ///< Node SIDs alone, so routes are not kept.
    kSegments,       ///< SIDs of all kinds, up to the goal's depth.
    kSegmentLists,   ///< The same, but the lists were chosen in place of routes.
  };
  std::string name;
  std::string summary;
  ParameterList parameters;
  Kind kind;
  std::function<LabelAnswer(const Words&, const LabelGoal&, const Settings&)> spell;
  bool compared = true;
  bool uses_solver = false;
  bool follows_objective = false;  ///< Its bound is on the busiest router if the goal is.
  /// In place of `spell`, where routers hold SIDs whatever the LSPs.
  std::function<Ingress(const std::shared_ptr<const Routes>&, const std::shared_ptr<const Lsps>&,
                        const LabelGoal&, LabelTables&)>
      install{};
  /// A short cut, tried before `spell`, that adds the very same entries, and one to `ingress` for each LSP.
  /// False, with nothing added, if it does not suit the LSPs.
  std::function<bool(const Topology&, const Lsps&, const LabelRules&, LabelTables&, LabelTable& ingress)>
      write{};
};

const std::vector<LabelMethod>& label_methods();

struct LabelPlan {
  Plan plan;
  Certificate certificate;
};

LabelPlan plan_labels(const std::shared_ptr<const Routes>& routes, const std::shared_ptr<const Lsps>& lsps,
                      const LabelGoal& goal, const Chosen<LabelMethod>& method);

}  // namespace coppice
