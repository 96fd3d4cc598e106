// The coppice library: load a network, plan with a built-in scheme or your own, and measure the plan by
// forwarding packets through it. jobs.hpp has the other jobs; docs/library.md is the guide to both.
//
// Bad input throws Error. Networks and plans never change, are cheap to copy, and may be shared by threads.
#pragma once
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace coppice::api {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A router's position in its network, from 0.
using Router = std::size_t;
using Label = std::uint32_t;

struct NetworkOptions {
  std::size_t edge_routers = 0;  ///< As --edge-routers; 0 adds none.
  std::string metric = "file";   ///< As --metric.
  /// Told of what was assumed or ignored, here and in later work on this network.
  std::function<void(const std::string&)> warn{};
};

class Network {
 public:
  /// A file in any format that coppice reads, or the name of a built-in network.
  static Network load(const std::string& source, const NetworkOptions& options = {});

  [[nodiscard]] std::size_t router_count() const;
  [[nodiscard]] std::string name(Router router) const;
  [[nodiscard]] Router find(const std::string& name) const;
  /// An edge router sends and receives, but no path passes through it unless it is transit.
  [[nodiscard]] bool is_edge(Router router) const;
  /// An edge router that also forwards and holds state, because the network's other routers do not join it
  /// up.
  [[nodiscard]] bool is_transit(Router router) const;
  /// No path passes through an overloaded router, whatever its role.
  [[nodiscard]] bool is_overloaded(Router router) const;
  /// Those that a link leads to, each once, in order.
  [[nodiscard]] std::vector<Router> neighbours(Router router) const;
  /// With both ends; empty if there is none. The paths from one router form a tree.
  [[nodiscard]] std::vector<Router> shortest_path(Router from, Router to) const;

  struct State;

 private:
  friend struct Access;
  explicit Network(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

/// One source and its receivers.
struct Group {
  std::string name{};
  Router source = 0;
  std::vector<Router> receivers{};  ///< Each once, and not the source.
  double rate = 1;
  std::string vpn{};
};

/// From CSV of group,source,receiver[,rate,vpn].
std::vector<Group> load_groups(const Network& network, const std::string& path);
/// Those of --random-groups and --seed.
std::vector<Group> random_groups(const Network& network, std::size_t count, std::uint64_t seed = 1);

/// One row of results, with the keys that --format json gives it.
class Figures {
 public:
  [[nodiscard]] std::vector<std::string> keys() const;
  /// True is 1. A figure that is null is not a number. An unknown key throws.
  [[nodiscard]] double number(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key) const;
  [[nodiscard]] std::string json() const;

  struct State;

 private:
  friend struct Access;
  explicit Figures(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

struct Measurement {
  std::vector<Figures> rows;
  std::vector<std::string> failures;  ///< What would make the command exit with 1.
};

/// A plan of any kind.
class Plan {
 public:
  /// One row, from running the plan. A limit that is broken is a failure.
  [[nodiscard]] Measurement measure() const;
  /// As a plan file, for verify, trace and export.
  void save(const std::string& path) const;

  struct State;

 private:
  friend struct Access;
  explicit Plan(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

/// As the flags of `coppice multicast`.
struct PlanOptions {
  std::size_t payload_bytes = 1000;
  std::optional<std::size_t> max_entries{};
  std::optional<std::size_t> max_header{};
  std::optional<double> max_stretch{};
  std::vector<std::string> allow{};
  std::uint64_t seed = 1;
  std::optional<double> capacity{};
  std::optional<double> max_utilisation{};
  bool least_utilisation = false;  ///< As --objective utilisation.
};

/// With a built-in scheme, written as for --scheme: "iar:ar=50".
Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const std::string& scheme,
                    const PlanOptions& options = {});

/// Where an entry sends a copy, and the labels that it pushes, top first.
struct Branch {
  std::optional<Router> to{};  ///< A neighbour. With none, the copy is delivered here.
  std::vector<Label> push{};
};

/// What a scheme of your own fills in.
class Tables {
 public:
  Tables() = default;
  Tables(const Tables&) = delete;
  Tables& operator=(const Tables&) = delete;
  virtual ~Tables() = default;

  /// Adds an entry, which pops the top label and takes every branch. Returns its label at that router.
  virtual Label add_entry(Router router, const std::vector<Branch>& branches) = 0;
  /// Sets what the source of the group at a position sends.
  virtual void send(std::size_t group, const std::vector<Branch>& branches) = 0;

  /// As those two, where each copy takes one of several equal branches, in even shares: {{a, b}, {c}} sends
  /// one copy by a or b, and another by c. A branch that delivers must stand alone.
  virtual Label add_split_entry(Router router, const std::vector<std::vector<Branch>>& copies);
  virtual void send_split(std::size_t group, const std::vector<std::vector<Branch>>& copies);
};

struct Scheme {
  std::string name;
  std::function<void(const Network&, const std::vector<Group>&, Tables&)> install;
};

/// With a scheme of your own.
Plan plan_multicast(const Network& network, const std::vector<Group>& groups, const Scheme& scheme,
                    const PlanOptions& options = {});

/// Runs any command, such as {"labels", "cost266", "--method", "best"} or {"verify", "plan.json"}.
Measurement run(const std::vector<std::string>& arguments);

std::string version();

}  // namespace coppice::api
#pragma GCC visibility pop
