// A plan in other people's terms. Routers are known there as r0, r1, ..., so no name can become syntax.
// docs/export.md describes each target.
#pragma once
#include <map>
#include <string>
#include <string_view>

#include "formats/results/pcap.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// File names, which may start with a subfolder, and their content.
using Folder = std::map<std::string, std::string>;

// Each takes a plan that passes its check, and throws InputError if the target cannot express it.
void export_pcap(const Plan& plan, const Sink& sink);
Folder export_ovs(const Plan& plan);
Folder export_iproute2(const Plan& plan);
Folder export_frr(const Plan& plan, const Warn& warn);

/// `carried` has a row for each direction that is drawn in bold, with `from`, `to` and `label`.
void export_dot(const Topology& topology, const std::vector<Row>& carried, const Sink& sink);

struct TargetLimits {
  std::string_view name;
  std::size_t most_labels;
  bool carries_headers = false;  ///< Those that have a standard, as well as labels.
  bool replicates = true;
};
void require_expressible(const Plan& plan, const TargetLimits& limits);

std::string alias(RouterId router);
/// A link takes a /30 from 172.16.0.0/12.
std::string tail_address(LinkId link);
void require_link_addresses(const Topology& topology);
Ipv4 flow_address(const Plan& plan, std::size_t position);
std::string routers_csv(const Topology& topology);
/// routers.csv and flows.csv, which say what each alias and address stands for.
Folder index_files(const Plan& plan);
/// The branches by which a packet leaves its source.
Entry ingress_entry(const Plan& plan, const Flow& flow, const Packet& packet);

}  // namespace coppice
