// BIER forwarding (RFC 8279 sec. 6.5): each next hop gets a copy with the bits that its mask leaves.
#include <algorithm>
#include <array>
#include <vector>

#include "headers/bier/kind.hpp"
#include "headers/labels/step.hpp"
#include "headers/routers.hpp"

namespace coppice {
namespace {

/// A header starts 32 bits into a word: half a word, a whole one, and then the bit string.
constexpr std::size_t kFixedWords = 2;

/// Moves the bits of a mask from `remaining` to `out`, and says whether there were any.
template <class Words>
bool take_bits(Words& remaining, const std::uint64_t* mask, std::uint64_t* out) {
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < remaining.size(); ++i) {
    const std::uint64_t taken = remaining[i] & mask[i];
    out[i] = taken;
    remaining[i] ^= taken;
    any |= taken;
  }
  return any != 0;
}

/// `remaining` is room for the words of a bit string that are not idle. An array of the usual sizes stays in
/// registers.
template <class Words>
void split_bier(Routers& routers, std::uint32_t at, const BierTables& tables, const BierFields& fields,
                Words remaining) {
  Copy& copy = routers.flight.copies[at];
  const std::size_t set = fields.bift_id - tables.first_label();
  const std::size_t ttl =
      copy.link == kNoLink || fields.ttl == 0 ? fields.ttl : routers.next_ttl(fields.ttl, 2);
  const std::span<const LinkId> ports = routers.topology.ports(copy.router);
  const std::size_t words = words_for(tables.bsl());
  const std::size_t stride = kFixedWords + words;
  const std::size_t skipped = stride - remaining.size();
  BitString& bits = routers.flight.bits;
  std::uint64_t* const first = bits.word_room((ports.size() + 1) * stride);
  const std::uint64_t* const header = bits.words() + copy.header_offset / 64;
  std::copy_n(header + skipped, remaining.size(), remaining.begin());

  const std::uint64_t* const masks = tables.mask_words(set, 0).data() + tables.idle_words(set);
  if (fields.ttl > 0 &&
      take_bits(remaining, masks + port_key(routers.topology, copy.router, kDeliver) * words, first)) {
    std::fill_n(first, remaining.size(), 0);
    routers.deliver(at);
  }
  if (ttl == 0) {
    copy.drop = Copy::Drop::kTtl;
    return;
  }
  // Which ports get a copy is too random to branch on. Each writes one, and the next overwrites it if it is
  // empty.
  LinkId* const links = routers.scratch.links.room(ports.size());
  std::size_t count = 0;
  for (const LinkId link : ports) {
    links[count] = link;
    count += take_bits(remaining, masks + index(link) * words, first + count * stride + skipped) ? 1U : 0U;
  }
  const std::size_t start = bits.extend_words(count * stride);
  const std::uint64_t first_word = (header[0] & 0xffffff00) | ttl;
  const std::uint64_t second_word = header[1];
  const std::size_t size = copy.header_size;
  Sender sender(routers, at, count);
  for (std::size_t i = 0; i < count; ++i) {
    first[i * stride] = first_word;
    first[i * stride + 1] = second_word;
    sender.send(links[i], {start + 64 * i * stride + 32, size});
  }
}

/// Gives the bits of a copy that is bound for a dead link to the port's backups. Those that none takes are
/// lost.
void repair_copy(Routers& routers, const Copy& doomed, const BierBackups& backups) {
  BitString& bits = routers.flight.bits;
  const std::size_t stride = kFixedWords + words_for(backups.masks.front().size());
  std::vector<std::uint64_t> header(stride);
  std::copy_n(bits.words() + doomed.header_offset / 64, stride, header.begin());
  const std::span remaining = std::span(header).subspan(kFixedWords);
  for (std::size_t i = 0; i < backups.masks.size(); ++i) {
    const std::uint64_t* const mask = backups.masks[i].words();
    std::vector<std::uint64_t> left(remaining.begin(), remaining.end());
    std::uint64_t* const out = bits.word_room(stride);
    std::copy_n(header.begin(), kFixedWords, out);
    const bool any = take_bits(left, mask, out + kFixedWords);
    const HeaderBits taken{bits.extend_words(stride) + 32, doomed.header_size};
    if (any && take_backup(routers, doomed.parent, backups.branches, backups.branches.items()[i], taken))
      std::ranges::copy(left, remaining.begin());
  }
  if (std::ranges::all_of(remaining, [](std::uint64_t word) { return word == 0; })) return;
  std::ranges::copy(header, bits.word_room(stride));
  routers.send(doomed.parent, doomed.link, {bits.extend_words(stride) + 32, doomed.header_size});
}

/// For the copies from `first` on, which one router has just sent.
void repair_copies(Routers& routers, std::size_t first, const BierTables& tables, std::size_t set) {
  Buffer<Copy>& copies = routers.flight.copies;
  const std::vector<Copy> sent(copies.begin() + first, copies.end());
  copies.shrink(sent.size());
  for (const Copy& copy : sent) {
    const BierBackups* backups = routers.is_down(copy.link) ? tables.backups(set, copy.link) : nullptr;
    backups != nullptr ? repair_copy(routers, copy, *backups) : copies.push_back(copy);
  }
}

}  // namespace

void BierKind::forward(Routers& routers, std::uint32_t at, const BierTables& tables) {
  const auto fields = parse_bier(routers.flight.header(routers.flight.copies[at]), tables.bsl());
  const std::size_t first_sent = routers.flight.copies.size();
  if (!fields || fields->bift_id - tables.first_label() >= tables.sets()) {
    routers.fail(at,
                 fields ? "has no BIFT for the packet's BIFT-id" : "cannot parse the packet's BIER header");
    return;
  }
  if (routers.mark_if_looped(at)) {
    routers.fail_as_loop(at, "gets a BIER packet that it has already forwarded: a loop");
  } else if (const std::size_t words =
                 words_for(tables.bsl()) - tables.idle_words(fields->bift_id - tables.first_label());
             words == 4) {
    split_bier(routers, at, tables, *fields, std::array<std::uint64_t, 4>());
  } else if (words == 2) {
    split_bier(routers, at, tables, *fields, std::array<std::uint64_t, 2>());
  } else {
    split_bier(routers, at, tables, *fields, std::span(routers.scratch.words.room(words), words));
  }
  if (routers.down != nullptr)
    repair_copies(routers, first_sent, tables, fields->bift_id - tables.first_label());
}

}  // namespace coppice
