#include "labels/spelling.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "support/random.hpp"

namespace coppice {

Spelling::Spelling(const Words& words) : ends(words.total_links()) {
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    std::fill_n(&ends[words.offset(word)], words.symbols(word).size(), narrow(words.symbols(word).size()));
  }
}

void Spelling::ride(const Words& words, std::uint32_t word, std::size_t first, std::size_t last) {
  std::fill_n(&ends[words.offset(word) + first], last - first, narrow(last));
}

void Spelling::own_bottom_labels(const Words& words) {
  owners.resize(words.size());
  std::iota(owners.begin(), owners.end(), 0);
}

struct Meanings::Table {
  /// Few symbols come before any one run, so the first two are kept with it, and only the others are hashed.
  struct Longer {
    SymbolId symbol;
    MeaningId id;  ///< kEmpty if there is none.
  };
  std::vector<std::array<Longer, 2>> longer{1};
  tsl::robin_map<std::uint64_t, MeaningId> others;
};

Meanings::Meanings() : table_(std::make_unique<Table>()) {}
Meanings::~Meanings() = default;

MeaningId Meanings::prepend(SymbolId symbol, MeaningId rest) {
  const MeaningId fresh = narrow(size());
  MeaningId id = kEmpty;
  for (Table::Longer& longer :
       rest < fresh ? std::span<Table::Longer>(table_->longer[rest]) : std::span<Table::Longer>()) {
    if (longer.id == kEmpty) longer = {symbol, fresh};
    if (longer.symbol != symbol) continue;
    id = longer.id;
    break;
  }
  // Scrambled one to one, since the table uses a key's low bits.
  if (id == kEmpty)
    id = table_->others.try_emplace(Random(std::uint64_t{symbol} << 32 | rest).next(), fresh).first->second;
  if (id == fresh) table_->longer.emplace_back();
  return id;
}

std::size_t Meanings::size() const { return table_->longer.size(); }

Entries::Entries(const Words& words, Spelling spelling)
    : words_(words), spelling_(std::move(spelling)), meanings_(words.total_links()) {
  kept_.resize(name_meanings());
  bool stacked = false;
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    const std::size_t length = words.symbols(word).size();
    for (std::uint32_t position = 0; position < length; ++position) {
      const std::size_t at = words.offset(word) + position;
      kept_[meanings_[at]] = {word, position};
      stacked =
          stacked || (position + 1 < spelling_.ends[at] && spelling_.ends[at + 1] != spelling_.ends[at]);
    }
  }
  if (stacked) keep_shallowest();  // Otherwise every entry swaps or pops, and there is nothing to choose.
  find_used();
}

std::size_t Entries::name_meanings() {
  if (spelling_.unshared) {
    std::iota(meanings_.begin(), meanings_.end(), 0);
    return meanings_.size();
  }
  Meanings names;
  std::vector<std::pair<std::size_t, MeaningId>> runs;  // For each end: the longest run named so far.
  for (std::uint32_t word = 0; word < words_.size(); ++word) {
    const auto symbols = words_.symbols(word);
    runs.resize(symbols.size() + 1);
    for (std::size_t end = 0; end < runs.size(); ++end) runs[end] = {end, Meanings::kEmpty};
    if (!spelling_.owners.empty()) runs.back().second = names.private_ending(spelling_.owners[word]);
    for (std::size_t position = symbols.size(); position-- > 0;) {
      auto& [start, meaning] = runs[spelling_.ends[words_.offset(word) + position]];
      for (std::size_t at = start; at > position; --at) meaning = names.prepend(symbols[at - 1], meaning);
      start = std::min(start, position);
      meanings_[words_.offset(word) + position] = meaning;
    }
  }
  return names.size();
}

void Entries::keep_shallowest() {
  std::vector<std::vector<Place>> by_length;
  std::vector<bool> swaps(
      kept_.size());  // A meaning has one expansion of at most one label, so once is enough.
  for (std::uint32_t word = 0; word < words_.size(); ++word) {
    by_length.resize(std::max(by_length.size(), words_.symbols(word).size() + 1));
    for (std::uint32_t position = 0; position < words_.symbols(word).size(); ++position) {
      const std::size_t end = end_of({word, position});
      if (position + 1 == end || end_of({word, position + 1}) == end) {
        const MeaningId meaning = meanings_[words_.offset(word) + position];
        if (swaps[meaning]) continue;
        swaps[meaning] = true;
      }
      by_length[end - position].push_back({word, position});
    }
  }
  const auto list_lengths = [&](Place place, std::vector<std::size_t>& lengths) {
    lengths.clear();
    each_label(place.word, place.position + 1, end_of(place), [&](std::size_t at) {
      lengths.push_back(end_of({place.word, narrow(at)}) - at);
    });
  };
  std::vector<std::size_t> depths(kept_.size(), SIZE_MAX);
  std::vector<std::size_t> mine;
  std::vector<std::size_t> theirs;
  for (const std::vector<Place>& places : by_length) {  // An entry pushes only shorter meanings.
    for (const Place place : places) {
      const MeaningId* meanings = &meanings_[words_.offset(place.word)];
      std::size_t depth = 0;
      each_label(place.word, place.position + 1, end_of(place),
                 [&](std::size_t at) { depth = std::max(depth + 1, depths[meanings[at]]); });
      depth = std::max<std::size_t>(depth, 1);
      const MeaningId meaning = meanings[place.position];
      if (depth == depths[meaning]) {
        list_lengths(place, mine);
        list_lengths(kept_[meaning], theirs);
      }
      if (depth > depths[meaning] || (depth == depths[meaning] && mine >= theirs)) continue;
      depths[meaning] = depth;
      kept_[meaning] = place;
    }
  }
}

