// The rest of coppice's jobs as typed calls: label tables, light-trees, grooming, signalling and checking a
// plan; and networks and demands built in memory. docs/library.md is the guide.
//
// These names have a header of their own so that they cannot clash with those of a program that includes only
// coppice.hpp. Each option is the command's flag of that name, with the same range. One that is left out has
// the command's default. A method is written as for --method.
#pragma once
#include <coppice/coppice.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)
namespace coppice::api {

struct Node {
  std::string name{};
  bool edge = false;        ///< It sends and receives, and forwards only if Network::is_transit.
  bool overloaded = false;  ///< Paths may start and end here, but none passes through.
};

/// Between two routers, by name.
struct Link {
  std::string source{};
  std::string target{};
  std::optional<double> metric{};
  std::optional<double> length_km{};
  std::optional<double> delay_ms{};
  std::optional<double> capacity{};  ///< In the unit of the demands' rates.
  bool one_way = false;              ///< Two opposite ones are the directions of one link.
};

struct NetworkData {
  std::string name = "network";
  std::vector<Node> nodes{};  ///< The first routers. Any other that a link names follows them.
  std::vector<Link> links{};
};

Network make_network(const NetworkData& data, const NetworkOptions& options = {});

struct Demand {
  Router source = 0;
  Router target = 0;
  double rate = 1;
};

/// From any file that --demands takes.
std::vector<Demand> load_demands(const Network& network, const std::string& path);
/// Those of --random-demands and --seed.
std::vector<Demand> random_demands(const Network& network, std::size_t count, std::uint64_t seed = 1);
/// One of rate 1 for each ordered pair.
std::vector<Demand> full_mesh(const Network& network);

/// With unicast traffic that loads the links first, as --background does.
Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const std::string& scheme,
                    const PlanOptions& options, const std::vector<Demand>& background);
Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const Scheme& scheme,
                    const PlanOptions& options, const std::vector<Demand>& background);

/// An LSP with its route. Several paths from one source must form a tree.
struct Lsp {
  std::string name{};
  std::vector<std::vector<Router>> paths{};
  double rate = 1;
};

struct Search {
  std::optional<double> effort{};
  std::optional<double> time_limit{};
  std::optional<std::uint64_t> seed{};
};

enum class Routing : std::uint8_t { kCspf, kPira, kExact, kMira, kBalance };
enum class LabelSpace : std::uint8_t { kPlatform, kInterface };
enum class Objective : std::uint8_t { kTotal, kMax };

struct LabelOptions {
  Routing routing = Routing::kCspf;
  std::optional<std::size_t> paths{};
  std::optional<double> capacity{};
  std::optional<LabelSpace> label_space{};
  bool php = false;
  std::optional<std::size_t> max_depth{};
  std::optional<Objective> objective{};
  std::optional<std::size_t> wavelengths{};
  std::optional<std::size_t> label_bits{};
  Search search{};
  std::optional<std::size_t> max_tunnel{};
  bool into_trees = false;
  std::optional<std::string> payload_mix{};  ///< "BYTES:SHARE,BYTES:SHARE"
};

/// Routes the demands first. Throws Error if exact routing finds no plan.
Plan plan_labels(const Network& network, const std::vector<Demand>& demands, const std::string& method,
                 const LabelOptions& options = {});
Plan plan_labels(const Network& network, const std::vector<Lsp>& lsps, const std::string& method,
                 const LabelOptions& options = {});

/// The LSPs of --random-lsps. They are drawn with the options' `paths` and `search.seed`.
struct RandomLsps {
  std::size_t count = 0;
  std::optional<std::size_t> group_size{};  ///< Makes them P2MP, each with this many egresses.
  std::optional<std::size_t> endpoints{};
};

Plan plan_random_labels(const Network& network, const RandomLsps& lsps, const std::string& method,
                        const LabelOptions& options = {});

enum class OpticalNode : std::uint8_t { kSad, kTac, kNsTac, k2Stc, k2Stcg };
enum class LossCase : std::uint8_t { kBest, kAverage, kWorst, kIdeal };

