// The network, demands and groups of a request.
#pragma once
#include <memory>
#include <optional>
#include <string>

#include "demand/group.hpp"
#include "demand/random_groups.hpp"
#include "jobs/fields.hpp"
#include "jobs/session.hpp"
#include "network/routes.hpp"

namespace coppice {

struct NetworkInput {
  std::string name{};  ///< What the user called it.
  std::function<NetworkFile(const Reading&)> load{};
  std::optional<std::size_t> edge_routers{};
  std::optional<std::string> edge_weight{};
  std::optional<std::string> metric{};
  ReadOptions read_options{};  ///< For every file of the request.
};
void add_fields(FieldTable& table, NetworkInput& network, std::string_view default_metric = "file");

using DemandsInput = Input<std::vector<Demand>>;
void add_fields(FieldTable& table, DemandsInput& demands);

/// For all of a job's files. `bare_capacity` says that rates will meet a capacity that is a plain number. The
/// job calls its `finish` once it has read them.
Reading start_reading(const NetworkInput& input, const Session& session, bool bare_capacity = false);

/// With its edge routers added, and any `demands` in place of its own. Its metric is still the file's.
NetworkFile open_network(const NetworkInput& input, const Reading& reading, const DemandsInput& demands = {});
/// By the input's metric, or else by `preferred`.
std::shared_ptr<const Routes> route_network(Network network, const NetworkInput& input,
                                            const Session& session, std::string_view preferred = "file");
/// Every link gets a length, and every router passes light on, whatever its role.
Network optical_network(Network network, const Session& session);
/// The file's demands, but for those of rate 0 or from a router to itself, which a warning counts.
std::vector<Demand> traffic_demands(const NetworkFile& file, const Session& session);

/// The network that an outcome is of.
struct NetworkSeen {
  std::shared_ptr<const Topology> topology{};
  std::size_t demands = 0;
  std::vector<std::string> assumptions{};  ///< Sentences, about the network and its traffic.
};
NetworkSeen network_seen(const std::shared_ptr<const Routes>& routes, std::size_t demands);

struct GroupsInput {
  Input<std::vector<Group>> listed{};
  // Or else drawn at random.
  std::optional<std::size_t> count{};
  std::optional<SizeLaw::Kind> sizes{};
  std::optional<SizeLaw> scope{};
  std::optional<SizeLaw> density{};
  std::optional<std::size_t> receivers{};
  std::size_t default_count = 1000;

  [[nodiscard]] bool drawn() const { return count || sizes || scope || density || receivers; }
};
void add_fields(FieldTable& table, GroupsInput& groups);

/// Whether a site may have several members. Otherwise each router is a site.
bool has_sites(const Topology& topology);
bool takes_terminals(const GroupsInput& input, const NetworkInput& network, const NetworkFile& file);
GroupRecipe group_recipe(const GroupsInput& input, const Topology& topology, std::uint64_t seed);
/// Those listed, those drawn, or else a Steiner instance's terminals.
Groups open_groups(const GroupsInput& input, const NetworkInput& network, const NetworkFile& file,
                   const Topology& topology, std::uint64_t seed, const Reading& reading);

}  // namespace coppice
