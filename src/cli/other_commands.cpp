// The commands that make no plan.
#include "cli/files.hpp"
#include "cli/help.hpp"
#include "cli/host.hpp"
#include "cli/run.hpp"
#include "formats/networks/network_writer.hpp"
#include "present/models/models.hpp"
#include "present/network.hpp"
#include "present/trace.hpp"
#include "present/verify.hpp"
#include "study/bundled.hpp"
#include "study/study.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

Result run_network(const Settings& flags, const Context& context) {
  const auto request = read_request<NetworkRequest>(flags, context);
  const NetworkWriter writer = request.write ? network_writer_for(flags.text("write")) : nullptr;
  OptionalOutput output(flags, "write");
  const NetworkOutcome outcome = inspect_network(request, context);
  output.write([&](const Sink& sink) { writer(outcome.file, sink, context.warn); });
  if (context.host != nullptr) context.host->network = outcome.file;
  return present(outcome);
}

Result run_verify(const Settings& flags, const Context& context) {
  return present(verify_plan(read_request<VerifyRequest>(flags, context), context));
}

Result run_trace(const Settings& flags, const Context& context) {
  return present(trace_flow(read_request<TraceRequest>(flags, context), context));
}

Result run_sweep(const Settings& flags, const Context& context) {
  if (flags.given("seed"))
    throw InputError("a study's seed belongs in its file", "add it to options, as in seed = 2");
  const std::string path = locate_study(flags.text("file"));
  if (!flags.given("out")) throw InputError("study needs --out DIR, the folder for its results");
  return run_studies(path, flags.text("out"), {run_command, context.execute}, context);
}

}  // namespace

Command network_command() {
  return {"network",
          "read a network, say what it holds, and convert it",
          parameters_of<NetworkRequest>(),
          {"coppice network cost266",
           "coppice network nsfnet --edge-routers 107 --edge-weight population --write nsfnet107.graphml"},
          run_network};
}

Command verify_command() {
  return {"verify",
          "check a saved plan by running it, and measure it afresh",
          parameters_of<VerifyRequest>(),
          {"coppice verify plan.json", "coppice verify plan.json --by router"},
          run_verify};
}

Command trace_command() {
  return {"trace",
          "follow each copy of one packet through a saved plan",
          parameters_of<TraceRequest>(),
          {"coppice trace plan.json g1"},
          run_trace};
}

Command model_command() {
  return {"model",
          "evaluate the papers' closed forms",
          {Parameter::text("name", "NAME", "a model from the list below").by_default("").positional()},
          {"coppice model fpr:m=800,k=4,n=126", "coppice model table-4.3"},
          [](const Settings& flags, const Context&) { return evaluate_model(flags.text("name")); },
          [] { return registry_help("Models", models()); }};
}

Command study_command() {
  std::vector<std::string> names = bundled_studies();
  names.emplace_back("papers");
  return {
      "study",
      "sweep a command's flags, repeating each point until its interval is narrow",
      {Parameter::text("file", "FILE.toml",
                       "a study, a folder of studies, the name of a bundled one, or papers for all of those")
           .suggesting(std::move(names))
           .positional(),
       Parameter::text("out", "DIR", "gets results.csv and report.html; the same command resumes there")},
      {"coppice study light-tree-grooming --out grooming"},
      run_sweep,
      [] {
        return "A study file\n"
               "  command = \"multicast\"\n"
               "  options = { network = \"nsfnet\", edge-routers = 107 }\n"
               "  sweep   = { scheme = [\"nia\", \"iar\"], \"scheme.ar\" = [20, 80] }\n"
               "  repeat  = { min = 5, precision = 0.05, figure = \"wire_cost\" }\n"
               "\nBundled studies\n  " +
               join(bundled_studies(), ", ") + "\n";
      }};
}

}  // namespace coppice
