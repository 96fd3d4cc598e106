#include "formats/networks/network_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/meaning/rate_units.hpp"
#include "network/transit.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

double parse_coordinate(const Attribute& attribute, const Where& where) {
  const auto number = parse_real(attribute.text);
  if (!number || std::abs(*number) > limits::kQuantity) {
    throw InputError(where, fmt::format("{} must be a finite number, not {}", quote(attribute.key),
                                        quote(attribute.text)));
  }
  return *number;
}

}  // namespace

NetworkBuilder::NetworkBuilder(std::string file_name, std::string format, const Reading& reading)
    : file_name_(std::move(file_name)),
      reading_(reading),
      link_quantities_(file_name_, kLinkQuantities, reading),
      line_labels_(file_name_, kLinkQuantities, reading),
      rates_(file_name_, {&meanings::kRate}, reading) {
  file.format = std::move(format);
}

void NetworkBuilder::note(const std::string& remark) const { reading_.warn(file_name_ + ": " + remark); }

Role NetworkBuilder::read_role(std::string_view text) {
  const std::string word = keyword(text);
  if (among(word, {"edge", "pe"})) return Role::kEdge;
  if (among(word, {"aggregation", "pa"})) return Role::kAggregation;
  if (!among(word, {"core", "p"}) && unknown_roles_.size() < 5) unknown_roles_.insert(quote(text));
  return Role::kCore;
}

/// Nothing unless it is a truth value: the key may mean something else in a file that is not about IS-IS.
std::optional<bool> NetworkBuilder::read_overload(std::string_view text) {
  const std::string word = ascii_lower(text);
  if (parse_real(text) == 1 || among(word, {"true", "yes", "y", "on", "set"})) return true;
  if (parse_real(text) == 0 || among(word, {"false", "no", "n", "off", "clear"})) return false;
  if (unknown_overload_.empty()) unknown_overload_ = quote(text);
  return std::nullopt;
}

void NetworkBuilder::add_router(std::string_view id, const Attributes& attributes, std::size_t line) {
  const Where where{file_name_, line};
  if (ids_.size() >= limits::kRouters)
    throw InputError(where, "over the limit of " + counted(limits::kRouters, "router"));
  if (trim(id).empty()) throw InputError(where, "this node has no id");
  if (attributes.size() > limits::kColumns)
    throw InputError(where, "over the limit of " + counted(limits::kColumns, "attribute"));
  if (!ids_.emplace(id, router_id(ids_.size())).second)
    throw InputError(where, "node " + quote(id) + " is defined twice");

  Router router{.id = std::string(id)};
  std::array<std::optional<double>, 2> degrees;
  std::array<std::optional<double>, 2> plain;
  for (const Attribute& attribute : attributes) {
    const std::string_view text = trim(attribute.text);
    const std::string key = keyword(attribute.key);
    if (text.empty() || key.empty() || key == "id") continue;
    if (is_missing(text) && key != "label" && key != "name") continue;
    if (key == "label" || key == "name") {
      if (key == "label" || router.name.empty()) router.name = text;
    } else if (key == "role") {
      router.role = read_role(text);
    } else if (const auto bit = among(key, {"overload", "overloaded"}) ? read_overload(text) : std::nullopt) {
      router.overloaded = *bit;
    } else if (among(key, {"lon", "long", "lng", "longitude", "lat", "latitude"})) {
      degrees[key.starts_with("la") ? 1 : 0] = parse_coordinate(attribute, at(attribute, line));
    } else if (key == "x" || key == "y") {
      plain[key == "y" ? 1 : 0] = parse_coordinate(attribute, at(attribute, line));
    } else if (among(key, {"maxentries", "transmitters", "receivers"})) {
      router.attributes.emplace_back(attribute.key,
                                     parse_quantity(text, quote(attribute.key), at(attribute, line)));
    } else if (const auto number = parse_real(text)) {
      router.attributes.emplace_back(attribute.key, *number);
    }
  }
  if (std::max(router.name.size(), id.size()) > limits::kNameBytes) {
    throw InputError(where,
                     fmt::format("this router's name is over the limit of {} bytes", limits::kNameBytes));
  }
  const auto point = [](const std::optional<double>& x, const std::optional<double>& y) {
    return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
  };
  const auto on_earth = point(degrees[0], degrees[1]);
  if (on_earth && !has_degree_keys_) {  // Places in a drawing do not mix with places on the earth.
    for (Router& earlier : file.network.routers) earlier.position.reset();
    has_degree_keys_ = true;
  }
  router.position = has_degree_keys_ ? on_earth : point(plain[0], plain[1]);
  file.network.routers.push_back(std::move(router));
}

