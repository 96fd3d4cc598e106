#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <unordered_set>
#include <utility>

#include "formats/plans/packet_plan_file.hpp"
#include "headers/labels/plan_part.hpp"
#include "headers/soundness.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kLargestCount = std::size_t{1} << 40;
constexpr std::size_t kMostCopies = 255;

HeaderKind read_header_kind(Element type) {
  const auto* found = std::ranges::find(Kinds::kTraits, type.name(), &KindTraits::name);
  if (found != Kinds::kTraits.end()) return static_cast<HeaderKind>(found - Kinds::kTraits.begin());
  std::vector<std::string> names;
  for (const KindTraits& kind : Kinds::kTraits) names.emplace_back(kind.name);
  type.fail("no header type named " + quote(type.text()), suggest(type.text(), names));
}

std::optional<std::size_t> read_count(const PlanReader& file, std::string_view key, std::size_t least = 0) {
  const auto given = file.parameter(key);
  return given ? std::optional(given->count(least, kLargestCount)) : std::nullopt;
}

Background read_background(const PlanReader& file) {
  auto demands = std::make_shared<std::vector<Demand>>();
  for (const Element record : file.root().items_of("background")) {
    demands->push_back({file.router(record.record().require("source")), file.router(record.require("target")),
                        record.require("rate").quantity(limits::kRate)});
  }
  return demands->empty() ? nullptr : demands;
}

// Each kind of plan reads only what its meter checks, so that any other limit is reported as ignored.
PlanParameters read_multicast_parameters(const PlanReader& file) {
  PlanParameters parameters{.made_by = file.parameters(),
                            .payload_bytes = read_count(file, "payload", 1),
                            .limits = {read_count(file, "max_entries"), read_count(file, "max_header")}};
  if (const auto stretch = file.parameter("max_stretch")) parameters.limits.max_stretch = stretch->quantity();
  if (const auto capacity = file.parameter("capacity"); capacity && capacity->text() != "file")
    parameters.capacities.for_all = capacity->quantity(limits::kRate);
  if (const auto limit = file.parameter("utilisation_limit")) {
    parameters.limits.max_utilisation = limit->quantity();
    if (!parameters.capacities.for_all && !file.topology().network().has(&LinkProperties::capacity))
      limit->fail("the plan limits utilisation, but no link has a capacity");
  }
  parameters.background = read_background(file);
  return parameters;
}

PlanParameters read_label_parameters(PlanReader& file, LabelSpace space) {
  PlanParameters parameters{.made_by = file.parameters(),
                            .blocked = read_count(file, "blocked"),
                            .label_bits = read_count(file, "label_bits"),
                            .max_depth = read_count(file, "max_depth"),
                            .max_tunnel = read_count(file, "max_tunnel")};
  if (const auto rate = file.parameter("blocked_rate")) {
    parameters.blocked_rate = rate->quantity(std::numeric_limits<double>::max());
    if (parameters.blocked_rate > 0 && parameters.blocked.value_or(0) == 0)
      file.defect(*rate, "the parameters give a blocked rate, but no demand is blocked");
  }
  if (const auto php = file.parameter("php")) parameters.php = php->truth();
  if (const auto objective = file.parameter("objective"); objective && objective->name() == "max")
    parameters.objective = LabelObjective::kBusiestRouter;
  if (const auto capacity = file.parameter("capacity")) {
    parameters.capacities.from_network = capacity->text() == "file";
    if (!parameters.capacities.from_network)
      parameters.capacities.for_all = capacity->quantity(limits::kRate);
  }
  if (const auto claimed = file.parameter("label_space");
      claimed && claimed->name() != label_space_name(space)) {
    file.defect(*claimed, fmt::format("the parameters name the label space {}, but the tables are in {}",
                                      quote(claimed->text()), quote(label_space_name(space))));
  }
  // These say how the routes were found and the labels counted.
  for (const char* key : {"routing", "paths", "thesis_count", "into_trees"})
    static_cast<void>(file.parameter(key));
  return parameters;
}

std::optional<Protection> read_protection(Element word) {
  for (const Protection protection : {Protection::kLink, Protection::kNode}) {
    if (word.text() == protection_name(protection)) return protection;
  }
  word.fail("'protect' is 'link' or 'node', not " + quote(word.text()));
}

std::vector<Risk> read_shared_risks(const PlanReader& file) {
  std::vector<Risk> risks;
  const std::size_t links = file.topology().network().links.size();
  for (const Element record : file.root().items_of("risks")) {
    Risk& risk = risks.emplace_back(Risk{std::string(record.record().require("name").name())});
    for (const Element link : record.require("links").list()) {
      risk.links.push_back(link.count(0, kLargestCount));
      if (risk.links.back() < links) continue;
      link.fail(fmt::format("risk {} names link {}, but the network has {}", quote(risk.name),
                            risk.links.back(), counted(links, "link")),
                "links are counted from 0");
    }
  }
  return risks;
}

