#include "formats/plans/plan_envelope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "formats/archives/unpack.hpp"
#include "formats/networks/readers/readers.hpp"
#include "formats/plans/plan_network.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::string_view kFormat = "coppice-plan";
/// Of defects, of remarks and of unread keys.
constexpr std::size_t kKept = 10;

Document watched(Document document) {
  document.watch();
  return document;
}

std::string describe(const UnreadKey& unread) {
  std::string text =
      unread.duplicate
          ? fmt::format("key {} is given twice in one object, and this one is ignored", quote(unread.key))
          : fmt::format("key {} is ignored", quote(unread.key));
  if (unread.count > 1) text += ", here and in " + counted(unread.count - 1, "more place");
  if (const std::string near = closest(unread.key, unread.known); !unread.duplicate && !near.empty())
    text += "; the nearest known key is " + quote(near);
  return text;
}

/// A reader of version 1 would ignore "transit", and stop packets at routers that pass them on. It would
/// ignore "overload" and "sad_switches" too, and find other paths and losses.
int version_needed(const Network& network, const Row& parameters) {
  const bool transit = std::ranges::any_of(network.routers, &Router::transit);
  const bool overload = std::ranges::any_of(network.routers, &Router::overloaded);
  return transit || overload || !parameters["sad_switches"].is_null() ? 2 : 1;
}

NetworkFile open_plan(Element root) {
  if (root.text_of("format") != kFormat) {
    root.fail("this is not a coppice plan",
              R"(a plan has "format": "coppice-plan"; save one with --plan FILE)");
  }
  const Element version = root.require("version");
  if (version.count(1, SIZE_MAX) > kPlanVersion) {
    version.fail(fmt::format("this plan has version {}, but this coppice reads only up to {}", version.text(),
                             kPlanVersion),
                 "use a newer coppice");
  }
  const Element network = root.require("network");
  NetworkFile file = read_node_link(network, Reading([](const std::string&) {}, {.stored = true}));
  read_transit_marks(network, file.network);
  return file;
}

Document parse_plan(const Source& source) {
  require_one_text(source, "a plan");
  return parse_json(source, limits::kPlanBytes / 2, limits::kPlanNesting);
}

}  // namespace

PlanWriter::PlanWriter(const Sink& sink, std::string_view kind, const Row& parameters,
                       const Topology& topology, int least_version)
    : file(sink, "{}"), topology_(topology), records_(topology.network()) {
  file.add_fields(
      Row::record({{"format", kFormat},
                   {"version", std::max(least_version, version_needed(topology.network(), parameters))},
                   {"kind", kind},
                   {"parameters", parameters}}));
  JsonBlock network = file.open("network", "{}");
  records_.write_node_link(network, records_.graph_attributes(), /*mark_transit=*/true);
  network.close();
}

void PlanWriter::name_link(Row& row, std::string_view key, RouterId far_end, std::string_view position_key,
                           LinkId link) const {
  row.set(key, link == kNoLink ? Value() : Value(topology_.name(far_end)));
  if (link != kNoLink && topology_.links_between(topology_.tail(link), topology_.head(link)).size() > 1) {
    row.set(position_key, records_.position(link));
  }
}

Row PlanWriter::port(LinkId link) const {
  Row row;
  name_link(row, "to", link == kNoLink ? kNoRouter : topology_.head(link), "link", link);
  return row;
}

Value PlanWriter::names(std::span<const RouterId> routers) const {
  Value list = Value::list();
  for (const RouterId router : routers) list.push(topology_.name(router));
  return list;
}

PlanReader::PlanReader(const Source& source)
    : document_(watched(parse_plan(source))),
      network_(open_plan(root())),
      routes_(std::make_shared<const Routes>(network_.network)),
      names_(network_.network) {
  review_network(*this, root().require("network"));
}

Row PlanReader::parameters() const {
  const auto all = root().find("parameters");
  if (!all) return Row::record();
  Row row = all->record().to_value();
  // Of a key that is given twice, show the one that `parameter` finds.
  std::vector<Element> given;
  for (const Element each : *all) given.push_back(each);
  for (const Element each : std::views::reverse(given)) {
    if (!each.is_null()) row.set(each.key(), each.to_value());
  }
  return row;
}

std::optional<Element> PlanReader::parameter(std::string_view key) const {
  const auto all = root().find("parameters");
  return all ? all->record().find(key) : std::nullopt;
}

RouterId PlanReader::router(std::string_view name, Element where) const {
  const RouterId found = names_.find(name);
  return found != kNoRouter ? found : names_.require(name, where.where());
}

std::vector<RouterId> PlanReader::routers(Element list) const {
  std::vector<RouterId> found;
  for (const Element name : list.list()) found.push_back(router(name));
  return found;
}

LinkId PlanReader::link(RouterId from, RouterId to, const std::optional<Element>& position, Element where) {
  LinkId found = topology().link_between(from, to);
  if (position && found != kNoLink) {
    found = network_.listed[position->count(0, network_.listed.size() - 1)];
    if (found != kNoLink && topology().tail(found) != from) found = reverse(found);
    if (found != kNoLink &&
        (!topology().exists(found) || topology().tail(found) != from || topology().head(found) != to)) {
      found = kNoLink;
    }
  }
  if (found == kNoLink) {
    defect(where, fmt::format("router {} has no {}link to {}", quote(topology().name(from)),
                              position ? "such " : "", quote(topology().name(to))));
  }
  return found;
}

void PlanReader::defect(Element where, const std::string& problem) {
  where.mark_all_read();
  if (defects_.size() < kKept) defects_.emplace_back(InputError(where.where(), problem).what());
}

void PlanReader::warn(Element where, const std::string& remark) {
  if (remark_count_++ < kKept) remarks_.emplace_back(InputError(where.where(), remark).what());
}

void PlanReader::warn_of_missing_lengths(Element parameter) {
  std::size_t missing = 0;
  for (const Link& link : network_.network.links)
    missing += !link.forward.length_km || (link.backward && !link.backward->length_km) ? 1U : 0U;
  if (missing == 0) return;
  warn(parameter, fmt::format("{} needs lengths, but {} none, and 0 km is assumed", quote(parameter.key()),
                              counted(missing, "link has", "links have")));
}

std::vector<std::string> PlanReader::warnings() const {
  const std::string file = root().where().file;
  std::vector<std::string> lines;
  std::size_t others = 0;
  for (const UnreadKey& unread : document_.unread_keys(kKept, others))
    lines.emplace_back(InputError(Where{file, unread.line}, describe(unread)).what());
  if (others > 0)
    lines.push_back(fmt::format("{}: {} ignored", file, counted(others, "more key is", "more keys are")));
  std::ranges::copy(remarks_, std::back_inserter(lines));
  if (remark_count_ > kKept)
    lines.push_back(fmt::format("{}: and {}", file, counted(remark_count_ - kKept, "more warning")));
  return lines;
}

}  // namespace coppice