RouterId NetworkBuilder::router(std::string_view id, std::string_view what, std::size_t line) const {
  if (const auto found = ids_.find(std::string(id)); found != ids_.end()) return found->second;
  std::vector<std::string> ids;
  ids.reserve(ids_.size());
  for (const Router& known : file.network.routers) ids.push_back(known.id);
  const std::string near = closest(id, ids);
  throw InputError(Where{file_name_, line},
                   fmt::format("this {} names node {}, which is not defined", what, quote(id)),
                   near.empty() ? "" : "the nearest is " + quote(near));
}

void NetworkBuilder::add_link(std::string_view source, std::string_view target, const Attributes& attributes,
                              bool directed, std::size_t line, const std::vector<std::string>& labels) {
  LinkRecord record{router(source, "link", line), router(target, "link", line), {}, directed};
  for (const Attribute& attribute : attributes) {
    if (attribute.key.size() >= 6 && keyword(attribute.key) == "oneway")
      record.one_way = among(keyword(attribute.text), {"true", "1", "yes"});
  }
  auto found = link_quantities_.read(attributes, line);
  line_labels_.supply(labels, line, found);
  const auto value = [&](std::size_t at) {
    return found[at] ? std::optional(found[at]->value) : std::nullopt;
  };
  record.properties = {value(0), value(1), value(2), value(3)};
  if (found[3]) {
    record.capacity_has_unit = found[3]->had_unit;
    capacity_unit_gaps_.note(record.capacity_has_unit, line);
  }
  add_link(record, line);
}

void NetworkBuilder::add_link(const LinkRecord& record, std::size_t line) {
  if (records_.size() >= limits::kLinks)
    throw InputError(Where{file_name_, line}, "over the limit of " + counted(limits::kLinks, "link"));
  if (record.capacity_has_unit) file.network.capacity_unit = kRateUnit;
  if (record.source != record.target) {
    metric_gaps_.note(record.properties.metric.has_value(), line);
    capacity_gaps_.note(record.properties.capacity.has_value(), line);
  }
  records_.push_back(record);
}

void NetworkBuilder::add_demand(std::string_view source, std::string_view target, double rate,
                                std::size_t line) {
  if (file.demands.size() >= limits::kFlows)
    throw InputError(Where{file_name_, line}, "over the limit of " + counted(limits::kFlows, "demand"));
  file.demands.push_back({router(source, "demand", line), router(target, "demand", line), rate});
}

void NetworkBuilder::add_demand(std::string_view source, std::string_view target,
                                const Attributes& attributes, std::size_t line) {
  auto rate = rates_.read(attributes, line).front();
  // A lone number is the rate, whatever its name.
  const auto lone = rates_.unknown().size() == 1 && !rate && !reading_.chose(meanings::kRate, "none")
                        ? std::ranges::find(attributes, *rates_.unknown().begin(), &Attribute::key)
                        : attributes.end();
  if (lone != attributes.end() && is_amount(lone->text)) {
    const Amount amount =
        parse_amount(split_amount(lone->text).value(), meanings::kRate, lone->key, at(*lone, line));
    rate = {amount.value(nullptr), amount.unit != nullptr};
    lone_rate_ = lone->key;
  }
  rate_gaps_.note(rate.has_value(), line);
  if (rate) rates_have_unit_ = rates_have_unit_.value_or(false) || rate->had_unit;
  add_demand(source, target, rate ? rate->value : 1, line);
}

void NetworkBuilder::declare_units(std::string_view of_capacities, std::string_view of_demands) {
  if (trim(of_capacities).empty() && trim(of_demands).empty()) return;
  units_declared_ = true;
  if (reading_.options().stored) {
    file.network.capacity_unit = of_capacities;
    return;
  }
  const Unit* capacity_unit = find_unit(of_capacities, Dimension::kBitRate);
  const Unit* demand_unit = find_unit(of_demands, Dimension::kBitRate);
  const bool both_matter =
      !file.demands.empty() && std::ranges::any_of(records_, [](const LinkRecord& record) {
        return record.properties.capacity.has_value();
      });
  if (both_matter && (capacity_unit == nullptr || demand_unit == nullptr) &&
      keyword(of_capacities) != keyword(of_demands)) {
    const auto name = [](std::string_view unit) { return trim(unit).empty() ? "no unit" : quote(unit); };
    if (!trim(of_capacities).empty() && !trim(of_demands).empty()) {
      throw InputError(Where{file_name_, 1},
                       fmt::format("capacities are in {} and demands in {}, which cannot be compared",
                                   name(of_capacities), name(of_demands)),
                       "give both in one unit, or in units of bit rate such as Gbps");
    }
    note(fmt::format("capacities are in {} and demands in {}; both are taken to be in the one that is named",
                     name(of_capacities), name(of_demands)));
    capacity_unit = demand_unit = capacity_unit != nullptr ? capacity_unit : demand_unit;
  }
  for (LinkRecord& record : records_) {
    auto& capacity = record.properties.capacity;
    if (capacity && capacity_unit != nullptr && !record.capacity_has_unit)
      capacity = capacity_unit->convert(*capacity);
  }
  for (Demand& demand : file.demands) {
    if (demand_unit != nullptr && rates_have_unit_ != true) demand.rate = demand_unit->convert(demand.rate);
  }
  if (file.network.capacity_unit.empty())
    file.network.capacity_unit = capacity_unit != nullptr ? kRateUnit : of_capacities;
}

