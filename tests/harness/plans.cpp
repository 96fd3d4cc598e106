#include "harness/plans.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/networks.hpp"
#include "support/text.hpp"

namespace coppice {

HandPlan::HandPlan(std::string kind, std::string links, std::string fields)
    : kind_(std::move(kind)), links_(std::move(links)), fields_(std::move(fields)) {}

HandPlan HandPlan::with(const std::string& from, const std::string& to) const {
  HandPlan changed = *this;
  changed.fields_ = replaced(fields_, from, to);
  return changed;
}

HandPlan HandPlan::with_edge(const std::string& name) const {
  HandPlan changed = *this;
  changed.edges_.push_back(name);
  return changed;
}

HandPlan HandPlan::with_version(int version) const {
  HandPlan changed = *this;
  changed.version_ = version;
  return changed;
}

std::string HandPlan::file() const {
  Network network = make_network(links_);
  for (Router& each : network.routers) {
    if (std::ranges::count(edges_, each.name) > 0) each.role = Role::kEdge;
  }
  std::string fields = fields_;
  std::ranges::replace(fields, '\'', '"');
  return scratch_file(
      "plan.json",
      fmt::format(R"({{"format": "coppice-plan", "version": {}, "kind": "{}", {}, "network": {}}})", version_,
                  kind_, fields, read_file(network_file(network))));
}

std::string HandPlan::verified(const std::string& keys, int status) const {
  return figures(run_row("verify " + file(), status), keys);
}

std::string HandPlan::fates(int status) const {
  std::vector<std::string> steps;
  for (const Row& row : run_rows("trace " + file() + " f", status)) steps.push_back(figures(row, "to fate"));
  return join(steps, "; ");
}

}  // namespace coppice
