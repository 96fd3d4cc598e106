// MPLS label tables (RFC 3031, RFC 3032). A router makes one lookup: the entry pops the top label, and each
// of its branches pushes a list of labels and sends the packet on, or delivers it. Tables run to tens of
// millions of entries, so an entry takes 4 bytes and a branch 8.
#pragma once
#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "network/topology.hpp"
#include "support/buffer.hpp"

namespace coppice {

using Label = std::uint32_t;
inline constexpr Label kFirstLabel = 16;  ///< Lower ones are reserved.
inline constexpr Label kLastLabel = (1U << 20) - 1;
/// A table may outgrow 20 bits, which is then reported as a broken limit. It cannot outgrow this.
inline constexpr Label kLargestStoredLabel = (1U << 31) - 1;
inline constexpr std::size_t kLabelBits = 32;

/// In place of a link: the packet leaves the network at this router.
inline constexpr LinkId kDeliver = kNoLink;

struct Branch {
  LinkId link;
  std::uint32_t packed_push;  ///< Read it through Branches::push.

  /// Whether it pushes exactly one label, which is then `packed_push`.
  [[nodiscard]] bool swaps() const { return packed_push - 1 < kLargestStoredLabel; }
};

/// A branch spelt out.
struct Way {
  LinkId link;
  std::vector<Label> push{};  ///< Top first.
};

/// A branch and its `equal`, spelt out.
using Split = std::vector<Way>;

class Branches {
 public:
  void add(LinkId link) { items_.push_back({link, 0}); }
  void add(LinkId link, Label label) { items_.push_back({link, label}); }
  /// `push` is top first.
  void add(LinkId link, std::span<const Label> push);
  /// One branch, with the other ways as its `equal`: a packet takes one of them. If there are several, none
  /// may deliver. When all their links are down, each of `backups` that is live gets a copy.
  void add_split(std::span<const Way> ways, std::span<const Split> backups = {});
  /// A branch of another store, whole.
  void add_copy(const Branches& from, const Branch& branch);
  void clear() {
    items_.clear();
    others_.clear();
    stacks_.clear();
    splits_ = has_backups_ = false;
  }
  void reserve(std::size_t count) { items_.room(count); }

  [[nodiscard]] std::span<const Branch> items() const { return items_; }
  /// The labels that one of `items` pushes, top first.
  [[nodiscard]] std::span<const Label> push(const Branch& branch) const {
    if (branch.packed_push <= kLargestStoredLabel)
      return {&branch.packed_push, branch.packed_push == 0 ? 0U : 1U};
    const std::size_t at = branch.packed_push & kLargestStoredLabel;
    return {&stacks_[at + 1], stacks_[at] & kCount};
  }
  /// The branches that a packet may take in place of one of `items`.
  [[nodiscard]] std::span<const Branch> equal(const Branch& branch) const { return others(branch, 0); }
  /// The branches that stand in for one of `items` and its `equal`. They may have `equal` themselves.
  [[nodiscard]] std::span<const Branch> backup(const Branch& branch) const { return others(branch, 1); }
  [[nodiscard]] Split ways(const Branch& branch) const;
  /// Calls `visit(way)` for a branch and each of its `equal`.
  template <class Visit>
  void each_way(const Branch& branch, Visit visit) const {
    visit(branch);
    for (const Branch& other : equal(branch)) visit(other);
  }
  [[nodiscard]] bool splits() const { return splits_; }
  [[nodiscard]] bool has_backups() const { return has_backups_; }

 private:
  static constexpr Label kHasOthers = 1U << 31;
  static constexpr Label kCount = ~kHasOthers;

  Branch pack(LinkId link, std::span<const Label> push);
  Branch pack(std::span<const Way> ways, std::span<const Split> backups);
  [[nodiscard]] std::span<const Branch> others(const Branch& branch, std::size_t list) const {
    const std::size_t at = branch.packed_push & kLargestStoredLabel;
    if (branch.packed_push <= kLargestStoredLabel || (stacks_[at] & kHasOthers) == 0) return {};
    const Label* const bounds = &stacks_[at + 1 + (stacks_[at] & kCount) + list];
    return std::span(others_).subspan(bounds[0], bounds[1] - bounds[0]);
  }

  // `packed_push` is 0 for no label, a label itself, or the top bit and a position in `stacks_`, which holds
  // a count and then that many labels. If the count has kHasOthers, three positions in `others_` follow,
  // which bound the equal branches and then the backups.
  Buffer<Branch> items_;
  std::vector<Label> stacks_;
  std::vector<Branch> others_;
  bool splits_ = false;
  bool has_backups_ = false;
};

/// A view of one entry, valid until its table next grows.
struct Entry {
  const Branches* store = nullptr;
  std::span<const Branch> branches{};
  bool unicast = false;  ///< Part of an LSP to one router, which exists anyway and is not multicast state.