void NetworkBuilder::name_routers() {
  std::unordered_map<std::string, std::size_t> uses;
  for (Router& router : file.network.routers) {
    if (router.name.empty()) router.name = trim(router.id);
    ++uses[router.name];
  }
  std::size_t renamed = 0;
  std::string example;
  for (Router& router : file.network.routers) {
    if (uses[router.name] == 1) continue;
    router.name.append("#").append(trim(router.id));
    while (!uses.emplace(router.name, 1).second) router.name += '\'';
    if (renamed++ == 0) example = router.name;
  }
  if (renamed > 0)
    note(fmt::format("{} share a label, so each is named label#id, as in {}", counted(renamed, "router"),
                     quote(example)));
}

void NetworkBuilder::place_routers() {
  Point reach;
  for (const Router& router : file.network.routers) {
    if (!router.position) continue;
    reach = {std::max(reach.x, std::abs(router.position->x)),
             std::max(reach.y, std::abs(router.position->y))};
  }
  if (reach.x == 0 && reach.y == 0) {
    for (Router& router : file.network.routers) router.position.reset();
    return;
  }
  // Layout programs place nodes within the unit square, where the earth has only sea.
  const bool claimed = has_degree_keys_ || (axes == Axes::kMaybeDegrees && std::max(reach.x, reach.y) > 1.5);
  file.network.geographic = claimed && reach.x <= 180 && reach.y <= 90;
  if (claimed && !file.network.geographic)
    note("the coordinates are not degrees, so no length is worked out from them");
}

void NetworkBuilder::measure_links() {
  std::size_t measured = 0;
  for (Link& link : file.network.links) {
    const auto& from = file.network.routers[index(link.source)].position;
    const auto& to = file.network.routers[index(link.target)].position;
    if (!file.network.geographic || !from || !to) continue;
    const double length = std::round(distance_km(*from, *to) * 1000) / 1000;
    if (!link.forward.length_km) ++measured;
    link.forward.length_km = link.forward.length_km.value_or(length);
    if (link.backward) link.backward->length_km = link.backward->length_km.value_or(length);
  }
  if (measured > 0)
    note(fmt::format(
        "great-circle lengths worked out for {} of {}{}", with_commas(static_cast<std::int64_t>(measured)),
        counted(file.network.links.size(), "link"),
        has_degree_keys_ ? "" : "; if the places are a drawing's, give --column length_km=none"));
}

void NetworkBuilder::report_guesses() const {
  const Warn& warn = reading_.warn();
  link_quantities_.report("link");
  line_labels_.report();
  metric_gaps_.report(file_name_, "link", "metric", "it counts as 1", warn);
  capacity_gaps_.report(file_name_, "link", "capacity", "it has no limit", warn);
  rate_gaps_.report(file_name_, "demand", "rate", "it counts as 1", warn);
  if (!lone_rate_.empty())
    note(fmt::format("the demands' {} is taken to be the rate; --column rate=none ignores it",
                     quote(lone_rate_)));
  if (lone_rate_.empty() || rates_.unknown().size() > 1) rates_.report("demand");
  if (units_declared_) return;
  capacity_unit_gaps_.report(file_name_, "capacity", "unit", "it is taken to be in Mbit/s", warn);
  if (rates_have_unit_)
    compare_units(file_name_, *rates_have_unit_, capacity_unit(file.network, reading_), reading_);
}

NetworkFile NetworkBuilder::finish() && {
  if (file.network.routers.empty()) throw InputError(Where{file_name_, 1}, "the file defines no routers");
  name_routers();
  join_directions(records_, arrows, file_name_, reading_, file);
  place_routers();
  if (!reading_.chose(meanings::kLength, "none")) measure_links();
  report_guesses();
  if (!reading_.options().stored)
    mark_transit_routers(file.network, [&](const std::string& remark) { note(remark); });
  if (!unknown_roles_.empty()) {
    note(fmt::format("role {} read as core; the roles are core, aggregation and edge",
                     listed({unknown_roles_.begin(), unknown_roles_.end()})));
  }
  if (!unknown_overload_.empty())
    note(fmt::format("overload {} is neither 1 nor 0, so that router still passes traffic on",
                     unknown_overload_));
  if (trim(file.network.name).empty()) {
    const std::string base = file_name_.substr(file_name_.rfind('/') + 1);
    file.network.name = base.substr(0, base.rfind('.'));
  }
  return std::move(file);
}

}  // namespace coppice
