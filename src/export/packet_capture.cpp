// Each copy on each link as a frame: its labels (RFC 3032), any header that has a standard, and a UDP
// datagram that holds the flow's name. Flow i is sent at second i, and a hop takes a millisecond.
#include <algorithm>
#include <map>
#include <tuple>

#include "dataplane/forwarder.hpp"
#include "export/targets.hpp"
#include "headers/labels/wire.hpp"

namespace coppice {
namespace {

constexpr std::uint16_t kDiscardPort = 9;

std::string datagram(const Plan& plan, std::size_t position, const Flow& flow, std::size_t ttl) {
  const std::string_view name = std::string_view(flow.group.name).substr(0, 1000);
  std::string segment;
  put(segment, kDiscardPort, 2);
  put(segment, kDiscardPort, 2);
  put(segment, 8 + name.size(), 2);
  put(segment, 0, 2);
  return ipv4_packet(router_address(flow.group.source), flow_address(plan, position), Transport::kUdp,
                     segment.append(name), ttl);
}

/// The copies that get a frame. Shares that cross a link alike get one, the latest's, as they get one row of
/// a trace.
std::vector<bool> shown_copies(const Flight& flight) {
  std::vector<bool> shown(flight.copies.size());
  std::map<std::tuple<std::size_t, LinkId, std::vector<Label>, std::string>, std::size_t> latest;
  std::size_t packet = 0;
  for (std::size_t at = 0; at < shown.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.link == kNoLink) {
      ++packet;
    } else if (flight.splits()) {
      latest[{packet, copy.link, flight.labels(copy), flight.header(copy).hex()}] = at;
    } else {
      shown[at] = true;
    }
  }
  for (const auto& [alike, at] : latest) shown[at] = true;
  return shown;
}

}  // namespace

void export_pcap(const Plan& plan, const Sink& sink) {
  require_expressible(plan, {.name = "a capture", .most_labels = SIZE_MAX, .carries_headers = true});
  PcapWriter file(sink);
  Forwarder forwarder(plan);
  plan.each_flow([&](std::size_t position, const Flow& flow) {
    const std::string payload = datagram(plan, position, flow, kLargestTtl);
    const Flight& flight = forwarder.run(flow);
    const std::vector<bool> shown = shown_copies(flight);
    for (std::size_t i = 0; i < shown.size(); ++i) {
      if (!shown[i]) continue;
      const Copy& copy = flight.copies[i];
      std::string bytes;
      const BitSpan header = flight.header(copy);
      const std::vector<Label> labels = flight.labels(copy);
      const std::size_t ttl = kLargestTtl + 1 - std::min<std::size_t>(copy.hops, kLargestTtl);
      const bool ends_here = !traits(copy.kind).ends_label_stack;
      for (const Label& label : labels)
        put(bytes, label_stack_entry(label, ends_here && &label == &labels.back(), ttl), 4);
      for (std::size_t at = 0; at < header.size(); at += 8) put(bytes, header.read(at, 8), 1);
      const auto time = static_cast<std::int64_t>(position * 1000 + copy.hops - 1) * 1'000'000;
      // The last pop hands the label's TTL to the IP header.
      file.frame(time, plan.topology().tail(copy.link), copy.router,
                 bytes.empty() ? kEthertypeIpv4 : kEthertypeMpls,
                 bytes.empty() ? datagram(plan, position, flow, ttl) : bytes + payload);
    }
  });
}

}  // namespace coppice
