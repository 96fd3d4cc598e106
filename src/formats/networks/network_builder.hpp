// What all network readers share: quantities from attributes, unique router names, pairing the two
// directions of a link, and lengths from coordinates. A reader only finds the records.
#pragma once
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/meaning/attributes.hpp"
#include "formats/meaning/gaps.hpp"
#include "formats/meaning/line_labels.hpp"
#include "formats/networks/directions.hpp"
#include "formats/text/parsers.hpp"

namespace coppice {

class NetworkBuilder {
 public:
  /// What plain `x` and `y` are. Keys such as `lat` and `lon` are degrees whenever they are in range.
  enum class Axes : std::uint8_t { kDrawing, kMaybeDegrees };

  NetworkBuilder(std::string file_name, std::string format, const Reading& reading);

  void add_router(std::string_view id, const Attributes& attributes, std::size_t line);
  [[nodiscard]] bool has_router(std::string_view id) const { return ids_.contains(std::string(id)); }
  /// `what` is the record that names it, for the message if there is no such router.
  [[nodiscard]] RouterId router(std::string_view id, std::string_view what, std::size_t line) const;
  /// Both ends must have been added. A directed link is paired with its opposite, if one is listed.
  /// The `labels` of a drawn line supply what its attributes lack.
  void add_link(std::string_view source, std::string_view target, const Attributes& attributes, bool directed,
                std::size_t line, const std::vector<std::string>& labels = {});
  void add_link(const LinkRecord& record, std::size_t line);
  void add_demand(std::string_view source, std::string_view target, double rate, std::size_t line);
  /// Its rate is among the attributes, or else 1.
  void add_demand(std::string_view source, std::string_view target, const Attributes& attributes,
                  std::size_t line);
  /// For a format that names the units of all its capacities and all its demands. Those that are known become
  /// Mbit/s. Call it after the last link and demand.
  void declare_units(std::string_view of_capacities, std::string_view of_demands);
  /// Later errors and warnings name this file.
  void locate_in(std::string file_name) { file_name_ = std::move(file_name); }
  void note(const std::string& remark) const;

  NetworkFile finish() &&;

  NetworkFile file;
  Axes axes = Axes::kDrawing;
  Arrows arrows = Arrows::kMeant;

 private:
  [[nodiscard]] Where at(const Attribute& attribute, std::size_t line) const {
    return {file_name_, attribute.line == 0 ? line : attribute.line};
  }
  Role read_role(std::string_view text);
  std::optional<bool> read_overload(std::string_view text);
  void name_routers();
  void place_routers();
  void measure_links();
  void report_guesses() const;

  std::string file_name_;
  Reading reading_;
  AttributeReader link_quantities_;
  LineLabels line_labels_;
  AttributeReader rates_;
  std::unordered_map<std::string, RouterId> ids_;
  std::vector<LinkRecord> records_;
  std::set<std::string> unknown_roles_;
  std::string unknown_overload_;
  Gaps metric_gaps_;
  Gaps capacity_gaps_;
  Gaps capacity_unit_gaps_;
  Gaps rate_gaps_;
  std::string lone_rate_;
  bool units_declared_ = false;
  std::optional<bool> rates_have_unit_;  ///< If any demand has given its rate as an attribute.
  bool has_degree_keys_ = false;
};

}  // namespace coppice
