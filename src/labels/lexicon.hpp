// Every meaning that a set of words could use, for the methods that search among them.
//
// Two reductions lose nothing. A word that ends another is left out, since the longer one's labels spell it
// too. And a meaning that is always followed by the same rest is not `useful`, since that whole suffix would
// do as well. Neither makes a tunnel longer, so both hold under a cap.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "labels/spelling.hpp"
#include "support/search.hpp"

namespace coppice {

/// Where the run [first, end) is among a word's runs.
constexpr std::size_t cell(std::size_t first, std::size_t end) { return end * (end - 1) / 2 + first; }
constexpr std::size_t cell_count(std::size_t length) { return cell(0, length + 1); }

/// Thrown by a pass over the words that meets its deadline. What it was changing is then of no more use.
struct OutOfTime {};

class Lexicon {
 public:
  enum class Reduce : std::uint8_t { kDropSuffixWords, kKeepAllWords };
  struct Item {
    std::uint32_t word;
    std::uint32_t length;
    std::size_t first_cell;
    std::size_t first_position;  ///< In an array with an item for each symbol of each kept word.
  };

  /// Throws TooLarge if there are too many runs.
  Lexicon(const Words& words, bool thesis_count, Reduce reduce = Reduce::kDropSuffixWords,
          Deadline deadline = Deadline());

  /// For each step of a pass, which on a large case takes seconds. Now and then it looks at the clock.
  void check_time(std::size_t step) const {
    if (step % 1024 == 1023 && deadline_.passed()) throw OutOfTime();
  }

  [[nodiscard]] const Words& words() const { return words_; }
  [[nodiscard]] const std::vector<Item>& items() const { return items_; }
  /// The meaning of each run of each item.
  [[nodiscard]] const std::vector<MeaningId>& cells() const { return cells_; }
  [[nodiscard]] std::size_t position_count() const { return positions_; }
  [[nodiscard]] std::size_t meaning_count() const { return symbols_.size(); }
  [[nodiscard]] bool useful(MeaningId meaning) const { return useful_[meaning] != 0; }
  [[nodiscard]] SymbolId first_symbol(MeaningId meaning) const { return symbols_[meaning]; }
  [[nodiscard]] RouterId router(MeaningId meaning) const { return words_.symbol(symbols_[meaning]).router; }

  /// Between a whole spelling and the ends of the kept words alone.
  [[nodiscard]] std::vector<std::uint32_t> ends_of(const Spelling& spelling) const;
  [[nodiscard]] Spelling spelling_of(std::span<const std::uint32_t> ends) const;

 private:
  void choose_words(Reduce reduce);

  const Words& words_;
  bool thesis_count_;
  Deadline deadline_;
  std::vector<Item> items_;
  std::vector<std::uint32_t> hosts_;  ///< For each word, the item that ends with it.
  std::size_t positions_ = 0;
  std::vector<MeaningId> cells_;
  std::vector<SymbolId> symbols_;
  std::vector<std::uint8_t> useful_;
};

/// The cheapest spelling of one word at given prices. Time: O(n^2) at depth 2, and O(depth n^3) beyond.
class Speller {
 public:
  explicit Speller(const Lexicon& lexicon) : max_tunnel_(lexicon.words().rules().max_tunnel) {}

  /// `prices` has one for each cell. Writes the ends, and returns their total price.
  double spell(std::span<const double> prices, std::size_t depth, std::span<std::uint32_t> ends);
  /// About how many steps that takes.
  static double work(std::size_t length, std::size_t depth);

 private:
  void read_back(std::size_t level, std::size_t first, std::size_t end, std::span<std::uint32_t> ends) const;

  std::size_t max_tunnel_;
  std::size_t side_ = 0;
  std::vector<double> least_;  ///< By level, first and end: spelling that run with a stack of level + 1.
  std::vector<std::uint32_t> bottom_;  ///< Likewise: where its bottom label starts.
  std::vector<double> single_;
};

}  // namespace coppice