  [[nodiscard]] std::span<const Label> push(const Branch& branch) const { return store->push(branch); }
  [[nodiscard]] std::span<const Branch> equal(const Branch& branch) const { return store->equal(branch); }
  [[nodiscard]] std::span<const Branch> backup(const Branch& branch) const { return store->backup(branch); }
  void copy_to(Branches& out) const {
    for (const Branch& branch : branches) out.add_copy(*store, branch);
  }
};

/// The entries of one label space. An entry is made by adding its branches to `pending()` and then closing
/// it.
class LabelTable {
 public:
  Branches& pending() { return branches_; }
  /// Closes an entry under the next free label, and returns that label.
  Label close(bool unicast = false) {
    bounds_.push_back(narrow(branches_.items().size()) << 1 | (unicast ? 1U : 0U));
    return kFirstLabel + narrow(size()) - 1;
  }
  /// Closes an entry under a given label, which must be above all earlier ones.
  void close_as(Label label, bool unicast);
  void reserve(std::size_t entries, std::size_t branches);

  [[nodiscard]] std::size_t size() const { return bounds_.size(); }
  [[nodiscard]] bool splits() const { return branches_.splits(); }
  [[nodiscard]] bool has_backups() const { return branches_.has_backups(); }
  /// Or `size()`, if there is no such entry.
  [[nodiscard]] std::size_t position_of(Label label) const {
    return sparse_.empty() ? std::min<std::size_t>(label - kFirstLabel, size()) : search(label);
  }
  [[nodiscard]] Label label_at(std::size_t position) const {
    return sparse_.empty() ? kFirstLabel + narrow(position) : sparse_[position];
  }
  [[nodiscard]] Entry entry_at(std::size_t position) const {
    // This is arithmetic, since an edge router's one entry and a core router's many come in no pattern.
    const std::uint32_t is_later = position != 0 ? 1 : 0;
    const std::uint32_t first = (bounds_[position - is_later] >> 1) * is_later;
    const std::uint32_t last = bounds_[position] >> 1;
    return {&branches_, branches_.items().subspan(first, last - first), (bounds_[position] & 1U) != 0};
  }
  /// For flows in turn. They use a table's entries in order, but across more tables than the processor
  /// follows by itself.
  [[nodiscard]] Entry next_entry_at(std::size_t position) const {
    const Entry entry = entry_at(position);
    prefetch(entry.branches.data());
    prefetch(&bounds_[position]);
    return entry;
  }
  /// The inner loops avoid this, as GCC copies the optional through memory.
  [[nodiscard]] std::optional<Entry> find(Label label) const {
    const std::size_t position = position_of(label);
    if (position == size()) return std::nullopt;
    return next_entry_at(position);
  }

 private:
  [[nodiscard]] std::size_t search(Label label) const;

  Branches branches_;
  Buffer<std::uint32_t> bounds_;  ///< Twice the end of each entry's branches, plus its unicast flag.
  std::vector<Label> sparse_;     ///< Each entry's label; empty while they run 16, 17, ...
};

/// What a label is unique within: a router, or one incoming link.
enum class LabelSpace : std::uint8_t { kPlatform, kInterface };

class LabelTables {
 public:
  LabelTables(const Topology& topology, LabelSpace space)
      : space_(space),
        tables_(space == LabelSpace::kPlatform ? topology.router_count() : topology.link_count()) {}

  [[nodiscard]] LabelSpace space() const { return space_; }
  [[nodiscard]] bool splits() const { return std::ranges::any_of(tables_, &LabelTable::splits); }
  /// Whether unicast entries may be SIDs, which split over shortest paths or pop onto any link. A plan file
  /// with such tables has version 2.
  [[nodiscard]] bool has_segments() const { return segments_ || splits(); }
  void allow_segments() { segments_ = true; }
  /// Where the block of node SIDs starts, if a planner installed any. A plan file does not keep it.
  [[nodiscard]] std::optional<Label> first_sid() const { return first_sid_; }
  void set_first_sid(Label label) { first_sid_ = label; }
  /// The table that `router` consults for a packet that came by `arrival`.
  [[nodiscard]] const LabelTable& at(RouterId router, LinkId arrival = kNoLink) const {
    return tables_[space_ == LabelSpace::kPlatform ? index(router) : index(arrival)];
  }
  LabelTable& at(RouterId router, LinkId arrival = kNoLink) {
    return tables_[space_ == LabelSpace::kPlatform ? index(router) : index(arrival)];
  }

  /// Calls `visit(arrival, table)` for each of a router's tables. `arrival` is kNoLink in the platform space.
  template <class Visit>
  void each_table(const Topology& topology, RouterId router, Visit visit) const {
    if (space_ == LabelSpace::kPlatform) {
      visit(kNoLink, at(router));
      return;
    }
    for (const LinkId arrival : topology.links_into(router)) visit(arrival, at(router, arrival));
  }

 private:
  LabelSpace space_;
  bool segments_ = false;
  std::optional<Label> first_sid_;
  std::vector<LabelTable> tables_;
};

}  // namespace coppice
