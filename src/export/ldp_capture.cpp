#include "export/ldp_capture.hpp"

namespace coppice {
namespace {

constexpr std::uint16_t kLdpPort = 646;
constexpr std::uint16_t kOwnPort = 49'152;
constexpr std::uint32_t kNoLabelResources = 0x0e;
/// The simulation's labels run from 1, and MPLS's from 16.
constexpr std::uint32_t kReservedLabels = 15;

enum Type : std::uint16_t {
  kVersion = 1,
  kNotification = 0x0001,
  kMapping = 0x0400,
  kWithdraw = 0x0402,
  kFecTlv = 0x0100,
  kLabelTlv = 0x0200,
  kStatusTlv = 0x0300,
};

std::string field(std::uint64_t value, std::size_t octets) {
  std::string bytes;
  put(bytes, value, octets);
  return bytes;
}

/// A PDU, a message and a TLV all have this shape.
std::string typed(Type type, const std::string& value) {
  return field(type, 2) + field(value.size(), 2) + value;
}

std::string p2mp_fec(Ipv4 source, Ipv4 group) {
  const std::string opaque = field(3, 1) + field(8, 2) + field(source, 4) + field(group, 4);
  return typed(kFecTlv,
               field(6, 1) + field(1, 2) + field(4, 1) + field(source, 4) + field(opaque.size(), 2) + opaque);
}

}  // namespace

void LdpCapture::add(const signalling::Happening& happening) {
  const auto is = [&](signalling::Message kind) {
    return happening.what == signalling::kMessageNames[static_cast<std::size_t>(kind)];
  };
  const bool notifies = is(signalling::Message::kNotify);
  if (!notifies && !is(signalling::Message::kMapping) && !is(signalling::Message::kWithdraw)) return;
  const std::size_t group = groups_.try_emplace(happening.stream->group, groups_.size()).first->second;
  // RFC 6388 has no way to run out of labels. The status of RFC 5036, with the FEC and label, is our choice.
  const std::string status =
      notifies ? typed(kStatusTlv, field(kNoLabelResources, 4) + field(0, 4) + field(kMapping, 2)) : "";
  const std::string message =
      typed(notifies                            ? kNotification
            : is(signalling::Message::kMapping) ? kMapping
                                                : kWithdraw,
            field(++messages_, 4) + status +
                p2mp_fec(router_address(happening.stream->source), group_address(group)) +
                typed(kLabelTlv, field(happening.label + kReservedLabels, 4)));
  const Ipv4 sender = router_address(happening.router);
  const std::string pdu = typed(kVersion, field(sender, 4) + field(0, 2) + message);
  file_.frame(happening.at, happening.router, happening.peer, kEthertypeIpv4,
              ipv4_packet(sender, router_address(happening.peer), Transport::kTcp,
                          segment(happening.router, happening.peer, pdu)));
}

/// The router with the higher address opened the session.
std::string LdpCapture::segment(RouterId from, RouterId to, const std::string& pdu) {
  constexpr std::uint16_t kFiveWordsPushAck = 0x5018;
  std::uint32_t& sent = octets_sent_[{from, to}];
  const std::string header = field(from > to ? kOwnPort : kLdpPort, 2) +
                             field(from > to ? kLdpPort : kOwnPort, 2) + field(sent + 1, 4) +
                             field(octets_sent_[{to, from}] + 1, 4) + field(kFiveWordsPushAck, 2) +
                             field(0xffff, 2) + field(0, 4);
  sent += narrow(pdu.size());
  return header + pdu;
}

}  // namespace coppice
