// What the jobs that run a saved plan share.
#pragma once
#include "formats/plans/plan_file.hpp"
#include "jobs/inputs.hpp"

namespace coppice {

Input<SavedPlan> plan_input(const std::string& name, const Opener& open);
void add_fields(FieldTable& table, Input<SavedPlan>& plan);
Parameter plan_parameter();
Parameter saturate_parameter();

/// Passes on the file's warnings.
SavedPlan open_plan(const Input<SavedPlan>& plan, const Session& session);
NetworkSeen network_seen(const SavedPlan& saved);
/// The plan, saturated if that is asked for. Warns if it makes no difference.
Plan as_sent(Plan plan, bool saturate, const Session& session);

}  // namespace coppice
