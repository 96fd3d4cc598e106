#include "export/targets.hpp"

#include <fmt/core.h>

#include "dataplane/forwarder.hpp"
#include "dataplane/state.hpp"
#include "formats/text/csv_writer.hpp"
#include "support/text.hpp"

namespace coppice {

void require_expressible(const Plan& plan, const TargetLimits& limits) {
  Problems too_wide;
  check_field_widths(plan.topology(), *plan.tables, too_wide);
  if (!too_wide.empty()) throw InputError("the plan cannot go on a wire: " + too_wide.lines().front());
  Forwarder forwarder(plan);
  plan.each_flow([&](std::size_t, const Flow& flow) {
    const auto refuse = [&](const std::string& reason, std::string hint) {
      throw InputError(
          fmt::format("{} cannot carry flow {}: {}", limits.name, quote(flow.group.name), reason),
          std::move(hint));
    };
    for (const Packet& packet : flow.packets()) {
      if (packet.kind == HeaderKind::kNone) continue;
      const KindTraits& kind = traits(packet.kind);
      if (!limits.carries_headers || kind.standard.empty()) {
        refuse(fmt::format("it has a {} header{}{}", kind.name, kind.nature.empty() ? "" : ", which is ",
                           kind.nature),
               limits.carries_headers ? fmt::format("only {} have a standard wire format", standard_formats())
                                      : "plan with labels only, as with --allow mpls");
      }
      if (const auto found = objection(packet.kind, packet.header.view()))
        refuse(std::string(found->reason), std::string(found->hint));
    }
    const Flight& flight = forwarder.run(flow);
    double delivered = 0;
    for (const std::uint32_t at : flight.deliveries) delivered += flight.carried(at);
    if (!limits.replicates && delivered > 1 + kShareTolerance)
      refuse("it needs replication, and Linux forwards MPLS only one way", "use --to ovs");
    for (const Copy& copy : flight.copies) {
      if (copy.depth > limits.most_labels)
        refuse(fmt::format("it has a stack of {} labels, and the most is {}", copy.depth, limits.most_labels),
               fmt::format("plan with --max-depth {}", limits.most_labels));
    }
  });
}

std::string alias(RouterId router) { return fmt::format("r{}", index(router)); }

std::string tail_address(LinkId link) {
  return dotted(0xac100001 + narrow(index(link) / 2 * 4 + index(link) % 2));
}

void require_link_addresses(const Topology& topology) {
  constexpr std::size_t kMostLinks = 1 << 18;
  if (topology.network().links.size() > kMostLinks)
    throw InputError("there are addresses for only " + counted(kMostLinks, "link"));
}

Ipv4 flow_address(const Plan& plan, std::size_t position) {
  return plan.kind == Plan::Kind::kLabels ? lsp_address(position) : group_address(position);
}

std::string routers_csv(const Topology& topology) {
  std::string text = "alias,router,address\n";
  for (const RouterId router : topology.routers())
    text += fmt::format("{},{},{}\n", alias(router), csv_cell(printable(topology.name(router))),
                        dotted(router_address(router)));
  return text;
}

Folder index_files(const Plan& plan) {
  Folder folder{{"routers.csv", routers_csv(plan.topology())}, {"flows.csv", "flow,ingress,address\n"}};
  plan.each_flow([&](std::size_t position, const Flow& flow) {
    folder["flows.csv"] += fmt::format("{},{},{}\n", csv_cell(printable(flow.group.name)),
                                       alias(flow.group.source), dotted(flow_address(plan, position)));
  });
  return folder;
}

Entry ingress_entry(const Plan& plan, const Flow& flow, const Packet& packet) {
  if (packet.label) return plan.tables->labels.at(flow.group.source).find(*packet.label).value();
  return {&packet.branches, packet.branches.items()};
}

}  // namespace coppice
