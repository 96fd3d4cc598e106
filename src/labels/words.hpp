// LSPs as words. An LSP is cut into segments where it branches, or delivers and goes on. A segment is spelt
// as one symbol for each lookup: the router, what it does, and in the interface label space the link that the
// packet came by.
//
// A label's meaning is the run of symbols performed from when it is on top until the label below it shows.
// One entry for each meaning is enough, so every method's task is to spell all words with few distinct
// meanings.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "demand/lsp.hpp"
#include "headers/labels/tables.hpp"
#include "plan/parameters.hpp"

namespace coppice {

using SymbolId = std::uint32_t;

struct LabelRules {
  LabelSpace space = LabelSpace::kPlatform;
  bool php = false;  ///< The last link carries no label, so a plain delivery is no symbol.
  /// In links, with the last, which shows the bottom label again. So a word shows its bottom label at least
  /// once in so many lookups.
  std::size_t max_tunnel = SIZE_MAX;
  SharedInputs inputs{};
};

class Words {
 public:
  static constexpr std::uint32_t kPlainDelivery = UINT32_MAX;

  /// What happens where a segment ends, unless it is plain delivery. Forks are the same only if all below
  /// them is.
  struct Fork {
    bool delivers;
    std::vector<std::uint32_t> words;
    auto operator<=>(const Fork&) const = default;
  };
  struct Symbol {
    RouterId router;
    LinkId arrival;      ///< Or the link that stands for it. kNoLink in the platform space.
    LinkId next;         ///< kNoLink at the end of a segment,
    std::uint32_t fork;  ///< where this says what happens.
  };

  /// With `merge_identical`, segments that are the same are one word.
  Words(const Topology& topology, const Lsps& lsps, LabelRules rules, bool merge_identical = true);

  [[nodiscard]] const Topology& topology() const { return topology_; }
  [[nodiscard]] const LabelRules& rules() const { return rules_; }
  [[nodiscard]] std::uint32_t size() const { return narrow(endings_.size()); }
  [[nodiscard]] std::span<const LinkId> links(std::uint32_t word) const {
    return std::span(links_).subspan(first_[word], first_[word + 1] - first_[word]);
  }
  /// A fork's number, or kPlainDelivery.
  [[nodiscard]] std::uint32_t ending(std::uint32_t word) const { return endings_[word]; }
  /// Symbol i is the lookup at the far end of link i.
  [[nodiscard]] std::span<const SymbolId> symbols(std::uint32_t word) const {
    const bool shorter = rules_.php && endings_[word] == kPlainDelivery;
    return std::span(spelt_).subspan(first_[word], first_[word + 1] - first_[word] - (shorter ? 1 : 0));
  }
  /// Where the word's first link is in arrays that have an item for each link of each word.
  [[nodiscard]] std::size_t offset(std::uint32_t word) const { return first_[word]; }
  [[nodiscard]] std::span<const LinkId> all_links() const { return links_; }
  [[nodiscard]] std::size_t total_links() const { return links_.size(); }

  [[nodiscard]] const Symbol& symbol(SymbolId id) const { return symbols_[id]; }
  [[nodiscard]] std::size_t symbol_count() const { return symbols_.size(); }
  /// The router or incoming link whose table holds a symbol's entries.
  [[nodiscard]] std::size_t label_space_of(SymbolId id) const {
    return rules_.space == LabelSpace::kPlatform ? index(symbols_[id].router) : index(symbols_[id].arrival);
  }
  [[nodiscard]] const Fork& fork(std::uint32_t number) const { return forks_[number]; }
  /// The words that leave an LSP's ingress.
  [[nodiscard]] std::span<const std::uint32_t> starts(std::size_t lsp) const {
    return std::span(starts_).subspan(first_start_[lsp], first_start_[lsp + 1] - first_start_[lsp]);
  }

 private:
  class Builder;

  const Topology& topology_;
  LabelRules rules_;
  std::vector<std::uint32_t> first_{0};
  Buffer<LinkId> links_;
  Buffer<SymbolId> spelt_;
  std::vector<std::uint32_t> endings_;
  std::vector<Symbol> symbols_;
  std::vector<Fork> forks_;
  std::vector<std::uint32_t> first_start_{0};
  std::vector<std::uint32_t> starts_;
};

/// Orders paths as sequences of router names, so that no result depends on the order of a file.
class PathOrder {
 public:
  explicit PathOrder(const Topology& topology);
  [[nodiscard]] std::uint32_t rank(RouterId router) const { return ranks_[router]; }
  bool operator()(std::span<const LinkId> a, std::span<const LinkId> b) const;

 private:
  const Topology* topology_;
  PerRouter<std::uint32_t> ranks_;
};

}  // namespace coppice
