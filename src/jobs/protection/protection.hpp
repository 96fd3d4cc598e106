// --protect and --risks: what they ask for, and which plans can have it.
#pragma once
#include <optional>
#include <vector>

#include "jobs/fields.hpp"
#include "plan/plan.hpp"

namespace coppice {

struct ProtectionRequest {
  std::optional<Protection> level{};
  Input<std::vector<Risk>> risks{};

  /// None if none were given.
  [[nodiscard]] std::vector<Risk> open_risks(const Topology& topology, const Reading& reading) const;
};
void add_fields(FieldTable& table, ProtectionRequest& protection);

/// The plan with backups. One whose flows send two copies needs none, and is only marked for the meters.
Plan protect_plan(Plan plan, Protection level, std::vector<Risk> risks);

/// For a plan from anywhere. Throws InputError unless `protect_plan` can take it.
void require_protectable(const Plan& plan);

/// Whether any branch of a table or a source has a backup.
bool has_backups(const Plan& plan);

}  // namespace coppice
