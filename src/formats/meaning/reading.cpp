#include "formats/meaning/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

bool same_name(std::string_view a, std::string_view b) {
  const auto is_ascii = [](std::string_view text) {
    return std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
  };
  return fold(trim(a)) == fold(trim(b)) ||
         (is_ascii(a) && is_ascii(b) && !keyword(a).empty() && keyword(a) == keyword(b));
}

}  // namespace

ColumnChoice ColumnChoice::parse(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || trim(text.substr(equals + 1)).empty()) {
    throw InputError("--column takes MEANING[:UNIT]=HEADING_OR_NUMBER, not " + quote(text),
                     "as in metric=ISIS, rate:gbps=traffic, length_km=3 or metric=none");
  }
  const std::string_view left = text.substr(0, equals);
  const std::size_t colon = left.find(':');
  ColumnChoice choice{.text = std::string(text),
                      .meaning = &require_meaning(left.substr(0, colon)),
                      .heading = std::string(trim(text.substr(equals + 1)))};
  if (colon == std::string_view::npos) return choice;
  if (choice.meaning->dimension != Dimension::kNone)
    choice.unit = find_unit(left.substr(colon + 1), choice.meaning->dimension);
  if (choice.unit == nullptr) {
    throw InputError(
        fmt::format("--column: {} is no unit of {}", quote(left.substr(colon + 1)), choice.meaning->name),
        "the units are bps to Tbps; m, km and miles; ns, us, ms and s");
  }
  return choice;
}

bool ColumnChoice::names(std::string_view other) const { return same_name(heading, other); }

std::optional<std::size_t> ColumnChoice::position() const {
  const auto number = parse_integer(heading);
  return number > 0 ? std::optional(static_cast<std::size_t>(*number - 1)) : std::nullopt;
}

struct Reading::Notes {
  ReadOptions options;
  std::set<std::string> columns_fit{};
  std::set<std::string> sheets_fit{};
  std::vector<HeadingTaken> taken{};
  std::string rate_unit{};
};

Reading::Reading(Warn warn, ReadOptions options)
    : warn_(std::move(warn)), notes_(std::make_shared<Notes>(Notes{std::move(options)})) {}

const ReadOptions& Reading::options() const { return notes_->options; }

std::vector<const ColumnChoice*> Reading::choices(const Meaning& meaning) const {
  std::vector<const ColumnChoice*> found;
  for (const ColumnChoice& choice : options().columns) {
    // A group's receiver is its target.
    if (choice.meaning == &meaning ||
        (&meaning == &meanings::kReceiver && choice.meaning == &meanings::kTarget))
      found.push_back(&choice);
  }
  return found;
}

void Reading::mark_fit(const ColumnChoice& choice) const { notes_->columns_fit.insert(choice.text); }

bool Reading::chose(const Meaning& meaning, std::string_view word) const {
  return std::ranges::any_of(choices(meaning), [&](const ColumnChoice* choice) {
    if (choice->names(word)) mark_fit(*choice);
    return choice->names(word);
  });
}

bool Reading::picks(std::string_view sheet, bool used) const {
  return std::ranges::any_of(options().sheets, [&](const std::string& name) {
    if (used && same_name(name, sheet)) notes_->sheets_fit.insert(name);
    return same_name(name, sheet);
  });
}

void Reading::take(HeadingTaken heading) const {
  if (notes_->taken.size() < limits::kColumns && std::ranges::count(notes_->taken, heading) == 0)
    notes_->taken.push_back(std::move(heading));
}

const std::vector<HeadingTaken>& Reading::taken() const { return notes_->taken; }

void Reading::note_rate_unit(std::string_view name) const { notes_->rate_unit = name; }

std::string Reading::take_rate_unit() const { return std::exchange(notes_->rate_unit, {}); }

void Reading::finish() const {
  for (const ColumnChoice& choice : options().columns) {
    if (notes_->columns_fit.contains(choice.text)) continue;
    throw InputError(
        fmt::format("--column {} fits no file: none that has a use for {} has a column or attribute {}",
                    printable(choice.text), choice.meaning->name, quote(choice.heading)),
        "'coppice network FILE' names the headings that it takes and ignores");
  }
  for (const std::string& sheet : options().sheets) {
    if (!notes_->sheets_fit.contains(sheet))
      throw InputError(fmt::format("--sheet {} names no table that this command reads", quote(sheet)));
  }
}

}  // namespace coppice
