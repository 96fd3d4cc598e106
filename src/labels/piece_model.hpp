// The exact model of a stack of two. A word is a row of pieces: each rides a tunnel over positions i to j -
// 1, or none if i = j, and shows its bottom label at j. One unit flows through each word's pieces, and a
// meaning is paid for if the pieces of any one word that need it carry flow. Summing those pieces in one row
// keeps the model tight.
#pragma once
#include <optional>
#include <span>
#include <vector>

#include "labels/lexicon.hpp"
#include "milp/model.hpp"

namespace coppice {

class PieceModel {
 public:
  /// Throws TooLarge at once if the model would be.
  static void check_size(const Words& words, const milp::Model& model);

  /// Each meaning costs `cost` in the objective. With `tunnels` off the stack is of one: full label merging.
  PieceModel(const Lexicon& lexicon, milp::Model& model, double cost, bool tunnels = true);

  /// The item is spelt always, or only if `used` is 1.
  void add_item(const Lexicon::Item& item, std::optional<milp::Variable> used = std::nullopt);
  /// The meanings' variables, summed by `group_of(first symbol)`.
  [[nodiscard]] std::vector<milp::Sum> sums(const std::function<std::size_t(SymbolId)>& group_of) const;
  /// Spells an item with the meanings that a solution pays for.
  void read(const milp::Solution& solution, const Lexicon::Item& item, std::span<std::uint32_t> ends);

 private:
  const Lexicon& lexicon_;
  milp::Model& model_;
  double cost_;
  bool tunnels_;
  std::vector<std::optional<milp::Variable>> paid_;
  Speller speller_;
};

}  // namespace coppice
