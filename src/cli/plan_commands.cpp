// coppice verify and coppice trace: run a saved plan, whoever wrote it.
#include <fmt/core.h>

#include <algorithm>

#include "cli/inputs.hpp"
#include "cli/plan_kinds.hpp"
#include "cli/rows.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

Result run(const Settings& flags, const Session& session, PlanKind::Action PlanKind::*action) {
  PlanReader file(read_source(flags.text("plan"), session.warn, limits::kPlanBytes));
  Result result = (kind_of(file).*action)(file, flags, session);
  result.network = network_figures(file.topology(), file.network().demands.size());
  result.failures.insert(result.failures.begin(), file.defects().begin(), file.defects().end());
  return result;
}

Result verify(const Settings& flags, const Session& session) {
  Result result = run(flags, session, &PlanKind::verify);
  if (!result.failures.empty()) {
    result.conclusion = {"The plan fails its check."};
  } else if (!flags.flag("saturate")) {
    result.conclusion.insert(result.conclusion.begin(), "The plan passes its check.");
  }
  return result;
}

Parameter saturate_flag() {
  return Parameter::flag("saturate", "set every bit of every Bloom filter, to see the worst that can happen");
}

}  // namespace

const PlanKind& kind_of(const PlanReader& file) {
  static const std::vector<PlanKind> kinds{
      {"multicast", verify_multicast, trace_packets},
      {"labels", verify_labels, trace_packets},
      {"lighttree", verify_light, trace_light},
      {"groom", verify_groom, trace_groom},
  };
  const Element kind = file.root().require("kind");
  std::vector<std::string> names;
  for (const PlanKind& known : kinds) {
    if (known.name == kind.name()) return known;
    names.push_back(known.name);
  }
  kind.fail("no kind of plan named " + quote(kind.text()), suggest(kind.text(), names));
}

Parameter plan_argument() {
  return Parameter::text("plan", "PLAN", "a plan file, as --plan saves it").positional();
}

std::size_t require_flow(const std::string& wanted, const std::vector<std::string>& names) {
  auto found = std::ranges::find(names, wanted);
  if (found == names.end() && std::ranges::count(names, fold(wanted), fold) == 1)
    found = std::ranges::find(names, fold(wanted), fold);
  if (found == names.end())
    throw InputError("the plan has no flow named " + quote(wanted), suggest(wanted, names));
  return static_cast<std::size_t>(found - names.begin());
}

Command verify_command() {
  return {"verify",
          "check a saved plan by running it, and measure it afresh",
          {plan_argument(), saturate_flag(), by_flag()},
          {"coppice verify plan.json", "coppice verify plan.json --by router"},
          verify};
}

Command trace_command() {
  return {
      "trace",
      "follow each copy of one packet through a saved plan",
      {plan_argument(),
       Parameter::text("flow", "FLOW", "the name of a group, an LSP or a demand in the plan").positional(),
       saturate_flag()},
      {"coppice trace plan.json g1"},
      [](const Settings& flags, const Session& session) { return run(flags, session, &PlanKind::trace); }};
}

}  // namespace coppice
