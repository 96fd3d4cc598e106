// Linux MPLS routes. Each router has two batch files, since `ip -f mpls -batch` takes only label routes.
#include <fmt/core.h>

#include <algorithm>

#include "export/targets.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostLabels = 30;
/// Labels lie below net.mpls.platform_labels, which itself cannot pass 20 bits.
constexpr Label kLastLinuxLabel = kLastLabel - 1;
/// A line of a batch has under 512 words, and a next hop takes up to 9.
constexpr std::size_t kMostNextHops = 56;
/// A route must fit 4 kB, in `ip` and in the kernel, which gives each next hop room for the longest stack.
constexpr std::size_t kMostNextHopBytes = 4000;
constexpr std::size_t kNextHopBytes = 32;

std::string device(LinkId link) { return fmt::format("link{}", index(link) / 2); }

/// `keyword` is what goes before the labels, if there are any.
std::string next_hop(const Entry& entry, const Branch& branch, std::string_view keyword) {
  if (branch.link == kDeliver) return "dev lo";
  std::vector<std::string> labels;
  for (const Label label : entry.push(branch)) labels.push_back(std::to_string(label));
  return fmt::format("{}via inet {} dev {}",
                     labels.empty() ? "" : fmt::format("{} {} ", keyword, join(labels, "/")),
                     tail_address(reverse(branch.link)), device(branch.link));
}

/// Equal branches make a multipath route.
std::string next_hops(const Entry& entry, std::string_view keyword) {
  const Branch& branch = entry.branches.front();
  if (entry.equal(branch).empty()) return next_hop(entry, branch, keyword);
  std::vector<std::string> hops;
  entry.store->each_way(
      branch, [&](const Branch& way) { hops.push_back("nexthop " + next_hop(entry, way, keyword)); });
  return join(hops, " ");
}

std::size_t longest_push(const Entry& entry) {
  std::size_t longest = 0;
  entry.store->each_way(entry.branches.front(),
                        [&](const Branch& way) { longest = std::max(longest, entry.push(way).size()); });
  return longest;
}

/// `what` is the label or flow that the route is for.
void require_room(const std::string& router, const std::string& what, const Entry& entry) {
  const std::size_t ways = 1 + entry.equal(entry.branches.front()).size();
  const std::size_t most =
      std::min(kMostNextHops, kMostNextHopBytes / (kNextHopBytes + 4 * longest_push(entry)));
  if (ways <= most) return;
  throw InputError(fmt::format("Linux cannot express the 'equal' of {} at router {}: it makes {} next hops, "
                               "and this route has room for {}",
                               what, quote(router), with_commas(narrow(ways)), most),
                   "use --to ovs");
}

/// One route that Linux refuses stops the whole batch, even if no flow uses it.
void require_loadable(const std::string& router, Label label, const Entry& entry) {
  const auto refuse = [&](const std::string& reason, std::string hint) {
    throw InputError(
        fmt::format("Linux cannot load label {} of router {}: {}", with_commas(label), quote(router), reason),
        std::move(hint));
  };
  if (label > kLastLinuxLabel)
    refuse("its labels end at " + with_commas(kLastLinuxLabel), "renumber it, or use --to ovs");
  if (const std::size_t pushed = longest_push(entry); pushed > kMostLabels)
    refuse(fmt::format("it pushes {} labels, and the most is {}", pushed, kMostLabels),
           "remove the entry, which no flow uses");
  require_room(router, "label " + with_commas(label), entry);
}

std::string script(const Topology& topology) {
  std::string text = R"sh(#!/bin/sh
# Builds this network from network namespaces and veth pairs, and loads the routes. It needs root, and the kernel
# modules mpls_router and mpls_iptunnel.
set -eu
cd "$(dirname "$0")"
router() {
  ip netns add "$1"
  ip netns exec "$1" sysctl -qw net.mpls.platform_labels=1048575 net.mpls.conf.lo.input=1 \
    net.mpls.ip_ttl_propagate=0 net.mpls.default_ttl=255 \
    net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.default.rp_filter=0
}
link() {
  ip link add "$1" netns "$2" type veth peer name "$1" netns "$3"
  for end in "$2" "$3"; do ip netns exec "$end" sysctl -qw "net.mpls.conf.$1.input=1"; done
}
routes() {
  ip -n "$1" -batch "$1.ip"
  ip -n "$1" -f mpls -batch "$1.mpls"
}
)sh";
  for (const RouterId router : topology.routers()) text += fmt::format("router {}\n", alias(router));
  for (std::size_t i = 0; i < topology.link_count(); i += 2)
    text += fmt::format("link {} {} {}\n", device(link_id(i)), alias(topology.tail(link_id(i))),
                        alias(topology.head(link_id(i))));
  for (const RouterId router : topology.routers()) text += fmt::format("routes {}\n", alias(router));
  return text;
}

}  // namespace

Folder export_iproute2(const Plan& plan) {
  const Topology& topology = plan.topology();
  require_expressible(plan, {.name = "Linux", .most_labels = kMostLabels, .replicates = false});
  if (plan.kind != Plan::Kind::kLabels)
    throw InputError("Linux cannot carry a multicast plan: its MPLS has no replication", "use --to ovs");
  if (plan.tables->labels.space() != LabelSpace::kPlatform)
    throw InputError("Linux has one label space for each router, and this plan has one for each interface",
                     "plan with --label-space platform");
  require_link_addresses(topology);

  Folder folder = index_files(plan);
  const auto addresses = [&](RouterId router) -> std::string& { return folder[alias(router) + ".ip"]; };
  for (const RouterId router : topology.routers()) {
    addresses(router) =
        fmt::format("link set lo up\naddress add {}/32 dev lo\n", dotted(router_address(router)));
    std::string& routes = folder[alias(router) + ".mpls"];
    const LabelTable& table = plan.tables->labels.at(router);
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (table.entry_at(i).branches.size() != 1) continue;
      require_loadable(topology.name(router), table.label_at(i), table.entry_at(i));
      routes += fmt::format("route add {} {}\n", table.label_at(i), next_hops(table.entry_at(i), "as"));
    }
  }
  for (const LinkId link : IdRange<LinkId>{topology.link_count()})
    addresses(topology.tail(link)) +=
        fmt::format("address add {0}/30 dev {1}\nlink set {1} up\n", tail_address(link), device(link));
  plan.each_flow([&](std::size_t position, const Flow& flow) {
    const std::string address = dotted(flow_address(plan, position));
    for (const RouterId egress : flow.group.receivers)
      addresses(egress) += fmt::format("address add {}/32 dev lo\n", address);
    for (const Packet& packet : flow.packets()) {
      const Entry entry = ingress_entry(plan, flow, packet);
      if (entry.branches.empty()) continue;
      require_room(topology.name(flow.group.source), "flow " + quote(flow.group.name), entry);
      addresses(flow.group.source) +=
          fmt::format("route add {}/32 {}\n", address, next_hops(entry, "encap mpls"));
    }
  });
  folder["load.sh"] = script(topology);
  return folder;
}

}  // namespace coppice
