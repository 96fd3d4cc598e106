#include "labels/lexicon.hpp"

#include <algorithm>
#include <numeric>

#include "support/text.hpp"

namespace coppice {

Lexicon::Lexicon(const Words& words, bool thesis_count, Reduce reduce, Deadline deadline)
    : words_(words), thesis_count_(thesis_count), deadline_(std::move(deadline)), hosts_(words.size()) {
  choose_words(thesis_count ? Reduce::kKeepAllWords : reduce);
  Meanings names;
  std::vector<MeaningId> only_suffix;  // The one suffix that a meaning has been seen to start.
  for (const Item& item : items_) {
    check_time(static_cast<std::size_t>(&item - items_.data()));
    const auto symbols = words.symbols(item.word);
    MeaningId* cells = cells_.data() + item.first_cell;
    for (std::size_t end = item.length; end > 0; --end) {
      MeaningId meaning =
          thesis_count && end == item.length ? names.private_ending(item.word) : Meanings::kEmpty;
      for (std::size_t first = end; first-- > 0;) {
        meaning = cells[cell(first, end)] = names.prepend(symbols[first], meaning);
        const MeaningId suffix = cells[cell(first, item.length)];
        if (meaning >= symbols_.size()) {
          symbols_.resize(meaning + 1, symbols[first]);
          only_suffix.resize(meaning + 1, suffix);
          useful_.resize(meaning + 1);
        }
        if (end == item.length || only_suffix[meaning] != suffix) useful_[meaning] = 1;
      }
    }
  }
}

void Lexicon::choose_words(Reduce reduce) {
  constexpr std::size_t kMostCells = 100'000'000;
  std::vector<std::uint32_t> order(words_.size());
  std::iota(order.begin(), order.end(), 0);
  if (reduce == Reduce::kDropSuffixWords) {
    // Longest first, and then by path, so that the order of the LSPs makes no difference.
    const PathOrder by_path(words_.topology());
    std::ranges::stable_sort(order, [&](std::uint32_t a, std::uint32_t b) {
      const std::size_t first = words_.symbols(a).size();
      const std::size_t second = words_.symbols(b).size();
      return first != second ? first > second : by_path(words_.links(a), words_.links(b));
    });
  }
  Meanings suffixes;
  std::vector<std::uint32_t> host_of_suffix{0};
  std::size_t cells = 0;
  for (const std::uint32_t word : order) {
    check_time(word);
    const auto symbols = words_.symbols(word);
    MeaningId suffix = Meanings::kEmpty;
    for (std::size_t i = symbols.size(); i-- > 0;) suffix = suffixes.prepend(symbols[i], suffix);
    const bool is_new = suffix >= host_of_suffix.size();
    host_of_suffix.resize(suffixes.size(), narrow(items_.size()));
    hosts_[word] = reduce == Reduce::kKeepAllWords ? narrow(items_.size()) : host_of_suffix[suffix];
    if (!is_new && reduce == Reduce::kDropSuffixWords) continue;
    items_.push_back({word, narrow(symbols.size()), cells, positions_});
    cells += cell_count(symbols.size());
    positions_ += symbols.size();
  }
  if (cells > kMostCells)
    throw TooLarge("the routes have over " + counted(kMostCells, "stretch", "stretches") + " to search among",
                   "use mptf, or plan fewer LSPs");
  cells_.resize(cells);
}

std::vector<std::uint32_t> Lexicon::ends_of(const Spelling& spelling) const {
  std::vector<std::uint32_t> ends;
  for (const Item& item : items_)
    std::copy_n(&spelling.ends[words_.offset(item.word)], item.length, std::back_inserter(ends));
  return ends;
}

Spelling Lexicon::spelling_of(std::span<const std::uint32_t> ends) const {
  Spelling spelling(words_);
  if (thesis_count_) spelling.own_bottom_labels(words_);
  for (std::uint32_t word = 0; word < words_.size(); ++word) {
    const std::size_t length = words_.symbols(word).size();
    for (std::size_t i = 0; i < length; ++i) {
      const Item& host = items_[hosts_[word]];
      const std::size_t skipped = host.length - length;
      spelling.ends[words_.offset(word) + i] = narrow(ends[host.first_position + skipped + i] - skipped);
    }
  }
  return spelling;
}

double Speller::work(std::size_t length, std::size_t depth) {
  constexpr double kSetUp = 20;          // What even the shortest word costs.
  constexpr double kCubeOverSplits = 8;  // Roughly: first, split and end are tried only in order.
  const auto n = static_cast<double>(length);
  const auto middle_levels = static_cast<double>(std::max<std::size_t>(std::min(depth, length), 2) - 2);
  return kSetUp + n * n + middle_levels * (n * n + n * n * n / kCubeOverSplits);
}

double Speller::spell(std::span<const double> prices, std::size_t depth, std::span<std::uint32_t> ends) {
  const std::size_t length = ends.size();
  if (length == 0) return 0;
  const std::size_t levels = std::min(depth, length);
  side_ = length + 1;
  if (least_.size() < levels * side_ * side_) {
    least_.resize(levels * side_ * side_);
    bottom_.resize(least_.size());
  }
  single_.resize(side_);
  for (std::size_t end = 1; end <= length;
       ++end) {  // With a stack of one, each label is swapped for the next.
    double sum = 0;
    for (std::size_t first = end; first-- > 0;) least_[first * side_ + end] = sum += prices[cell(first, end)];
  }
  for (std::size_t level = 1; level < levels; ++level) {
    // Every tunnel lies within one that is above the word's own bottom label, so only those need the cap.
    const std::size_t longest = level + 1 == levels ? max_tunnel_ : SIZE_MAX;
    // Only the deepest stack's runs must reach the word's end.
    for (std::size_t end = level + 1 == levels ? length : 1; end <= length; ++end) {
      double rest = 0;
      for (std::size_t first = end; first-- > 0;) {
        const double* above = &least_[((level - 1) * side_ + first) * side_];
        rest = single_[first] = prices[cell(first, end)] + rest;
        std::size_t bottom = first;
        const std::size_t stop = first + std::min(end - first, longest);
        for (std::size_t split = first + 1; split < stop; ++split) {
          const double price = above[split] + single_[split];
          bottom = price < rest ? split : bottom;
          rest = std::min(rest, price);
        }
        least_[(level * side_ + first) * side_ + end] = rest;
        bottom_[(level * side_ + first) * side_ + end] = narrow(bottom);
      }
    }
  }
  read_back(levels - 1, 0, length, ends);
  return least_[(levels - 1) * side_ * side_ + length];
}

void Speller::read_back(std::size_t level, std::size_t first, std::size_t end,
                        std::span<std::uint32_t> ends) const {
  while (first < end) {
    const std::size_t bottom = level == 0 ? first : bottom_[(level * side_ + first) * side_ + end];
    if (bottom > first) read_back(level - 1, first, bottom, ends);
    ends[bottom] = narrow(end);
    first = bottom + 1;
  }
}

}  // namespace coppice
