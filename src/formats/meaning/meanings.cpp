#include "formats/meaning/meanings.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using namespace meanings;

constexpr std::size_t kLongestHeading = 200;
constexpr std::size_t kMostWordsInAUnit = 3;  // "Mbit per sec"

bool is_listed(std::string_view word, std::string_view list) {
  return std::ranges::count(split(list, ' '), word) > 0;
}

/// As they stand in the heading. A byte beyond ASCII counts as a small letter, as in "µs".
std::vector<std::string_view> split_words(std::string_view heading) {
  enum Class : std::uint8_t { kMark, kSmall, kCapital, kDigit };
  const auto class_at = [&](std::size_t at) {
    const auto byte = at < heading.size() ? static_cast<unsigned char>(heading[at]) : 0;
    if (byte >= 'A' && byte <= 'Z') return kCapital;
    if (byte >= '0' && byte <= '9') return kDigit;
    return (byte >= 'a' && byte <= 'z') || byte >= 0x80 ? kSmall : kMark;
  };
  std::vector<std::string_view> words;
  for (std::size_t start = 0, at = 1; start < heading.size(); ++at) {
    const Class before = class_at(at - 1);
    const Class here = class_at(at);
    const bool goes_on = before == kCapital
                             ? here == kSmall || (here == kCapital && class_at(at + 1) != kSmall)
                             : before == here && before != kMark;
    if (goes_on) continue;
    if (before != kMark) words.push_back(heading.substr(start, at - start));
    start = at;
  }
  return words;
}

/// The unit that starts at `at`, which then moves past it.
const Unit* take_unit(const std::vector<std::string_view>& words, std::size_t& at, Dimension dimension) {
  if (dimension == Dimension::kNone) return nullptr;
  for (std::size_t count = std::min(kMostWordsInAUnit, words.size() - at); count > 0; --count) {
    std::string spelling(words[at].begin(), words[at + count - 1].end());
    std::ranges::replace(spelling, '_', '/');
    const Unit* unit = find_unit(spelling, dimension);
    if (unit == nullptr) continue;
    at += count;
    return unit;
  }
  return nullptr;
}

std::string heading_key(std::string_view heading) {
  std::string text(heading);
  for (const std::string_view micro : {"\u00b5", "\u03bc"}) {
    if (const std::size_t at = text.find(micro); at != std::string::npos) text.replace(at, micro.size(), "u");
  }
  return keyword(text);
}

std::optional<Claim> claim_by_name(const Meaning& meaning, std::string_view heading) {
  // A rate may name any unit in brackets.
  const std::size_t bracket = &meaning == &kRate ? heading.find_first_of("([") : std::string_view::npos;
  const std::string key = heading_key(heading.substr(0, bracket));
  const std::vector<std::string_view> known = split(meaning.known, ' ');
  for (std::size_t order = 0; order < known.size() && !key.empty(); ++order) {
    const std::size_t colon = known[order].find(':');
    if (known[order].substr(0, colon) != key) continue;
    std::string_view unit = colon == std::string_view::npos ? "" : known[order].substr(colon + 1);
    if (bracket != std::string_view::npos)
      unit = heading.substr(bracket + 1, heading.find_first_of(")]", bracket) - bracket - 1);
    if (unit.starts_with("in ")) unit.remove_prefix(3);
    return Claim{Claim::By::kKnownName, order, find_unit(unit, meaning.dimension)};
  }
  return std::nullopt;
}

std::optional<Claim> claim_by_words(const Meaning& meaning, std::string_view heading) {
  const std::vector<std::string_view> words = split_words(heading);
  const Unit* unit = nullptr;
  bool has_word = false;
  std::vector<std::string> fillers;
  for (std::size_t at = 0; at < words.size();) {
    std::string word = ascii_lower(words[at]);
    // Words that a change of case or a mark splits: "IS-IS".
    if (at + 1 < words.size() && is_listed(word + ascii_lower(words[at + 1]), meaning.words))
      word += ascii_lower(words[++at]);
    if (is_listed(word, meaning.words)) {
      has_word = true;
      ++at;
    } else if (const Unit* found = unit == nullptr ? take_unit(words, at, meaning.dimension) : nullptr) {
      unit = found;
    } else if (is_listed(word, meaning.fillers)) {
      fillers.push_back(std::move(word));
      ++at;
    } else {
      return std::nullopt;
    }
  }
  const auto has = [&](std::string_view filler) { return std::ranges::count(fillers, filler) > 0; };
  // A letter alone, such as "m" or "s", is too little to go by.
  if (has_word || (unit != nullptr && words.size() > 1) || (unit != nullptr && words.front().size() > 1))
    return Claim{has("name") ? Claim::By::kWordsWithName : Claim::By::kWords, 0, unit};
  if (&meaning == &kTarget && has("end")) return Claim{Claim::By::kEndAlone};
  if (&meaning == &kSource && !fillers.empty() && fillers != std::vector<std::string>{"id"})
    return Claim{has("name") ? Claim::By::kFillersWithName : Claim::By::kFillers};
  return std::nullopt;
}

}  // namespace

const Meaning& require_meaning(std::string_view name) {
  static constexpr std::array kAll{
      &kSource,     &kTarget,   &kReceiver, &kMetric,  &kLength, &kDelay, &kCapacity, &kRate, &kSourceRole,
      &kTargetRole, &kDirected, &kOneWay,   &kCircuit, &kName,   &kId,    &kGroup,    &kVpn,  &kLsp,
      &kPath,       &kTime,     &kEvent,    &kRouter,  &kPeer,   &kLabel, &kRisk};
  std::vector<std::string> names;
  for (const Meaning* meaning : kAll) {
    const bool ends_with_unit = meaning->dimension != Dimension::kNone;
    if (keyword(name) == keyword(meaning->name) ||
        (ends_with_unit && keyword(name) == meaning->name.substr(0, meaning->name.find('_'))))
      return *meaning;
    names.emplace_back(meaning->name);
  }
  throw InputError("--column knows no meaning " + quote(name), suggest(name, names));
}

std::optional<Claim> claim(const Meaning& meaning, std::string_view heading) {
  // The Topology Zoo's LinkSpeed has its unit in another attribute, and LinkSpeedRaw says the same.
  if (heading.size() > kLongestHeading || heading == "LinkSpeed") return std::nullopt;
  const auto by_name = claim_by_name(meaning, heading);
  return by_name || meaning.words.empty() ? by_name : claim_by_words(meaning, heading);
}

std::vector<std::string> heading_words(std::string_view heading) {
  std::vector<std::string> words;
  for (const std::string_view word : split_words(heading.substr(0, kLongestHeading)))
    words.push_back(ascii_lower(word));
  return words;
}

bool is_serial(std::string_view heading) {
  const std::vector<std::string> words = heading_words(heading);
  return words.empty() || std::ranges::any_of(words, [](const std::string& word) {
           return is_listed(word, "id index idx key no nr row serial unnamed");
         });
}

}  // namespace coppice
