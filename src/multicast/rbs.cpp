// rbs: the exact tree in the header, so there is no stray copy, and routers hold only their list of ports.
#include "multicast/rbs_encoder.hpp"
#include "multicast/registry.hpp"

namespace coppice {
namespace {

Encoder install(const MulticastProblem& problem, const Settings& /*settings*/, Tables& tables) {
  return [&problem, codes = RbsEncoder(problem, tables.rbs.emplace(rbs_tables(problem)))](
             std::size_t, Flow& flow) mutable {
    codes.encode(*problem.routes->from(flow.group.source), flow.group.receivers, flow);
  };
}

}  // namespace

Scheme rbs_scheme() { return {"rbs", "the exact tree as a recursive bit string", {}, install}; }

}  // namespace coppice
