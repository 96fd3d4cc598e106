#include "jobs/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/tables/demands_file.hpp"
#include "formats/tables/groups_csv.hpp"
#include "network/builtin.hpp"
#include "network/expansion.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void add_law(FieldTable& table, std::optional<SizeLaw>& law, const std::string& name, std::string_view help) {
  table.bind(
      Parameter::text(name, "LAW", help),
      [&law, name](const Value& text, const Opener&) { law = parse_size_law(text.text(), "--" + name); },
      [&law] { return law ? Value("given") : Value(); });
}

void add_read_options(FieldTable& table, ReadOptions& options) {
  table.bind(
      Parameter::text("column", "MEANING=HEADING",
                      "what a column or attribute of any file holds, as in metric=ISIS, rate:gbps=traffic, "
                      "length_km=3 or "
                      "metric=none; may be repeated")
          .repeatable(),
      [&options](const Value& text, const Opener&) {
        options.columns.push_back(ColumnChoice::parse(text.text()));
      },
      [] { return Value(); });
  table.add(
      options.links,
      Parameter::choice(
          "links", "each record is a link of its own, or one direction of one (default: as the file shows)",
          {"two-way", "one-way"}));
  table.add(
      options.sheets,
      Parameter::text("sheet", "NAME",
                      "the table to read, where a workbook, a zip or a file has several; may be repeated")
          .repeatable());
}

Group terminal_group(const std::vector<RouterId>& terminals) {
  Group group{.name = "terminals", .source = terminals.front(), .receivers = terminals};
  std::ranges::sort(group.receivers);
  group.receivers.erase(std::ranges::unique(group.receivers).begin(), group.receivers.end());
  std::erase(group.receivers, group.source);
  return group;
}

}  // namespace

void add_fields(FieldTable& table, NetworkInput& network, std::string_view default_metric) {
  table.bind(
      Parameter::input("network", "NETWORK",
                       "a file in any known format, - for standard input, or one of " +
                           listed(builtin_network_names(), "and"))
          .positional()
          .suggesting(builtin_network_names()),
      [&network](const Value& name, const Opener& open) {
        network.name = name.text();
        network.load = [load = open.network, name](const Reading& reading) {
          return load(name.text(), reading);
        };
      },
      [] { return Value(); });
  table.add(network.edge_routers,
            Parameter::integer("edge-routers",
                               "add this many edge routers, and two aggregation routers at each site", 1,
                               limits::kRouters));
  table.add(network.edge_weight, Parameter::text("edge-weight", "ATTRIBUTE",
                                                 "spread them by this router attribute, such as population"));
  table.add(network.metric,
            Parameter::choice(
                "metric",
                fmt::format("what routing minimises; 'file' is 1 where the file has no metric (default {})",
                            default_metric),
                {"file", "hops", "km", "delay"}));
  add_read_options(table, network.read_options);
  table.needs("edge-weight", "edge-routers");
}

void add_fields(FieldTable& table, DemandsInput& demands) {
  table.add(demands,
            Parameter::input(
                "demands", "FILE",
                "a table of source,target[,rate], a traffic matrix, or a network file that has demands; "
                "replaces the network's own"));
}

Reading start_reading(const NetworkInput& input, const Session& session, bool bare_capacity) {
  ReadOptions options = input.read_options;
  options.bare_capacity = bare_capacity;
  return {session.warn, std::move(options)};
}

NetworkFile open_network(const NetworkInput& input, const Reading& reading, const DemandsInput& demands) {
  NetworkFile file = input.load(reading);
  if (input.edge_routers)
    add_edge_routers(file.network, *input.edge_routers, input.edge_weight.value_or(""), reading.warn());
  if (demands)
    file.demands = demands.get([&](const Source& text) { return read_demands(text, file.network, reading); });
  return file;
}