struct LightOptions {
  OpticalNode node = OpticalNode::k2Stc;
  std::optional<std::size_t> node_ports{};
  std::optional<LossCase> loss_case{};
  std::optional<double> budget_db{};
  std::optional<double> fibre_loss{};
  std::optional<double> span_km{};
  std::optional<std::size_t> wavelengths{};
  std::optional<std::size_t> capacity{};
  Search search{};
};

Plan plan_light_trees(const Network& network, const std::vector<Group>& groups, const std::string& method,
                      const LightOptions& options = {});

enum class Architecture : std::uint8_t { kLightpaths, kLighttours };  ///< G and G+.

struct GroomOptions {
  Architecture architecture = Architecture::kLighttours;
  std::optional<std::size_t> wavelengths{};
  std::optional<double> capacity{};
  std::optional<std::size_t> transmitters{};
  std::optional<std::size_t> receivers{};
  bool conversion = false;
  bool single_hop = false;
  std::optional<std::size_t> max_hops{};
  std::optional<double> max_km{};
  Search search{};
};

Plan plan_grooming(const Network& network, const std::vector<Demand>& demands, const std::string& method,
                   const GroomOptions& options = {});
/// Labels for a grooming plan's demands, with each of its tours as one link: `labels --virtual`.
Plan plan_virtual_labels(const Plan& grooming, const std::string& method, const LabelOptions& options = {});

enum class Trigger : std::uint8_t { kTraffic, kRequest, kTopology, kSource };

struct SignalOptions {
  std::vector<Trigger> triggers{};  ///< A row for each. With none, all that apply but kSource.
  bool dense = false;
  std::optional<Router> rp{};
  bool join_messages = false;
  std::optional<std::size_t> labels{};
  bool no_conversion = false;
  std::optional<std::size_t> packets{};
  std::optional<double> interval_ms{};
  std::optional<double> idle_ms{};
  std::optional<double> hold_down_ms{};
  std::optional<double> linger_ms{};
  std::optional<double> processing_ms{};
};

/// Random sessions, to measure blocking.
struct Sessions {
  std::size_t count = 0;
  std::optional<std::size_t> group_size{};
  std::optional<double> arrival_rate{};
  std::optional<double> traffic_ms{};
  std::optional<double> silence_ms{};
  std::optional<std::uint64_t> seed{};
};

/// Every receiver joins, and every source then sends.
Measurement simulate_signalling(const Network& network, const std::vector<Group>& groups,
                                const SignalOptions& options = {});
Measurement simulate_sessions(const Network& network, const Sessions& sessions,
                              const SignalOptions& options = {});

/// A plan file of any kind, whoever wrote it. `warn` is told of what was assumed or ignored.
Plan load_plan(const std::string& path, const std::function<void(const std::string&)>& warn = {});

enum class Protection : std::uint8_t { kLink, kNode };

/// Links that fail together. Each pair stands for all the links between two routers.
struct Risk {
  std::string name{};
  std::vector<std::pair<Router, Router>> links{};
};

/// From CSV of risk,source,target.
std::vector<Risk> load_risks(const Network& network, const std::string& path);

/// The plan with the backups of --protect, whose figures `measure` then has. It must use only labels, in the
/// platform space, or BIER.
Plan protect(const Plan& plan, Protection protection, const std::vector<Risk>& risks = {});

enum class Detail : std::uint8_t { kFlow, kRouter, kLink };

struct VerifyOptions {
  bool saturate = false;
  std::optional<Detail> by{};  ///< A row for each of these, and not one for the plan.
  std::optional<std::string> payload_mix{};
};

/// Runs a plan of any kind afresh, knowing nothing of how it was made.
Measurement verify(const Plan& plan, const VerifyOptions& options = {});

/// The rows of `coppice trace` for the flow of this name. Of packets, each row is a copy, with its `share`.
Measurement trace_flow(const Plan& plan, const std::string& flow);
/// As `trace --fail`: with all the links between each pair of routers down.
Measurement trace_flow(const Plan& plan, const std::string& flow,
                       const std::vector<std::pair<Router, Router>>& failed);

}  // namespace coppice::api
#pragma GCC visibility pop
