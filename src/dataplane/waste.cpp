// Most flows waste nothing, and that is quickly seen: every copy with no child is a receiver's first. Only
// otherwise, or where shares must be weighed, is usefulness passed up from child to parent.
//
// No table says that an entry is the root of a shared tree, so the end of a leg is known by what no source's
// own tree does: other flows enter the tree there too, a filter prunes it, or it comes back to the source. A
// tree at the end of a unicast LSP is also taken for a shared one if it carries the packet further than it
// need go.
#include "dataplane/waste.hpp"

#include <algorithm>

#include "headers/kinds.hpp"

namespace coppice {
namespace {

constexpr std::uint16_t kParent = 1;
constexpr std::uint16_t kUseful = 2;
constexpr std::uint16_t kReturns = 4;    ///< It, or a copy made from it, is back at the source.
constexpr std::uint16_t kTunnelled = 8;  ///< So far it has only ridden a unicast LSP, over another label.
constexpr std::uint16_t kLeg = 16;

}  // namespace

void CopyCauses::add(const CopyCauses& other) {
  leg += other.leg;
  useful += other.useful;
  false_starts += other.false_starts;
  inherited += other.inherited;
}

CopyCauses WasteMeter::count(const Flight& flight, std::size_t packets,
                             std::span<const std::uint32_t> firsts) {
  const std::size_t size = flight.copies.size();
  if (size == 0) return {};
  const Copy* const copies = flight.copies.begin();
  const RouterId source = copies[0].router;
  std::uint16_t* const marks = marks_.room(size);
  std::fill_n(marks, size, 0);

  // A copy at the source is its own parent, so those with no child are all on links.
  std::size_t at_source = 0;
  for (const Copy& copy : flight.copies) {
    marks[copy.parent] = kParent;
    at_source += copy.router == source ? 1U : 0U;
  }
  for (const std::uint32_t at : firsts) marks[at] = kUseful;
  bool wastes = std::count(marks, marks + size, std::uint16_t{0}) > 0;

  if (wastes || at_source > packets || flight.splits()) {
    for (std::size_t at = size; at-- > 0;) {
      if (copies[at].router == source) marks[at] |= kReturns;
      marks[at] |= marks[flight.leader(at)];
      marks[copies[at].parent] |= marks[at] & (kUseful | kReturns);
    }
    wastes =
        wastes &&
        std::count(marks, marks + size, std::uint16_t{0}) + std::count(marks, marks + size, kReturns) > 0;
  }
  std::size_t legs = 0;
  for (std::size_t at = 0, left = packets; left > 0; ++at) {
    if (copies[at].link != kNoLink) continue;
    legs += mark_legs(flight, at, wastes);
    --left;
  }
  if (wastes || flight.splits()) return weigh(flight);
  return {.leg = static_cast<double>(legs), .useful = static_cast<double>(size - packets - legs)};
}

CopyCauses WasteMeter::weigh(const Flight& flight) {
  std::uint16_t* const marks = marks_.begin();
  const auto& copies = flight.copies;
  for (std::size_t at = flight.shares.size(); at-- > 0;) {
    if ((marks[flight.leader(at)] & kLeg) != 0) marks[at] |= kLeg;
    if ((marks[at] & kLeg) != 0) marks[copies[at].parent] |= kLeg;
  }
  CopyCauses causes;
  for (std::size_t at = 0; at < copies.size(); ++at) {
    if (copies[at].link == kNoLink) continue;
    const std::uint32_t parent = copies[at].parent;
    const bool begins = (marks[parent] & (kUseful | kLeg)) != 0 || copies[parent].link == kNoLink;
    double& wasted = begins ? causes.false_starts : causes.inherited;
    double& served = (marks[at] & kLeg) != 0 ? causes.leg : causes.useful;
    ((marks[at] & (kUseful | kLeg)) != 0 ? served : wasted) += flight.share(at);
  }
  return causes;
}

std::size_t WasteMeter::mark_legs(const Flight& flight, std::size_t start, bool wastes) {
  const auto& copies = flight.copies;
  if (!copies[start].unicast) return 0;  // It has no ingress entry: the tree or header starts here.
  std::uint16_t* const marks = marks_.begin();
  std::size_t links = 0;
  // Copies are in the order of their parents, so none after the last tunnelled one's child can be on a leg.
  std::size_t last = start;
  for (std::size_t at = start + 1; at < copies.size() && copies[at].parent <= last; ++at) {
    const Copy& copy = copies[at];
    const bool tunnelled = (marks[copy.parent] & kTunnelled) != 0;
    if (copy.parent != start && !tunnelled) continue;
    if (copy.unicast && copy.depth > 1) {
      marks[at] |= kTunnelled;
      last = at;
    } else if (!copy.unicast && copy.depth > 0 && topology_.forwards(copy.router) &&
               ((tunnelled && wastes) || (marks[at] & kReturns) != 0 || traits(copy.kind).prunes_labels ||
                roots_.contains(copy.router, copy.top_label))) {
      for (std::size_t on = at; on != start && (marks[on] & kLeg) == 0; on = copies[on].parent) {
        marks[on] |= kLeg;
        ++links;
      }
    }
  }
  return links;
}

}  // namespace coppice