std::shared_ptr<const Routes> route_network(Network network, const NetworkInput& input,
                                            const Session& session, std::string_view preferred) {
  apply_metric(network, input.metric.value_or(std::string(preferred)), session.warn);
  return std::make_shared<const Routes>(std::move(network));
}

Network optical_network(Network network, const Session& session) {
  complete_lengths(network, session.warn);
  for (Router& router : network.routers) {
    router.role = Role::kCore;
    router.transit = false;
  }
  return network;
}

std::vector<Demand> traffic_demands(const NetworkFile& file, const Session& session) {
  std::vector<Demand> demands = file.demands;
  const std::size_t idle = std::erase_if(
      demands, [](const Demand& demand) { return demand.rate == 0 || demand.source == demand.target; });
  if (demands.empty()) throw InputError("every demand has rate 0 or goes from a router to itself");
  if (idle > 0) session.warn("ignored " + counted(idle, "demand") + " of rate 0 or from a router to itself");
  return demands;
}

NetworkSeen network_seen(const std::shared_ptr<const Routes>& routes, std::size_t demands) {
  return {{routes, &routes->topology()}, demands};
}

void add_fields(FieldTable& table, GroupsInput& groups) {
  table.add(
      groups.listed,
      Parameter::input("groups", "FILE", "CSV of group,source,receiver[,rate,vpn], a row for each receiver"));
  table.add(groups.count,
            Parameter::integer("random-groups", "draw this many groups instead", 1, limits::kFlows)
                .by_default(groups.default_count));
  table.add(groups.sizes,
            Parameter::choice("sizes", "the law for both scope and density", {"uniform", "zipf"})
                .by_default("uniform"));
  add_law(table, groups.scope, "scope",
          "how many sites a group spans: uniform, zipf, zipf:EXPONENT, or a share such as 25%");
  add_law(table, groups.density, "density", "how many edge routers it takes at each site, likewise");
  table.add(groups.receivers,
            Parameter::integer("group-size", "give every group this many receivers, from anywhere", 1,
                               limits::kRouters)
                .shown_as("RECEIVERS"));
  for (const char* drawn : {"random-groups", "sizes", "scope", "density", "group-size"})
    table.exclusive({"groups", drawn});
  for (const char* law : {"sizes", "scope", "density"}) table.exclusive({"group-size", law});
}

bool has_sites(const Topology& topology) {
  return topology.has_edge_routers() && !std::ranges::all_of(topology.network().routers, &Router::transit);
}

bool takes_terminals(const GroupsInput& input, const NetworkInput& network, const NetworkFile& file) {
  return !input.drawn() && !network.edge_routers && file.terminals.size() > 1;
}

GroupRecipe group_recipe(const GroupsInput& input, const Topology& topology, std::uint64_t seed) {
  const SizeLaw usual{input.sizes.value_or(SizeLaw::Kind::kUniform)};
  GroupRecipe recipe{input.count.value_or(input.default_count), input.scope.value_or(usual),
                     input.density.value_or(usual), input.receivers, seed};
  // Where each site is one router, the only density there can be is the share of all routers.
  if (!has_sites(topology) && input.density && !input.scope) recipe.scope = recipe.density;
  return recipe;
}

Groups open_groups(const GroupsInput& input, const NetworkInput& network, const NetworkFile& file,
                   const Topology& topology, std::uint64_t seed, const Reading& reading) {
  if (input.listed) {
    return stored_groups(
        input.listed.get([&](const Source& text) { return read_groups(text, topology.network(), reading); }));
  }
  if (takes_terminals(input, network, file)) return stored_groups({terminal_group(file.terminals)});
  if (!has_sites(topology) && input.density && input.scope) {
    reading.warn(
        fmt::format("--density has no effect with --scope here: {} edge routers, each site is one router",
                    topology.has_edge_routers() ? "with only transit" : "without"));
  }
  return random_groups(topology, group_recipe(input, topology, seed), reading.warn());
}

}  // namespace coppice
