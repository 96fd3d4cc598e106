#include "jobs/saved_plan.hpp"

#include <utility>

#include "grooming/methods.hpp"
#include "labels/method.hpp"
#include "lighttree/planner.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

template <class Entry>
std::vector<std::string> settings_in(const std::vector<Entry>& registry, std::string_view name) {
  for (const Entry& entry : registry) {
    if (entry.name == name) return names_in(entry.parameters);
  }
  return {};
}

std::vector<std::string> settings_of(std::string_view kind, std::string_view maker) {
  if (kind == "multicast") return settings_in(multicast_schemes(), maker);
  if (kind == "labels") return settings_in(label_methods(), maker);
  return kind == "groom" ? settings_in(groom_methods(), maker) : settings_in(light_methods(), maker);
}

}  // namespace

Parameter plan_parameter() {
  return Parameter::input("plan", "PLAN", "a plan file, as --plan saves it").positional();
}

Input<SavedPlan> plan_input(const std::string& name, const Opener& open) {
  if (const SavedPlan* held = open.plan ? open.plan(name) : nullptr) return {*held};
  return {.text = [read = open.text, name] { return read(name, limits::kPlanBytes); }};
}

void add_fields(FieldTable& table, Input<SavedPlan>& plan) {
  table.bind(
      plan_parameter(),
      [&plan](const Value& name, const Opener& open) { plan = plan_input(name.text(), open); },
      [&plan] { return plan ? Value("given") : Value(); });
}

Parameter saturate_parameter() {
  return Parameter::flag("saturate", "set every bit of every Bloom filter, to see the worst that can happen");
}

SavedPlan open_plan(const Input<SavedPlan>& plan, const Session& session) {
  SavedPlan saved = plan.get([](const Source& source) { return read_plan(source, settings_of); });
  for (const std::string& warning : std::exchange(saved.warnings, {})) session.warn(warning);
  return saved;
}

NetworkSeen network_seen(const SavedPlan& saved) {
  return network_seen(std::visit([](const auto& plan) { return plan.routes; }, saved.plan),
                      saved.network_demands);
}

Plan as_sent(Plan plan, bool saturate, const Session& session) {
  if (!saturate) return plan;
  if (!can_saturate(plan)) session.warn("--saturate has no effect: the plan has no Bloom filters");
  return saturated(std::move(plan));
}

}  // namespace coppice
