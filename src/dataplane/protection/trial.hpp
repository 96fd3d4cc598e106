// Fails some links, and forwards the flows that crossed them through the same tables again.
#pragma once
#include <map>
#include <vector>

#include "dataplane/forwarder.hpp"
#include "dataplane/protection/detours.hpp"
#include "dataplane/protection/figures.hpp"
#include "dataplane/protection/survey.hpp"

namespace coppice {

/// Reusable, by one thread.
class TrialRunner {
 public:
  TrialRunner(const Plan& plan, const Survey& survey, bool short_cuts);

  /// Fills in the trial's flows, exposure and examples.
  void run(FailureTrial& trial, Problems& failures);

  // Under the last failure.
  [[nodiscard]] const PerLink<bool>& down() const { return down_; }
  [[nodiscard]] const PerLink<double>& load() const { return load_; }

 private:
  struct Reception {
    RouterId meets = kNoRouter;  ///< None unless it is exposed.
    double share = 0;
  };

  /// False, with nothing counted, unless the flow is a plain LSP that simply arrives or is lost.
  bool take_short_cut(const PlainLsp& lsp, FailureTrial& trial);
  void forward(FailureTrial& trial, Problems& failures);
  /// Takes a flow's usual copies off the links, and notes which receivers depend on those that are down.
  void expose(const Flight& usual);
  void receive(const Flight& flight, Exposure& exposure);
  [[nodiscard]] Loss explain(const Flight& flight, RouterId meets) const;
  bool has_path(RouterId source, RouterId target);

  const Plan& plan_;
  const Topology& topology_;
  const Survey& survey_;
  bool short_cuts_;
  PerLink<bool> down_;
  PerLink<double> load_;
  FlowReader read_;
  Flow flow_;
  Forwarder intact_;
  Forwarder failed_;
  Detours usual_;
  Detours detours_;
  PerRouter<Reception> receptions_;
  std::vector<RouterId> meets_;  ///< For each copy.
  std::map<RouterId, PerRouter<bool>> reached_;
};

}  // namespace coppice
