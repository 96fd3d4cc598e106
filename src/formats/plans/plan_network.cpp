#include "formats/plans/plan_network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/meaning/attributes.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Whether two words differ, but only in one run of at most two letters.
bool is_slip(std::string_view word, std::string_view meant) {
  if (word == meant) return false;
  for (; !word.empty() && !meant.empty() && word.front() == meant.front(); meant.remove_prefix(1))
    word.remove_prefix(1);
  for (; !word.empty() && !meant.empty() && word.back() == meant.back(); meant.remove_suffix(1))
    word.remove_suffix(1);
  return std::max(word.size(), meant.size()) <= 2;
}

/// A router keeps any number as an attribute, so only one that is nearly the name of a limit is suspect.
void review_node(PlanReader& file, Element node, const Router& router) {
  std::set<std::string> seen;
  for (const Element attribute : node) {
    const std::string word = keyword(attribute.key());
    if (!seen.insert(word).second) continue;
    if (word == "role" || word == "label" || word == "name" || word == "overload" || word == "overloaded" ||
        parse_real(trim(attribute.text())))
      attribute.mark_read();
    const std::string value = keyword(attribute.text());
    if (word == "role" && router.role == Role::kCore && !attribute.is_null() && value != "core" &&
        value != "p") {
      file.warn(attribute, fmt::format("role {} is read as core; the roles are core, aggregation and edge",
                                       quote(attribute.text())));
    }
    for (const char* limit : {"max_entries", "transmitters", "receivers"}) {
      if (!parse_real(trim(attribute.text())) || !is_slip(word, keyword(limit))) continue;
      file.warn(attribute, fmt::format("key {} is ignored; the nearest known key is {}",
                                       quote(attribute.key()), quote(limit)));
    }
  }
  static_cast<void>(node.find("role"));  // So that it can be suggested.
  if (router.role == Role::kEdge && !node.has("transit")) static_cast<void>(node.find("transit"));
}

void review_link(Element link, AttributeReader& quantities) {
  quantities.read(attributes_of(link), link.line());
  std::size_t at = 0;
  for (const Element attribute : link) {
    if (quantities.used(at++) || attribute.is_null()) attribute.mark_read();
  }
  for (const char* usual : {"metric", "length_km", "delay_ms", "capacity"}) {
    if (!link.has(usual)) static_cast<void>(link.find(usual));  // So that it can be suggested.
  }
  if (const auto one_way = link.find("one_way")) static_cast<void>(one_way->truth());
}

}  // namespace

void read_transit_marks(Element network, Network& read) {
  auto router = read.routers.begin();
  for (const Element node : network.require("nodes")) {
    for (const Element attribute : node) {
      // A number under this key is one of the router's own attributes, which plans of version 1 may hold.
      if (!attribute.is("transit") || attribute.kind() != Element::Kind::kBool) continue;
      attribute.mark_read();
      router->transit = router->role == Role::kEdge && attribute.truth();
      break;
    }
    ++router;
  }
}

void review_network(PlanReader& file, Element network) {
  static_cast<void>(network.find("multigraph"));  // NetworkX needs it.
  if (const auto graph = network.find("graph")) {
    if (const auto demands = graph->find("demands")) demands->mark_all_read();
  }
  auto router = file.network().network.routers.begin();
  for (const Element node : network.require("nodes")) review_node(file, node, *router++);
  AttributeReader quantities(network.where().file, kLinkQuantities,
                             Reading([](const std::string&) {}, {.stored = true}));
  const auto links = network.find("links");
  for (const Element link : links ? *links : network.require("edges")) review_link(link, quantities);
}

}  // namespace coppice
