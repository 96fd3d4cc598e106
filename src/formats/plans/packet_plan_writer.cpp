#include <optional>
#include <vector>

#include "formats/plans/packet_plan_file.hpp"
#include "headers/labels/plan_part.hpp"

namespace coppice {
namespace {

/// A reader of version 1 would ignore equal branches and backups, and so measure something else.
int least_version(const Plan& plan) {
  bool newer = plan.tables->labels.has_segments() || plan.parameters.protect;
  const FlowReader read = plan.read_flow;
  Flow flow;
  for (std::size_t position = 0; position < plan.flow_count && !newer; ++position) {
    read(position, flow);
    newer = flow.copies != 1 || (plan.kind == Plan::Kind::kLabels && flow.routes.empty());
    for (const Packet& packet : flow.packets()) newer = newer || packet.branches.splits();
  }
  return newer ? 2 : 1;
}

class Writer final : public PartWriter {
 public:
  Writer(const Plan& plan, const Sink& sink)
      : plan_(plan),
        topology_(plan.topology()),
        tables_(*plan.tables),
        out_(sink, plan.kind == Plan::Kind::kLabels ? "labels" : "multicast", plan.parameters.to_row(),
             topology_, least_version(plan)) {}

  void run() {
    out_.file.add("label_space", label_space_name(tables_.labels.space()));
    write_shared_inputs();
    Row formats = Row::record();
    tables_.each([&](auto kind, const auto& own) { kind.write_format(own, formats); });
    if (!formats.keys().empty()) out_.file.add("headers", formats);

    routers_.emplace(out_.file.open("routers", "{}"));
    for (const RouterId router : topology_.routers()) write_router(router);
    routers_->close();

    JsonBlock flows = out_.file.open("flows", "[]");
    plan_.each_flow([&](std::size_t, const Flow& flow) { flows.add(flow_record(flow)); });
    flows.close();
    write_background();
    write_risks();
    out_.file.close();
  }

  [[nodiscard]] const Topology& topology() const override { return topology_; }
  [[nodiscard]] Row port(LinkId link) const override { return out_.port(link); }
  void name_arrival(Row& record, LinkId link) const override {
    out_.name_link(record, "from", topology_.tail(link), "from_link", link);
  }

  void add(std::string_view key, const Value& value) override {
    if (value.is_null()) return;
    catch_up();
    close(list_);
    record_->add(key, value);
  }
  void begin_list(std::string key) override { lists_begun_.push_back(std::move(key)); }
  void add_item(const Value& item) override {
    catch_up();
    list_->add(item);
  }

 private:
  static void close(std::optional<JsonBlock>& block) {
    if (block) block->close();
    block.reset();
  }

  /// Opens the router's record and lists, which wait until it is known to hold something.
  void catch_up() {
    if (!record_) record_.emplace(routers_->open(topology_.name(router_), "{}"));
    for (const std::string& key : lists_begun_) {
      close(list_);
      list_.emplace(record_->open(key, "[]"));
    }
    lists_begun_.clear();
  }

  void write_shared_inputs() {
    const SharedInputs& inputs = plan_.parameters.shared_inputs;
    std::optional<JsonBlock> list;
    for (const LinkId link : topology_.links()) {
      if (!inputs.is_copy(link)) continue;
      Row record = Row::record({{"router", topology_.name(topology_.head(link))}});
      Row first = Row::record();
      name_arrival(record, link);
      name_arrival(first, inputs.of(link));
      record.set("joins", first);
      if (!list) list.emplace(out_.file.open("shared_inputs", "[]"));
      list->add(record);
    }
    close(list);
  }

  void write_background() {
    if (!plan_.parameters.background) return;
    JsonBlock list = out_.file.open("background", "[]");
    for (const Demand& demand : *plan_.parameters.background) {
      list.add(Row::record({{"source", topology_.name(demand.source)},
                            {"target", topology_.name(demand.target)},
                            {"rate", demand.rate}}));
    }
    list.close();
  }

  void write_risks() {
    if (plan_.parameters.risks.empty()) return;
    JsonBlock list = out_.file.open("risks", "[]");
    for (const Risk& risk : plan_.parameters.risks)
      list.add(Row::record({{"name", risk.name}, {"links", number_list(risk.links)}}));
    list.close();
  }

  void write_router(RouterId router) {
    router_ = router;
    lists_begun_.clear();
    tables_.each([&](auto kind, const auto& own) { kind.write_router(*this, own, router); });
    if (record_) catch_up();
    close(list_);
    close(record_);
  }

  [[nodiscard]] Row flow_record(const Flow& flow) const {
    const Group& group = flow.group;
    Row record = Row::record({{"name", group.name},
                              {"source", topology_.name(group.source)},
                              {"receivers", out_.names(group.receivers)}});
    if (!flow.scheme.empty()) record.set("scheme", flow.scheme);
    if (group.rate != 1) record.set("rate", group.rate);
    if (flow.copies != 1) record.set("copies", flow.copies);
    if (!group.vpn.empty()) record.set("vpn", group.vpn);
    if (flow.wavelength) record.set("wavelength", flow.wavelength);
    Value routes;
    for (const std::vector<RouterId>& route : flow.routes) routes.push(out_.names(route));
    if (!routes.is_null()) record.set("routes", std::move(routes));

    Value packets = Value::list();
    for (const Packet& packet : flow.packets()) {
      Value branches = branch_list(*this, {&packet.branches, packet.branches.items()});
      if (flow.packets().size() == 1 && packet.kind == HeaderKind::kNone && !packet.label) {
        record.set("branches", std::move(branches));
        return record;
      }
      Row item = Row::record({{"type", traits(packet.kind).name},
                              {"bits", packet.header.size()},
                              {"header", packet.header.view().hex()}});
      if (packet.label) item.set("label", packet.label);
      if (!branches.items().empty()) item.set("branches", std::move(branches));
      packets.push(std::move(item));
    }
    const std::string_view key = packets.items().empty() ? "branches" : "packets";
    record.set(key, std::move(packets));
    return record;
  }

  const Plan& plan_;
  const Topology& topology_;
  const Tables& tables_;
  PlanWriter out_;

  std::optional<JsonBlock> routers_;
  RouterId router_ = kNoRouter;
  std::optional<JsonBlock> record_;
  std::vector<std::string> lists_begun_;
  std::optional<JsonBlock> list_;
};

}  // namespace

void write_packet_plan(const Plan& plan, const Sink& sink) { Writer(plan, sink).run(); }

}  // namespace coppice
