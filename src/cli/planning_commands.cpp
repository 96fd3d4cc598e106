// The commands that plan and compare. Each fills in a request, runs its job, and shows the outcome.
#include "cli/files.hpp"
#include "cli/help.hpp"
#include "cli/host.hpp"
#include "cli/outputs.hpp"
#include "export/ldp_capture.hpp"
#include "present/groom.hpp"
#include "present/labels.hpp"
#include "present/lighttree.hpp"
#include "present/multicast.hpp"
#include "present/signal.hpp"

namespace coppice {
namespace {

Result run_multicast(const Settings& flags, const Context& context) {
  auto request = read_request<MulticastRequest>(flags, context);
  if (context.host != nullptr && context.host->add_schemes) context.host->add_schemes(request);
  Outputs outputs(flags, context);
  const MulticastOutcome outcome =
      compare_multicast(request, context, outputs.keeps_plans() ? outputs.keeper() : PlanVisitor<Plan>());
  outputs.save(outcome.to_save);
  outputs.add_measurements(outcome);
  outputs.name_plans(outcome, &MeasuredScheme::label);
  return outputs.finish("multicast", present(outcome), outcome.network);
}

Result run_labels(const Settings& flags, const Context& context) {
  const auto request = read_request<LabelsRequest>(flags, context);
  Outputs outputs(flags, context);
  const LabelsOutcome outcome = compare_labels(request, context, outputs.keeper(), outputs.model_keeper());
  outputs.save(outcome.to_save);
  outputs.add_measurements(outcome);
  outputs.name_plans(outcome, &MeasuredMethod::label);
  Result result = outputs.finish("labels", present(outcome), outcome.network);
  add_next_step(result, outcome);
  return result;
}

Result run_lighttree(const Settings& flags, const Context& context) {
  const auto request = read_request<LightRequest>(flags, context);
  Outputs outputs(flags, context);
  const LightOutcome outcome = compare_light_trees(request, context, outputs.keeper());
  outputs.save(outcome.to_save);
  outputs.name_plans(outcome, [](const MeasuredLight& plan) {
    return plan.parameters["node"].to_string() + ' ' + plan.parameters["method"].to_string();
  });
  return outputs.finish("lighttree", present(outcome), outcome.network);
}

Result run_groom(const Settings& flags, const Context& context) {
  const auto request = read_request<GroomRequest>(flags, context);
  Outputs outputs(flags, context);
  const GroomOutcome outcome = compare_grooming(request, context, outputs.keeper(), outputs.model_keeper());
  outputs.save(outcome.to_save);
  outputs.put_first(outcome.moved_first);
  outputs.name_plans(outcome, [](const MeasuredGrooming& each) {
    return (each.plan.rules.lighttours ? "g+ " : "g ") + each.label;
  });
  return outputs.finish("groom", present(outcome), outcome.network);
}

Result run_signal(const Settings& flags, const Context& context) {
  auto request = read_request<SignalRequest>(flags, context);
  Outputs outputs(flags, context);
  request.wanted.report = outputs.can_report();
  OptionalOutput capture_file(flags, "pcap");
  std::function<void(const signalling::Happening&)> watch;
  if (capture_file.wanted()) {
    watch = [capture = LdpCapture(capture_file.sink())](const auto& happening) mutable {
      capture.add(happening);
    };
  }
  const SignalOutcome outcome = compare_triggers(request, context, watch);
  capture_file.write([](const Sink&) {});
  for (const SignalRun& run : outcome.runs) {
    if (outputs.can_report())
      outputs.add_view([network = outcome.network, run] { return map_view(*network.topology, run); });
  }
  return outputs.finish("signal", present(outcome), outcome.network);
}

}  // namespace

Command multicast_command() {
  return {"multicast",
          "compare multicast schemes by router state, bandwidth and header bits",
          parameters_of<MulticastRequest>(),
          {"coppice multicast nsfnet --edge-routers 107",
           "coppice multicast cost266 --sizes zipf --scheme iar:ar=50 --scheme mpss:m=256,k=4,ttl",
           "coppice multicast abilene --random-groups 100 --max-entries 20 --allow mpls --plan "
           "plan.json",
           "coppice multicast nsfnet --random-groups 100 --churn 100 --fail Houston Atlanta"},
          run_multicast,
          [] { return registry_help("Schemes", multicast_schemes()); }};
}

Command labels_command() {
  return {"labels",
          "route, balance and protect MPLS traffic, with small label tables",
          parameters_of<LabelsRequest>(),
          {"coppice labels cost266",
           "coppice labels nsfnet --random-lsps 200 --method best --max-depth 3 --plan labels.json",
           "coppice labels nsfnet --method ldp --protect link",
           "coppice labels six-node --endpoints 3 --routing exact"},
          run_labels,
          [] { return registry_help("Methods", label_methods()); }};
}

Command lighttree_command() {
  return {"lighttree",
          "compare optical multicast nodes by the light that reaches each receiver",
          parameters_of<LightRequest>(),
          {"coppice lighttree cost266 --random-groups 100",
           "coppice lighttree cost266 --random-groups 20 --group-size 14 --method thesis --method best",
           "coppice lighttree nsfnet --random-groups 5 --node 2stc --by flow --plan light.json"},
          run_lighttree,
          [] { return registry_help("Methods", light_methods()); }};
}

Command groom_command() {
  return {"groom",
          "pack demands into lightpaths or lighttours, with the fewest virtual hops",
          parameters_of<GroomRequest>(),
          {"coppice groom nsfnet --wavelengths 20 --ports 20",
           "coppice groom six-node --wavelengths 3 --ports 5 --method best --plan groom.json"},
          run_groom,
          [] { return registry_help("Methods", groom_methods()); }};
}

Command signal_command() {
  return {"signal",
          "simulate how multicast LSPs are set up, and how often labels run out",
          parameters_of<SignalRequest>(),
          {"coppice signal amazon", "coppice signal amazon --mode dense --log",
           "coppice signal nsfnet --sessions 2000 --idle-ms 200"},
          run_signal};
}

}  // namespace coppice
