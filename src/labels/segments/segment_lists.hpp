// Routes spelt as segment lists (RFC 9256), with binding SIDs where a list is too long.
//
// An adjacency SID spells one link, and a node SID a stretch that is the only shortest path between its ends.
// Every part of such a stretch is one too, so taking the longest each time gives the fewest SIDs.
//
// What is left of a route is a *tail*, and the tails form a tree towards each egress. A binding stands at a
// tail. One that a route may use without meeting more than it must lies on a span of that tree, so the fewest
// bindings are the fewest points that hit every span: each goes as near the egress as its first user allows.
#pragma once
#include <cstdint>
#include <vector>

#include "demand/lsp.hpp"
#include "plan/sids.hpp"

namespace coppice {

class SegmentLists {
 public:
  /// Each LSP has one route, whose links are up and whose inner routers forward. No stack is deeper than
  /// `max_depth`, and no bottom label is covered on `max_tunnel` links in a row.
  SegmentLists(std::shared_ptr<const Sids> sids, const Lsps& lsps, std::size_t max_depth,
               std::size_t max_tunnel);

  /// Adds the binding SIDs, above the other entries.
  void write_bindings(LabelTables& tables) const;
  /// What the ingress pushes as it sends on the route's first link, top first.
  [[nodiscard]] std::vector<Label> stack(std::size_t lsp) const { return spell(starts_[lsp]); }

 private:
  using TailId = std::uint32_t;
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Tail {
    RouterId router{};
    LinkId link = kNoLink;  ///< kNoLink at the egress.
    TailId rest = kNone;    ///< After that link.
    std::uint32_t links = 0;
    TailId by_node = kNone;  ///< The furthest that one node SID leads; itself if none does.
    // For a packet that arrives here with a new stack:
    TailId furthest = kNone;       ///< Where its bottom label shows at the latest.
    std::uint32_t bindings = 0;    ///< The fewest that it can meet.
    std::uint32_t bottom = kNone;  ///< The binding at the bottom of that stack, once chosen.
  };
  struct Binding {
    TailId at;
    TailId earliest;  ///< From here to `at`, any tail would serve all its users.
    std::uint32_t next = kNone;
    Label label = 0;
  };

  [[nodiscard]] TailId after_one_sid(TailId tail) const {
    return tails_[tail].by_node == tail ? tails_[tail].rest : tails_[tail].by_node;
  }
  [[nodiscard]] bool is_before(TailId a, TailId b) const { return tails_[a].links > tails_[b].links; }

  void add_tail(LinkId link, TailId rest);
  [[nodiscard]] TailId furthest_by_node(TailId tail) const;
  void place_bindings();
  void spread_bindings();
  [[nodiscard]] std::vector<Label> spell(TailId start) const;

  std::shared_ptr<const Sids> sids_;
  std::size_t max_depth_;
  std::size_t max_tunnel_;
  std::vector<Tail> tails_;
  std::vector<TailId> starts_;  ///< For each LSP, what follows its first link.
  std::vector<Binding> bindings_;
};

}  // namespace coppice