class Reader final : public PartReader {
 public:
  explicit Reader(PlanReader& file)
      : file_(file),
        topology_(file.topology()),
        of_lsps_(file.kind() == "labels"),
        tables_(std::make_shared<Tables>(topology_, read_label_space(file.root()))) {}

  Plan run() {
    Plan plan;
    if (file_.version() > 1) tables_->labels.allow_segments();
    plan.kind = of_lsps_ ? Plan::Kind::kLabels : Plan::Kind::kMulticast;
    plan.parameters =
        of_lsps_ ? read_label_parameters(file_, tables_->labels.space()) : read_multicast_parameters(file_);
    if (of_lsps_) wavelengths_ = read_count(file_, "wavelengths");
    if (of_lsps_) plan.parameters.shared_inputs = read_shared_inputs();
    if (const auto formats = file_.root().find("headers")) {
      tables_->each_slot(
          [&](auto kind, auto& slot) { kind.read_format(topology_, formats->record(), slot); });
    }
    PerRouter<bool> seen(topology_.router_count());
    for (const Element tables : file_.root().require("routers").record()) {
      const RouterId router = file_.router(tables.key(), tables);
      if (seen[router]) tables.fail("router " + quote(tables.key()) + " is listed twice");
      seen[router] = true;
      tables.mark_read();
      tables_->each_slot([&](auto kind, auto& slot) { kind.read_router(*this, tables, router, slot); });
    }
    Problems clashes;
    check_receiver_ids(topology_, *tables_, clashes);
    for (const std::string& clash : clashes.lines())
      defect(file_.root().require("headers").require("bier"), clash);
    auto flows = std::make_shared<std::vector<Flow>>();
    for (const Element record : file_.root().require("flows").list()) {
      flows->push_back(read_flow(record));
      // The label spaces would be sized without those that have none.
      if (flows->back().wavelength.has_value() != flows->front().wavelength.has_value())
        defect(record, "either every LSP has a 'wavelength', or none has");
    }
    read_protection_into(plan.parameters);
    plan.routes = file_.routes();
    plan.tables = tables_;
    plan.flow_count = flows->size();
    plan.read_flow = [flows](std::size_t position, Flow& flow) { flow = (*flows)[position]; };
    return plan;
  }

  [[nodiscard]] const Topology& topology() const override { return topology_; }

  std::optional<LinkId> port(RouterId router, Element record) override {
    const auto to = record.record().find("to");
    if (!to && !record.has("to"))
      record.fail("this entry has no 'to'", R"(write "to": null to deliver here)");
    if (!to) return kDeliver;
    const LinkId link = file_.link(router, file_.router(*to), record.find("link"), record);
    return link == kNoLink ? std::nullopt : std::optional(link);
  }

  std::optional<LinkId> arrival(RouterId router, Element record) override {
    const LinkId link =
        file_.link(file_.router(record.require("from")), router, record.find("from_link"), record);
    return link == kNoLink ? std::nullopt : std::optional(link);
  }

  void expect_version_2(Element key) override {
    if (file_.version() > 1 || std::exchange(warned_of_version_, true)) return;
    warn(key, quote(key.key()) +
                  " is followed here, but release 0.1.0 would ignore it: make the plan's version 2");
  }
  void note_backup(Element key) override {
    expect_version_2(key);
    if (!first_backup_) first_backup_ = key;
  }
  void defect(Element where, const std::string& problem) override { file_.defect(where, problem); }
  void warn(Element where, const std::string& remark) override { file_.warn(where, remark); }

 private:
  /// After all backups have been noted.
  void read_protection_into(PlanParameters& parameters) {
    parameters.risks = read_shared_risks(file_);
    if (!parameters.risks.empty()) note_backup(file_.root().require("risks"));
    if (const auto protect = file_.parameter("protect")) {
      expect_version_2(*protect);
      parameters.protect = read_protection(*protect);
    } else if (first_backup_) {
      warn(*first_backup_,
           fmt::format("the plan has {}, but no 'protect' among its parameters: taking 'link'",
                       quote(first_backup_->key())));
      parameters.protect = Protection::kLink;
    }
  }

  SharedInputs read_shared_inputs() {
    SharedInputs inputs;
    const std::vector<Element> records = file_.root().items_of("shared_inputs");
    if (records.empty()) return inputs;
    inputs.first = PerLink<LinkId>(topology_.link_count());
    for (const LinkId link : IdRange<LinkId>{topology_.link_count()}) inputs.first[link] = link;
    PerLink<bool> joined(topology_.link_count());
    for (const Element record : records) {
      const RouterId router = file_.router(record.record().require("router"));
      const auto link = arrival(router, record);
      const auto first = arrival(router, record.require("joins").record());
      if (!link || !first) continue;
      if (*link == *first || inputs.is_copy(*link) || inputs.is_copy(*first) || joined[*link])
        record.fail("a link may join only one other, which itself joins none");
      inputs.first[*link] = *first;
      joined[*first] = true;
    }
    return inputs;
  }

