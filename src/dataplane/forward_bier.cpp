// BIER forwarding (RFC 8279 sec. 6.5): each next hop gets a copy with the bits that its mask leaves.
#include "dataplane/forwarder.hpp"

namespace coppice {

void Forwarder::forward_bier(std::uint32_t at, const BierTables& tables) {
  const Copy copy = flight_.copies[at];
  const auto fields = parse_bier(flight_.header(copy), tables.bsl());
  const std::size_t set = fields ? fields->bift_id - tables.first_label() : 0;
  if (!fields || set >= tables.sets()) {
    fail(at, fields ? "has no BIFT for the packet's BIFT-id" : "cannot parse the packet's BIER header");
    return;
  }
  if (mark_if_looped(at)) {
    fail(at, "gets a BIER packet that it has already forwarded: a loop");
    return;
  }
  // A header is 32 bits into a word: half a word, a whole one, and then the bit string.
  const std::size_t word = copy.header_offset / 64;
  const std::size_t words = words_for(tables.bsl());
  const bool at_source = copy.link == kNoLink;
  const std::size_t ttl = at_source || fields->ttl == 0 ? fields->ttl : next_ttl(fields->ttl, 2);
  const std::uint64_t first_word = (flight_.bits.words()[word] & 0xffffff00) | ttl;
  const std::uint64_t second_word = flight_.bits.words()[word + 1];
  remaining_.assign(flight_.bits.words() + word + 2, flight_.bits.words() + word + 2 + words);
  const auto wanted = [&](std::span<const std::uint64_t> mask) {
    std::uint64_t any = 0;
    for (std::size_t i = 0; i < words; ++i) any |= remaining_[i] & mask[i];
    return any != 0;
  };

  const auto own = tables.mask_words(set, port_key(topology_, copy.router, kDeliver));
  if (fields->ttl > 0 && wanted(own)) {
    deliver(at);
    for (std::size_t i = 0; i < words; ++i) remaining_[i] &= ~own[i];
  }
  if (ttl == 0) {
    flight_.copies[at].drop = Copy::Drop::kTtl;
    return;
  }
  flight_.bits.extend((64 - flight_.bits.size() % 64) % 64);
  for (const LinkId link : topology_.ports(copy.router)) {
    const auto mask = tables.mask_words(set, index(link));
    if (!wanted(mask)) continue;
    const std::size_t start = flight_.bits.extend(64 * (2 + words));
    std::uint64_t* out = flight_.bits.words() + start / 64;
    out[0] = first_word;
    out[1] = second_word;
    for (std::size_t i = 0; i < words; ++i) {
      out[2 + i] = remaining_[i] & mask[i];
      remaining_[i] &= ~mask[i];
    }
    send(at, link, {start + 32, copy.header_size});
  }
}

}  // namespace coppice