void Entries::find_used() {
  std::vector<bool> seen(kept_.size());
  const auto reach = [&](std::uint32_t word, std::size_t first, std::size_t end) {
    each_label(word, first, end, [&](std::size_t position) {
      const MeaningId meaning = meanings_[words_.offset(word) + position];
      if (!seen[meaning]) used_.push_back(meaning);
      seen[meaning] = true;
    });
  };
  std::size_t expanded = 0;
  for (std::uint32_t word = 0; word < words_.size(); ++word) {
    reach(word, 0, words_.symbols(word).size());
    for (; expanded < used_.size(); ++expanded) {
      const Place place = kept_[used_[expanded]];
      reach(place.word, place.position + 1, end_of(place));
    }
  }
}

PerRouter<std::size_t> Entries::per_router() const {
  PerRouter<std::size_t> counts(words_.topology().router_count());
  for (const MeaningId meaning : used_) ++counts[words_.symbol(symbol_of(meaning)).router];
  return counts;
}

std::size_t Entries::largest_space() const {
  std::map<std::size_t, std::size_t> sizes;
  std::size_t largest = 0;
  for (const MeaningId meaning : used_)
    largest = std::max(largest, ++sizes[words_.label_space_of(symbol_of(meaning))]);
  return largest;
}

Spelling Entries::followed() const {
  Spelling result = spelling_;
  std::vector<MeaningId> on_top;
  for (std::uint32_t word = 0; word < words_.size(); ++word) {
    const std::size_t length = words_.symbols(word).size();
    on_top.resize(length);
    each_label(word, 0, length, [&](std::size_t at) { on_top[at] = meanings_[words_.offset(word) + at]; });
    for (std::size_t position = 0; position < length; ++position) {
      const Place place = kept_[on_top[position]];
      result.ends[words_.offset(word) + position] = narrow(position + end_of(place) - place.position);
      each_label(place.word, place.position + 1, end_of(place), [&](std::size_t at) {
        on_top[position + at - place.position] = meanings_[words_.offset(place.word) + at];
      });
    }
  }
  return result;
}

void Entries::write(LabelTables& tables, std::size_t lsps, LabelTable& ingress) const {
  const auto table_of = [&](SymbolId symbol) -> LabelTable& {
    return tables.at(words_.symbol(symbol).router, words_.symbol(symbol).arrival);
  };
  std::vector<Label> labels(kept_.size());
  std::vector<Label> added(std::max(words_.topology().router_count(), words_.topology().link_count()));
  for (const MeaningId meaning : used_) {
    const SymbolId symbol = symbol_of(meaning);
    labels[meaning] = kFirstLabel + narrow(table_of(symbol).size()) + added[words_.label_space_of(symbol)]++;
  }

  std::vector<Label> push;
  const auto add_branch = [&](Branches& out, std::uint32_t word, std::size_t first, std::size_t end) {
    push.clear();
    each_label(word, first, end,
               [&](std::size_t at) { push.push_back(labels[meanings_[words_.offset(word) + at]]); });
    out.add(words_.links(word)[first], push);
  };
  const auto start_words = [&](Branches& out, std::span<const std::uint32_t> words) {
    for (const std::uint32_t word : words) add_branch(out, word, 0, words_.symbols(word).size());
  };
  for (const MeaningId meaning : used_) {
    const Words::Symbol& symbol = words_.symbol(symbol_of(meaning));
    LabelTable& table = table_of(symbol_of(meaning));
    if (symbol.next != kNoLink) {
      add_branch(table.pending(), kept_[meaning].word, kept_[meaning].position + 1, end_of(kept_[meaning]));
    } else {
      if (symbol.fork != Words::kPlainDelivery) start_words(table.pending(), words_.fork(symbol.fork).words);
      if (symbol.fork == Words::kPlainDelivery || words_.fork(symbol.fork).delivers)
        table.pending().add(kDeliver);
    }
    table.close();
  }
  for (std::size_t lsp = 0; lsp < lsps; ++lsp) {
    start_words(ingress.pending(), words_.starts(lsp));
    ingress.close();
  }
}

}  // namespace coppice
