// What a router holds for one FEC, and the labels of one link.
#pragma once
#include <cstdint>
#include <list>
#include <memory_resource>
#include <set>
#include <vector>

#include "signalling/membership.hpp"
#include "support/arena.hpp"

namespace coppice::signalling {

/// A label as bound once. A message about an earlier binding of the same label is stale.
struct Binding {
  Label label = 0;
  std::uint32_t serial = 0;
  explicit operator bool() const { return label != 0; }
  bool operator==(const Binding&) const = default;
};

struct Entry;

/// One outgoing interface: its place in the MFC entry, and its LIB row if it has one.
struct Outlet {
  LinkId link;
  bool joined = false;    ///< Sparse mode.
  bool awaited = false;   ///< It was sent a REQUEST, and its REPLY has not come.
  Time pruned_until = 0;  ///< Dense mode.
  Time asked_until = 0;   ///< Dense mode: this router pruned the neighbour. 0 once it has grafted.
  Binding row{};
  Time installed = 0;
  Entry* beyond =
      nullptr;  ///< The neighbour's, once it is known. Only the simulator looks, to save a search.
};

/// What a packet reads comes first, so that it takes few cache lines.
struct Entry {
  static constexpr std::size_t kUsualOutlets = 2;

  std::pmr::vector<Outlet> outlets;
  LinkId upstream = kNoLink;  ///< Into this router.
  LinkId bound_on = kNoLink;
  Binding incoming{};
  Time last_use = 0;
  bool cached = false;             ///< It has an MFC entry, and an idle timer runs.
  std::optional<Time> leaf_row{};  ///< When it was installed.
  std::optional<Membership> member{};

  LinkId joined_by = kNoLink;
  Time held_down_until = 0;
  std::vector<Label> tried{};

  bool setting_up = false;    ///< It waits for REPLYs.
  LinkId reply_by = kNoLink;  ///< Back to where its own REQUEST came from.

  Time routed_until = 0;  ///< A member's routing entry, for the topology-driven trigger.
};

/// Each packet meets another entry than the last, so with many flows the time goes on fetching them. Here
/// each lies beside its first outlets, on huge pages.
class EntryStore {
 public:
  /// A blank one, which never moves.
  Entry& take();
  void give_back(Entry& entry);

 private:
  Arena memory_;
  std::pmr::list<Entry> entries_{&memory_};
  std::vector<Entry*> spare_;
};

/// A forwarding equivalence class: one source of one group.
struct Fec {
  Stream stream;
  PerRouter<Entry*> entries;
  std::vector<RouterId> holders;  ///< Those with an entry.
  std::uint32_t sent = 0;
  std::uint32_t held = 0;  ///< The last of those, which wait at the source for its LSP.
  Time sending_since = kNever;
  std::size_t pending = 0;  ///< Events that name it.
  std::size_t session = 0;  ///< From 1. A session's FEC is forgotten once nothing names it.
};

class LabelPool {
 public:
  struct Holder {
    Fec* fec = nullptr;
    std::uint32_t serial = 0;
  };

  [[nodiscard]] bool is_free(Label label) const {
    return !all_reserved_ && !reserved_.contains(label) && holder(label).fec == nullptr;
  }
  /// 0 if none is.
  [[nodiscard]] Label lowest_free(Label most) const;
  [[nodiscard]] Holder holder(Label label) const {
    return label < holders_.size() ? holders_[label] : Holder{};
  }
  [[nodiscard]] Label end() const { return narrow(holders_.size()); }
  [[nodiscard]] std::size_t held() const { return held_; }

  Binding take(Label label, Fec& fec);
  /// False if the binding is stale.
  bool release(Binding binding);
  /// For traffic outside the simulation. 0 means all. A label in use is reserved once it is freed.
  void reserve(Label label);

 private:
  std::vector<Holder> holders_;
  std::set<Label> reserved_;
  bool all_reserved_ = false;
  Label search_from_ = 1;
  std::size_t held_ = 0;
};

}  // namespace coppice::signalling
