#include "jobs/protection/protection.hpp"

#include <fmt/core.h>

#include "formats/tables/risks_csv.hpp"
#include "repair/backups.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

bool sends_twice(const Plan& plan) {
  Flow flow;
  if (plan.flow_count > 0) FlowReader(plan.read_flow)(0, flow);
  return flow.copies > 1;
}

}  // namespace

std::vector<Risk> ProtectionRequest::open_risks(const Topology& topology, const Reading& reading) const {
  if (!risks) return {};
  return risks.get([&](const Source& text) { return read_risks(text, topology, reading); });
}

void add_fields(FieldTable& table, ProtectionRequest& protection) {
  table.add(protection.level,
            Parameter::choice(
                "protect", "add backups for when a link fails, or a link or a router, and try every failure",
                {"link", "node"}));
  table.add(
      protection.risks,
      Parameter::input("risks", "FILE",
                       "for --protect: CSV of risk,source,target; the links of one risk fail together"));
}

Plan protect_plan(Plan plan, Protection level, std::vector<Risk> risks) {
  plan.parameters.protect = level;
  plan.parameters.risks = std::move(risks);
  return sends_twice(plan) ? std::move(plan) : add_backups(std::move(plan));
}

void require_protectable(const Plan& plan) {
  if (plan.tables->labels.space() != LabelSpace::kPlatform)
    throw InputError("only a plan in the platform label space can be protected");
  if (!plan.parameters.shared_inputs.first.empty())
    throw InputError("a plan over lighttours cannot be protected, as one fibre carries many of its links");
  if (has_backups(plan) || (plan.parameters.protect && !sends_twice(plan)))
    throw InputError("this plan is already protected");
  plan.each_flow([&](std::size_t, const Flow& flow) {
    if (flow.wavelength) throw InputError("a plan with labels for each wavelength cannot be protected");
    for (const Packet& packet : flow.packets()) {
      if (packet.kind != HeaderKind::kNone && traits(packet.kind).name != "bier")
        throw InputError(fmt::format("flow {} has a {} header, and only labels and BIER can be protected",
                                     quote(flow.group.name), traits(packet.kind).name));
    }
  });
}

bool has_backups(const Plan& plan) {
  bool found = false;
  for (const RouterId router : plan.topology().routers()) {
    plan.tables->labels.each_table(plan.topology(), router, [&](LinkId, const LabelTable& table) {
      found = found || table.has_backups();
    });
  }
  if (found) return true;
  plan.each_flow([&](std::size_t, const Flow& flow) {
    for (const Packet& packet : flow.packets()) found = found || packet.branches.has_backups();
  });
  return found;
}

}  // namespace coppice
