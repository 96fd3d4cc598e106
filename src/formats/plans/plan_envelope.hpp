// What plan files of every kind share: the opening fields, the network, and how a router or a link is named.
// docs/plan-file.md defines the format.
#pragma once
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/networks/network_file.hpp"
#include "formats/networks/network_records.hpp"
#include "formats/networks/router_names.hpp"
#include "formats/text/parsers.hpp"
#include "network/routes.hpp"

namespace coppice {

/// The newest that can be read. A plan is written with the oldest version that has all the keys it needs.
inline constexpr int kPlanVersion = 2;

class PlanWriter {
 public:
  /// Writes the opening fields and the network. The caller adds the rest to `file`, and closes it.
  PlanWriter(const Sink& sink, std::string_view kind, const Row& parameters, const Topology& topology,
             int least_version = 1);

  /// Sets `key` to the link's far end, or to null for kNoLink, and `position_key` too if links there are
  /// parallel.
  void name_link(Row& row, std::string_view key, RouterId far_end, std::string_view position_key,
                 LinkId link) const;
  /// {"to": ...}, for a link or for delivery.
  [[nodiscard]] Row port(LinkId link) const;
  [[nodiscard]] Value names(std::span<const RouterId> routers) const;

  JsonBlock file;

 private:
  const Topology& topology_;
  NetworkRecords records_;
};

class PlanReader {
 public:
  /// Checks the opening fields and reads the network.
  explicit PlanReader(const Source& source);
  PlanReader(const PlanReader&) = delete;
  PlanReader& operator=(const PlanReader&) = delete;
  ~PlanReader() = default;

  [[nodiscard]] Element root() const { return document_.root(); }
  [[nodiscard]] std::string_view kind() const { return root().text_of("kind"); }
  [[nodiscard]] std::size_t version() const { return root().require("version").count(1, kPlanVersion); }
  [[nodiscard]] const NetworkFile& network() const { return network_; }
  [[nodiscard]] const std::shared_ptr<const Routes>& routes() const { return routes_; }
  [[nodiscard]] const Topology& topology() const { return routes_->topology(); }
  /// All of them, to be shown. Only `parameter` counts as reading one.
  [[nodiscard]] Row parameters() const;
  [[nodiscard]] std::optional<Element> parameter(std::string_view key) const;

  [[nodiscard]] RouterId router(Element name) const { return router(name.name(), name); }
  [[nodiscard]] RouterId router(std::string_view name, Element where) const;
  [[nodiscard]] std::vector<RouterId> routers(Element list) const;
  /// The link from one router to another: the one at `position` in the network's list if that is given, and
  /// otherwise the least costly. If there is none, notes a defect at `where` and returns kNoLink.
  LinkId link(RouterId from, RouterId to, const std::optional<Element>& position, Element where);

  /// Notes something that is well formed but that no network could do, which fails the plan's check. The rest
  /// of `where` need not be read.
  void defect(Element where, const std::string& problem);
  [[nodiscard]] const std::vector<std::string>& defects() const { return defects_; }
  /// Notes something that a network could do, but that the author can hardly have meant.
  void warn(Element where, const std::string& remark);
  /// For a `parameter` that rests on the lengths of links.
  void warn_of_missing_lengths(Element parameter);
  /// Once all has been read: the first few remarks, and the keys that nothing asked for.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  Document document_;
  NetworkFile network_;
  std::shared_ptr<const Routes> routes_;
  RouterNames names_;
  std::vector<std::string> defects_;
  std::vector<std::string> remarks_;
  std::size_t remark_count_ = 0;
};

}  // namespace coppice
