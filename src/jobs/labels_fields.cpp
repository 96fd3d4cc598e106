// The settings of a request for labels, and the rules among them.
#include <fmt/core.h>

#include <algorithm>

#include "jobs/labels.hpp"
#include "labels/baselines/adjacencies.hpp"

namespace coppice {
namespace {

void add_traffic_fields(FieldTable& table, LabelsRequest& request) {
  table.add(request.lsps,
            Parameter::input(
                "lsps", "FILE",
                "CSV of lsp,path[,rate], with routers joined by '>'; rows of one name are a P2MP LSP"));
  add_fields(table, request.demands);
  table.add(request.full_mesh, Parameter::flag("full-mesh", "an LSP for each ordered pair (the default)"));
  table.add(request.random_lsps,
            Parameter::integer("random-lsps", "this many LSPs, each along one of its pair's shortest --paths",
                               1, limits::kFlows));
  table.add(request.group_size,
            Parameter::integer("group-size", "make --random-lsps P2MP, each with this many egresses", 1,
                               limits::kRouters)
                .shown_as("RECEIVERS"));
  table.add(request.random_demands,
            Parameter::integer("random-demands", "this many demands of rate 1, 3 or 12", 1, limits::kFlows));
  table.add(request.per_pair,
            Parameter::flag("per-pair", "pair after pair, up to 20, 12 and 4 demands of rate 1, 3 and 12"));
  table.add(
      request.endpoints,
      Parameter::integer("endpoints",
                         "generate LSPs only between this many routers of least degree, as the thesis does",
                         2, limits::kRouters));
  table.add(
      request.routing,
      Parameter::choice(
          "routing",
          "shortest paths, paths that run together, routes and labels solved as one, "
          "paths that spare the bottlenecks of other pairs, or the least utilisation of the fullest link",
          {"cspf", "pira", "exact", "mira", "balance"}));
  table.add(request.paths,
            Parameter::integer("paths",
                               "shortest paths of each pair for --random-lsps (default 12) or --routing "
                               "exact (default all)",
                               1, 1000)
                .shown_as("K"));
  table.add(request.capacity,
            Parameter::real("capacity", "of every link, each way, in place of the file's", 0, limits::kRate));
  table.add(request.into_trees,
            Parameter::flag("into-trees",
                            "first reroute each egress's traffic into few trees, loading no link more"));
  table.needs("group-size", "random-lsps");
  table.exclusive({"group-size", "into-trees"});
  table.exclusive({"lsps", "demands", "random-lsps", "random-demands", "full-mesh", "per-pair"});
  table.exclusive({"lsps", "random-lsps", "routing"});
  table.exclusive({"lsps", "demands", "endpoints"});
}

void add_virtual_field(FieldTable& table, LabelsRequest& request) {
  table.bind(
      Parameter::flag("virtual",
                      "NETWORK is a grooming plan: plan labels for its demands, with each tour as one link"),
      [&request](const Value& given, const Opener& open) {
        if (given.truth()) request.groomed = plan_input(request.network.name, open);
      },
      [&request] { return Value(static_cast<bool>(request.groomed)); });
  // The plan settles the routers, the demands, their routes and their wavelengths. A fibre is no link here.
  for (const char* other : {"edge-routers", "metric", "links", "lsps", "demands", "full-mesh", "random-lsps",
                            "random-demands", "endpoints", "routing", "paths", "thesis-count", "wavelengths",
                            "fail", "each-failure", "per-pair", "into-trees"})
    table.exclusive({"virtual", other});
}

void add_spelling_fields(FieldTable& table, LabelsRequest& request) {
  table.add(
      request.methods,
      Parameter::text("method", "METHOD",
                      "a method from the list below; may be repeated (default: compare the quick ones)"),
      label_methods());
  table.add(request.label_space,
            Parameter::choice("label-space", "what a label is unique within: a router, or an incoming link",
                              {"platform", "interface"})
                .by_default("platform"));
  table.add(request.php, Parameter::flag("php", "pop the last label one hop early"));
  table.add(request.max_depth,
            Parameter::integer("max-depth",
                               "the most labels that a packet may carry, except under repair. Unless given, "
                               "it only guides the methods that choose their depth",
                               1, 100)
                .by_default(LabelsRequest::kDefaultDepth)
                .shown_as("D"));
  table.add(
      request.max_tunnel,
      Parameter::integer("max-tunnel", "the most links in one tunnel; 1 allows none", 1, limits::kRouters));
  table.add(request.objective,
            Parameter::choice("objective", "what best and amt minimise: all labels, or the busiest router's",
                              {"total", "max"})
                .by_default("total"));
  table.add(request.thesis_count,
            Parameter::flag("thesis-count",
                            "give each route its own inner labels, in the interface space, as the thesis's "
                            "chapter 2 does"));
  table.add(request.wavelengths,
            Parameter::integer("wavelengths", "give each of this many wavelengths label spaces of its own", 1,
                               10'000)
                .shown_as("W"));
  table.add(request.label_bits,
            Parameter::integer("label-bits",
                               "no label space may hold more labels than this many bits can number", 1, 20));
  table.add(request.aols,
            Parameter::flag("aols", "show the sizing of all-optical label swapping in the table"));
  add_fields(table, request.payload_mix);
  table.exclusive({"thesis-count", "php"});
}

bool has_joint_model(const LabelMethod& method) { return std::ranges::count(kJointMethods, method.name) > 0; }

/// A hierarchy with a core routes the demands itself, once and on one wavelength.
void check_parent_mesh(const LabelsRequest& request) {
  if (request.methods.size() > 1)
    throw InputError("hlsp with a core may carry other demands than another method", "run it alone");
  for (const auto& [given, flag] : std::initializer_list<std::pair<bool, const char*>>{
           {static_cast<bool>(request.lsps), "lsps"},
           {request.random_lsps.has_value(), "random-lsps"},
           {static_cast<bool>(request.groomed), "virtual"},
           {request.routing != LabelRouting::kCspf, "routing"},
           {request.into_trees, "into-trees"},
           {request.wavelengths.has_value(), "wavelengths"}}) {
    if (given)
      throw InputError(fmt::format("hlsp with a core routes the demands itself, so cannot take --{}", flag),
                       "leave out one of them");
  }
}

}  // namespace

void add_fields(FieldTable& table, std::optional<PayloadMix>& mix) {
  table.bind(
      Parameter::text("payload-mix", "BYTES:SHARE,...",
                      "the packets that a label header's overhead is given for")
          .by_default(PayloadMix::kUsual),
      [&mix](const Value& text, const Opener&) { mix = PayloadMix(text.text()); },
      [&mix] { return mix ? Value("given") : Value(); });
}

FieldTable fields_of(LabelsRequest& request) {
  FieldTable table;
  add_fields(table, request.network);
  add_traffic_fields(table, request);
  add_virtual_field(table, request);
  add_spelling_fields(table, request);
  add_fields(table, request.failures);
  add_fields(table, request.protection);
  table.needs("risks", "protect");
  for (const char* other : {"virtual", "wavelengths"}) table.exclusive({"protect", other});
  add_fields(table, request.search);
  add_fields(table, request.wanted, true);
  table.add(request.seed, seed_parameter());
  return table;
}

// The thesis counts labels link by link.
LabelSpace label_space_of(const LabelsRequest& request) {
  return request.label_space.value_or(request.thesis_count ? LabelSpace::kInterface : LabelSpace::kPlatform);
}

std::vector<Chosen<LabelMethod>> usual_label_methods(const LabelsRequest& request) {
  std::vector<Chosen<LabelMethod>> chosen;
  for (const LabelMethod& method : label_methods()) {
    const bool too_deep =
        request.max_depth && (method.kind == LabelMethod::Kind::kStripping ||
                              (method.kind == LabelMethod::Kind::kTunnels && request.max_depth < 2U));
    const bool asked_for =
        (method.kind == LabelMethod::Kind::kSearch && (request.max_depth > 2U || request.objective)) ||
        (method.kind == LabelMethod::Kind::kSegments && request.php);
    const bool usual = is_joint(request) ? has_joint_model(method) : method.compared || asked_for;
    if (usual && !too_deep) chosen.push_back({&method, Settings(method.parameters, method.name)});
  }
  return chosen;
}

void check_labels_request(const LabelsRequest& request) {
  if (request.protection.level && label_space_of(request) != LabelSpace::kPlatform)
    throw InputError("--protect needs the platform label space, since a repair arrives by another link",
                     "give --label-space platform");
  if (is_joint(request) && (request.wavelengths || request.thesis_count)) {
    throw InputError(fmt::format("--routing and --{} cannot be used together",
                                 request.wavelengths ? "wavelengths" : "thesis-count"),
                     "give one of them");
  }
  if (is_joint(request) && request.objective == LabelObjective::kBusiestRouter)
    throw InputError("--routing exact minimises the total",
                     "limit each label space with --label-bits instead");
  if (is_joint(request) && request.into_trees)
    throw InputError("--routing exact and --into-trees cannot be used together", "give one of them");
  for (const Chosen<LabelMethod>& chosen : request.methods) {
    const LabelMethod* method = chosen.entry;
    if (parent_mesh(chosen)) check_parent_mesh(request);
    if (is_joint(request) && !has_joint_model(*method)) {
      throw InputError("--routing exact has no model for " + method->name,
                       "its methods are none (plain), aggregate, merge and amt (stacked)");
    }
    if (method->kind == LabelMethod::Kind::kTunnels && request.max_depth == 1U)
      throw InputError(method->name + " needs a stack of two, but --max-depth is 1");
  }
}

}  // namespace coppice
