// Forwarding by recursive bit string: a router reads its port set, and gives each copy only its branch's
// code.
#include "dataplane/forwarder.hpp"

namespace coppice {

void Forwarder::forward_rbs(std::uint32_t at, const RbsTables& tables) {
  constexpr const char* kMalformed = "cannot parse the packet's rbs code";
  mark_if_looped(at);  // Codes only get shorter, so a loop ends by itself.
  const Copy& copy = flight_.copies[at];
  const BitSpan code = flight_.header(copy);
  const RbsPorts ports = tables.ports(copy.router, copy.link);
  const auto set_bits = read_port_set(ports.size(), code, chosen_);
  if (!set_bits || (copy.link != kNoLink && code.size() > kLongestRbsCode)) {
    fail(at, kMalformed);
    return;
  }
  const auto has_code = [&](LinkId link) {
    return link != kDeliver && !topology_.is_edge(topology_.head(link));
  };
  std::size_t codes_left = 0;
  for (const std::uint32_t port : chosen_) codes_left += has_code(ports.link(port)) ? 1U : 0U;

  const std::size_t width = bit_length(code.size());
  BitSpan rest = code.from(*set_bits);
  for (const std::uint32_t port : chosen_) {
    const LinkId link = ports.link(port);
    if (link == kDeliver) {
      deliver(at);
      continue;
    }
    std::size_t size = 0;
    if (has_code(link)) {
      size = rest.size();
      if (--codes_left > 0) {
        if (rest.size() < width || rest.read(0, width) > rest.size() - width) {
          fail(at, kMalformed);
          return;
        }
        size = rest.read(0, width);
        rest = rest.from(width);
      }
    }
    send(at, link, {rest.offset(), size});
    rest = rest.from(size);
  }
  if (rest.size() > 0) fail(at, kMalformed);
}

}  // namespace coppice