  void read_packet(Element record, Flow& flow) {
    Packet& packet = flow.add_packet(read_header_kind(record.require("type")));
    if (packet.kind != HeaderKind::kNone) {
      packet.header = read_bits(record.require("header"), record.require("bits").count(0, UINT32_MAX));
    } else if (const auto bits = record.find("bits");
               !record.text_of("header").empty() || (bits && bits->count(0, UINT32_MAX) > 0)) {
      defect(record, fmt::format("flow {}: a packet of type 'none' has a header", quote(flow.group.name)));
    }
    read_branches(*this, flow.group.source, record, packet.branches);
    if (const auto label = record.find("label")) {
      if (record.find("branches")) record.fail("a packet has 'label' or 'branches', not both");
      packet.label = narrow(label->count(1, kLargestStoredLabel));
    }
    // Labels can carry a packet all the way, and then no router's step would look at its header.
    if (const std::string flaw = header_flaw(packet.kind, packet.header.view(), *tables_); !flaw.empty()) {
      defect(record,
             fmt::format("flow {}: router {} sends a packet of type {}, but {}", quote(flow.group.name),
                         quote(topology_.name(flow.group.source)), quote(traits(packet.kind).name), flaw));
    }
  }

  void read_lsp(Element record, Flow& flow, const std::unordered_set<RouterId>& members) {
    std::unordered_set<RouterId> egresses;
    for (const Element listed : record.items_of("routes")) {
      const std::vector<RouterId>& route = flow.routes.emplace_back(file_.routers(listed));
      if (route.empty()) continue;
      const bool known = members.contains(route.back());
      if (known && egresses.insert(route.back()).second) continue;
      const std::string lsp = quote(flow.group.name);
      const std::string egress = quote(topology_.name(route.back()));
      known ? warn(listed, fmt::format("flow {} lists a route to {} twice", lsp, egress))
            : defect(listed, fmt::format("flow {} has a route to {}, which is not one of its receivers", lsp,
                                         egress));
    }
    if (flow.routes.empty() && file_.version() == 1)
      record.fail("this LSP has no 'routes'", "only in a plan of version 2 may an LSP take any path");
    if (flow.routes.empty() && flow.group.receivers.empty()) record.fail("this LSP has no receiver");
    const auto wavelength = record.find("wavelength");
    if (!wavelength) return;
    const std::size_t number = wavelength->count(0, kLargestCount);
    flow.wavelength = number;
    if (number < wavelengths_.value_or(SIZE_MAX)) return;
    defect(*wavelength,
           fmt::format("flow {} is on wavelength {}, but the plan has {}", quote(flow.group.name), number,
                       counted(wavelengths_.value_or(0), "wavelength")));
  }

  Flow read_flow(Element record) {
    Flow flow;
    Group& group = flow.group;
    group.name = record.require("name").name();
    group.source = file_.router(record.require("source"));
    group.receivers = file_.routers(record.require("receivers"));
    std::unordered_set<RouterId> members{group.source};
    for (const RouterId receiver : group.receivers) {
      if (members.insert(receiver).second) continue;
      record.fail(fmt::format("flow {} has {} twice among its source and receivers", quote(group.name),
                              quote(topology_.name(receiver))));
    }
    if (const auto rate = record.find("rate")) group.rate = rate->quantity(limits::kRate);
    if (const auto copies = record.find("copies")) {
      flow.copies = copies->count(1, kMostCopies);
      if (flow.copies > 1) expect_version_2(*copies);
    }
    if (of_lsps_) read_lsp(record, flow, members);
    if (const auto vpn = record.find("vpn")) group.vpn = vpn->name();
    if (const auto scheme = record.find("scheme")) flow.scheme = scheme->name();
    if (!record.items_of("branches").empty())
      read_branches(*this, group.source, record, flow.add_packet(HeaderKind::kNone).branches);
    for (const Element packet : record.items_of("packets")) read_packet(packet, flow);
    return flow;
  }

  PlanReader& file_;
  const Topology& topology_;
  bool of_lsps_;
  bool warned_of_version_ = false;
  std::optional<Element> first_backup_;
  std::shared_ptr<Tables> tables_;
  std::optional<std::size_t> wavelengths_;
};

}  // namespace

Plan read_packet_plan(PlanReader& reader) { return Reader(reader).run(); }

}  // namespace coppice
