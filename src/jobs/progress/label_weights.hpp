// The weights of the stages of `labels`, in units of one plain check.
#pragma once
#include <span>

#include "jobs/balancing/balancing.hpp"
#include "jobs/labels.hpp"

namespace coppice {

struct LabelWeights {
  const LabelsRequest& request;

  [[nodiscard]] bool is_joint() const { return request.routing == LabelRouting::kExact; }
  [[nodiscard]] double routing() const {
    if (request.lsps || request.random_lsps || request.groomed || is_joint()) return 0;
    return request.routing == LabelRouting::kMira || request.routing == LabelRouting::kPira ? 30 : 1;
  }
  [[nodiscard]] double balancing() const { return request.routing == LabelRouting::kBalance ? 100 : 0; }
  [[nodiscard]] double planning(const LabelMethod& method) const {
    if (method.uses_solver || is_joint()) return 500;
    if (method.kind == LabelMethod::Kind::kSearch) return 100;
    return takes_lists(request, method) ? balancing() : method.kind == LabelMethod::Kind::kTunnels ? 6 : 1;
  }
  [[nodiscard]] double repairs(const LabelMethod& method, const Failures& failures) const {
    return static_cast<double>(failures.count()) * (planning(method) + 3);
  }
  [[nodiscard]] double checking() const { return request.protection.level ? 50 : 1; }

  [[nodiscard]] double sum(std::span<const Chosen<LabelMethod>> methods, bool needs_routes,
                           const Failures& failures) const {
    double all = routing() + balancing() * (needs_routes ? 2 : 1);
    for (const Chosen<LabelMethod>& method : methods)
      all += planning(*method.entry) + repairs(*method.entry, failures) + checking();
    return all;
  }
};

}  // namespace coppice
