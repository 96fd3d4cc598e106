// coppice export: hand a saved plan to other software.
#include <fmt/core.h>

#include <deque>
#include <filesystem>

#include "cli/files.hpp"
#include "export/targets.hpp"
#include "present/trace.hpp"
#include "present/verify.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

namespace fs = std::filesystem;

/// Each link with its load; or each step of one flow, with its labels and any share.
std::vector<Row> carried_links(const std::vector<Row>& rows) {
  std::vector<Row> carried;
  for (Row row : rows) {
    if (row["from"].is_null() || row["load"] == Value(0)) continue;
    row.set("label", row[row["load"].is_null() ? "labels" : "load"]);
    if (const Value share = row["share"]; !share.is_null() && share.real() < 1 - kShareTolerance)
      row.set("label", fmt::format("{}{}({:.3g}%)", row["label"].to_string(),
                                   row["label"].items().empty() ? "" : " ", 100 * share.real()));
    carried.push_back(std::move(row));
  }
  return carried;
}

/// Every file is written in full before any takes its place.
void write_folder(const fs::path& path, const Folder& folder) {
  std::error_code error;
  std::deque<OutputFile> files;
  for (const auto& [name, text] : folder) {
    const fs::path parent = (path / name).parent_path();
    fs::create_directories(parent, error);
    if (error) throw InputError(Where{parent.string()}, "cannot make this folder: " + error.message());
    files.emplace_back((path / name).string()).write(text);
    files.back().close();
  }
  for (OutputFile& file : files) file.commit();
  fs::permissions(path / "load.sh", fs::perms::owner_exec, fs::perm_options::add, error);
}

Result run(const Settings& flags, const Context& context) {
  const std::string& target = flags.text("to");
  if (!flags.given("to") || !flags.given("out"))
    throw InputError("export needs --to and --out",
                     "as in: coppice export plan.json --to pcap --out plan.pcap");
  const bool one_file = target == "pcap" || target == "dot";
  if (flags.given("flow") && target != "dot") throw InputError("--flow is only for --to dot");
  const std::string& path = flags.text("plan");
  const Input<SavedPlan> saved{open_plan(plan_input(path, file_opener(flags, context)), context)};
  const Plan* packets = std::get_if<Plan>(&saved.objects->plan);
  if (target != "dot" && packets == nullptr)
    throw InputError(
        Where{path},
        fmt::format("a {} plan is of light, and has no packets to export", kind_name(saved.objects->plan)),
        "use --to dot");

  const Result checked = present(verify_plan({.plan = saved, .by = Detail::kLink}, context));
  Result result{.network = checked.network, .failures = checked.failures};
  if (!result.failures.empty()) {
    result.conclusion = {"The plan fails its check, so nothing was exported."};
    return result;
  }

  std::size_t files = 1;
  if (one_file) {
    OptionalOutput(flags, "out").write([&](const Sink& sink) {
      if (target == "pcap") return export_pcap(*packets, sink);
      const Result shown =
          flags.given("flow") ? present(trace_flow({saved, flags.text("flow")}, context)) : checked;
      export_dot(*network_seen(*saved.objects).topology, carried_links(shown.table.rows), sink);
    });
  } else {
    const Folder folder = target == "frr"   ? export_frr(*packets, context.warn)
                          : target == "ovs" ? export_ovs(*packets)
                                            : export_iproute2(*packets);
    for (const auto& [name, text] : folder) refuse_overwriting(flags, "out", flags.text("out") + "/" + name);
    if (target != "frr" && has_backups(*packets))
      context.warn("the plan's backups are left out: only its working paths are exported");
    write_folder(flags.text("out"), folder);
    files = folder.size();
  }
  result.table.rows = {Row::record({{"to", target}, {"out", flags.text("out")}, {"files", files}})};
  result.conclusion = {one_file
                           ? "Wrote " + flags.text("out") + "."
                           : fmt::format("Wrote {} in {}; its {}.", counted(files, "file"), flags.text("out"),
                                         target == "frr" ? "lab.clab.yml describes the lab to containerlab"
                                                         : "load.sh builds the network and loads them")};
  return result;
}

}  // namespace

Command export_command() {
  return {
      "export",
      "write a saved plan for Wireshark, Open vSwitch, Linux, FRRouting or Graphviz",
      {plan_parameter(),
       Parameter::choice(
           "to",
           "a capture of every copy, OpenFlow rules, Linux MPLS routes, a drawing, or a lab of IS-IS routers",
           {"pcap", "ovs", "iproute2", "dot", "frr"}),
       Parameter::output("out", "PATH", "a file for pcap and dot; a folder for the others"),
       Parameter::text("flow", "FLOW", "for dot: draw this flow's way, and not every link's load")},
      {"coppice export plan.json --to pcap --out plan.pcap",
       "coppice export labels.json --to iproute2 --out linux"},
      run};
}

}  // namespace coppice
