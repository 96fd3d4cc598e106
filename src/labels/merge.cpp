// Full label merging (Solano's thesis, sec. 1.2.5): one entry for each distinct tail of a route.
//
// Spelling every word looks at every hop. Where LSPs are many and unicast, nearly every route's tail is one
// that is known, so it is enough to follow a route until it meets one.
#include <algorithm>

#include "labels/registry.hpp"

namespace coppice {
namespace {

class MergedTails {
 public:
  MergedTails(const Topology& topology, const Lsps& lsps, const LabelRules& rules)
      : topology_(topology), lsps_(lsps), rules_(rules), latest_(slot_count(topology, rules)) {
    tails_.push_back({});
  }

  /// One for each table and egress.
  static std::size_t slot_count(const Topology& topology, const LabelRules& rules) {
    return topology.router_count() *
           (rules.space == LabelSpace::kPlatform ? topology.router_count() : topology.link_count());
  }

  /// False if routes differ so much that looking for a tail gets slow.
  bool add(std::size_t lsp) {
    const std::span<const LinkId> route = lsps_.route(lsp);
    const std::size_t egress = index(topology_.head(route.back()));
    firsts_.push_back(kNoTail);
    std::uint32_t before = kNoTail;
    const auto lead_to = [&](std::uint32_t tail) {
      (before == kNoTail ? firsts_[lsp] : tails_[before].onward) = tail;
    };
    for (std::size_t at = 0; at + (rules_.php ? 1 : 0) < route.size(); ++at) {
      const LinkId arrival = route[at];
      const std::span<const LinkId> rest = route.subspan(at + 1);
      std::uint32_t& latest = latest_[table_number(arrival) * topology_.router_count() + egress];
      std::size_t tried = 0;
      for (std::uint32_t tail = latest; tail != kNoTail; tail = tails_[tail].earlier) {
        if (++tried > kMostTried) return false;
        if (!std::ranges::equal(rest, rest_of(tails_[tail]))) continue;
        lead_to(tail);
        return true;
      }
      tails_.push_back({&route[at], narrow(rest.size()), kNoTail, latest, 0});
      latest = narrow(tails_.size() - 1);
      lead_to(latest);
      before = latest;
    }
    return true;
  }

  void write(LabelTables& tables, LabelTable& ingress) {
    const auto table_of = [&](const Tail& tail) -> LabelTable& {
      return tables.at(topology_.head(*tail.arrival), *tail.arrival);
    };
    const std::span<Tail> tails = std::span(tails_).subspan(1);
    std::vector<Label> added(latest_.size() / topology_.router_count());
    for (Tail& tail : tails)
      tail.label = kFirstLabel + narrow(table_of(tail).size()) + added[table_number(*tail.arrival)]++;
    for (const Tail& tail : tails) {
      LabelTable& table = table_of(tail);
      table.pending().add(tail.length == 0 ? kDeliver : tail.arrival[1], tails_[tail.onward].label);
      table.close();
    }
    for (std::size_t lsp = 0; lsp < lsps_.size(); ++lsp) {
      ingress.pending().add(lsps_.route(lsp).front(), tails_[firsts_[lsp]].label);
      ingress.close();
    }
  }

 private:
  static constexpr std::uint32_t kNoTail = 0;  ///< Its label is 0, which is none.
  static constexpr std::size_t kMostTried = 64;

  struct Tail {
    const LinkId* arrival = nullptr;  ///< In the first route that has it. Its links follow.
    std::uint32_t length = 0;
    std::uint32_t onward = kNoTail;
    std::uint32_t earlier = kNoTail;  ///< Another of the same table and egress.
    Label label = 0;
  };

  static std::span<const LinkId> rest_of(const Tail& tail) { return {tail.arrival + 1, tail.length}; }
  [[nodiscard]] std::size_t table_number(LinkId arrival) const {
    return rules_.space == LabelSpace::kPlatform ? index(topology_.head(arrival)) : index(arrival);
  }

  const Topology& topology_;
  const Lsps& lsps_;
  const LabelRules& rules_;
  Buffer<std::uint32_t> latest_;  ///< For each table and egress.
  Buffer<Tail> tails_;
  Buffer<std::uint32_t> firsts_;  ///< For each LSP.
};

bool write_merged(const Topology& topology, const Lsps& lsps, const LabelRules& rules, LabelTables& tables,
                  LabelTable& ingress) {
  if (!rules.inputs.first.empty() || MergedTails::slot_count(topology, rules) > 4 * lsps.hops()) return false;
  MergedTails tails(topology, lsps, rules);
  for (std::size_t lsp = 0; lsp < lsps.size(); ++lsp) {
    if (lsps.route_count(lsp) != 1 || !tails.add(lsp)) return false;
  }
  tails.write(tables, ingress);
  return true;
}

}  // namespace

LabelMethod merge_method() {
  return {.name = "merge",
          .summary = "full label merging: LSPs share from where their routes agree; optimal with no stack",
          .parameters = {},
          .kind = LabelMethod::Kind::kFlat,
          .spell = [](const Words& words, const LabelGoal&,
                      const Settings&) { return LabelAnswer{Spelling(words)}; },
          .write = write_merged};
}

}  // namespace coppice
