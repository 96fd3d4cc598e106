#include "formats/sheets/sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/meaning/amounts.hpp"
#include "formats/sheets/columns.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using namespace meanings;
using By = Claim::By;
using Cells = std::vector<std::string>;

constexpr std::array<std::string_view, 7> kKindNames{"links", "nodes",  "demands", "groups",
                                                     "LSPs",  "events", "risks"};
constexpr std::size_t kMostSheets = 1000;

std::string_view name_of(TableKind kind) { return kKindNames[static_cast<std::size_t>(kind)]; }

std::vector<TableKind> kinds_named(std::string_view title) {
  constexpr auto kWords =
      std::to_array<std::pair<std::string_view, TableKind>>({{"link", TableKind::kLinks},
                                                             {"interface", TableKind::kLinks},
                                                             {"edge", TableKind::kLinks},
                                                             {"node", TableKind::kNodes},
                                                             {"demand", TableKind::kDemands},
                                                             {"traffic", TableKind::kDemands},
                                                             {"group", TableKind::kGroups},
                                                             {"lsp", TableKind::kLsps},
                                                             {"event", TableKind::kEvents},
                                                             {"risk", TableKind::kRisks},
                                                             {"srlg", TableKind::kRisks}});
  std::vector<TableKind> kinds;
  // In small letters, since a change of case would split "LSPs".
  for (const std::string& words : {std::string(title), ascii_lower(title)}) {
    for (const std::string& word : heading_words(words)) {
      for (const auto& [known, kind] : kWords) {
        if (word == known ||
            (word.ends_with('s') && word.starts_with(known) && word.size() == known.size() + 1))
          kinds.push_back(kind);
      }
    }
  }
  return kinds;
}

/// The kinds that a header could be of, the likeliest first.
std::vector<TableKind> kinds_headed(const Cells& cells, const Reading& reading,
                                    By at_least = By::kFillersWithName) {
  if (cells.size() < 2 || std::ranges::any_of(cells, is_amount)) return {};
  const auto has = [&](const CsvColumns& columns) {
    return lacking(cells, columns, at_least, reading).empty();
  };
  const auto has_word = [&](std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(cells, [&](const std::string& cell) {
      const std::vector<std::string> words = heading_words(cell);
      return std::ranges::find_first_of(words, wanted) != words.end();
    });
  };
  if (has({kTime, kEvent})) return {TableKind::kEvents};
  if (has({kLsp, kPath}) && has_word({"path", "route", "ero"})) return {TableKind::kLsps};
  if (has({kGroup, kSource, kReceiver}) &&
      has_word({"group", "grp", "channel", "receiver", "receivers", "member"}))
    return {TableKind::kGroups};
  if (has({kSource, kTarget})) {
    const bool of_links =
        has({kMetric}) || has({kLength}) || has({kDelay}) || has_word({"capacity", "cap", "speed"});
    if (!of_links && has({kRisk}) && has_word({"risk", "srlg"}))
      return {TableKind::kRisks, TableKind::kLinks};
    if (!of_links && has_word({"rate", "demand", "traffic", "volume", "bitrate"}))
      return {TableKind::kDemands};
    return {TableKind::kLinks, TableKind::kDemands, TableKind::kGroups};
  }
  if ((has({kName}) || has({kId})) && has_word({"lat", "latitude", "role", "x", "entries"}))
    return {TableKind::kNodes};
  return {};
}

std::optional<std::string> lone_cell(const Rows& row) {
  const auto filled = [](const std::string& cell) { return !cell.empty(); };
  if (std::ranges::count_if(row.cells(), filled) == 1) return *std::ranges::find_if(row.cells(), filled);
  return std::nullopt;
}

/// The row as a title, if it could be one.
std::optional<std::string> title_of(const Rows& row) {
  std::optional<std::string> title = lone_cell(row);
  if (row.separator() == kSpaces && (row.is_comment() || row.cells().back().ends_with(':')))
    title = join(row.cells(), " ");
  if (!title || is_amount(*title)) return std::nullopt;
  const std::size_t first = title->find_first_not_of("#%[ ");
  if (first == std::string::npos) return std::nullopt;
  return title->substr(first, title->find_last_not_of(":] ") + 1 - first);
}

/// Whether another table starts at a row that follows a blank one. Tables may hold blank rows and remarks, so
/// it takes a title that names a kind, or a header unlike `header`.
bool starts_table(const Rows& row, const Cells& header, const Reading& reading) {
  const std::optional<std::string> title = title_of(row);
  if (!title) return row.cells() != header && !kinds_headed(row.cells(), reading, By::kKnownName).empty();
  if (!row.is_comment() && !kinds_named(*title).empty()) return true;
  Rows below = row;
  if (!below.next(true) || (row.is_comment() && below.cells() == header)) return false;
  return !kinds_headed(below.cells(), reading, row.is_comment() ? By::kKnownName : By::kFillersWithName)
              .empty();
}

bool has_blank_row(std::string_view text) {
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
    const std::size_t end = text.find_first_not_of(" \t,;|\"", at + 1);
    if (end != std::string_view::npos && text[end] == '\n') return true;
  }
  return false;
}

}  // namespace

Sheets::Sheets(const Source& source, Reading reading, IsStructured is_structured)
    : source_(source), reading_(std::move(reading)), is_structured_(is_structured) {
  add_blocks(source);
}

void Sheets::add_blocks(const Source& source) {
  for (const Source& part : source.parts) add_blocks(part);
  if (source.text.empty()) return;
  Cells outer;
  if (!source.part_name.empty()) {
    const std::string base =
        source.part_name.substr(source.is_worksheet ? 0 : source.part_name.rfind('/') + 1);
    outer = {source.is_worksheet ? base : base.substr(0, base.find('.', 1)), base, source.part_name};
  }
  if (is_structured_ != nullptr && is_structured_(source)) {
    sheets_.push_back({.block = source, .names = outer, .is_structured = true});
    return;
  }

  const std::size_t first = sheets_.size();
  sheets_.push_back({source});
  const bool may_split = has_blank_row(source.text);
  std::vector<std::vector<TableKind>> headed(1);
  Cells header;
  std::size_t rows_in_block = 0;
  for (Rows rows(source, guess_separator(source));
       (may_split || rows_in_block < kTitleRows) && rows.next(true); ++rows_in_block) {
    if (sheets_.back().is_table && rows.follows_blank() && starts_table(rows, header, reading_)) {
      if (sheets_.size() >= kMostSheets)
        throw InputError(rows.where(), "over the limit of " + counted(kMostSheets, "table"));
      sheets_.back().block.end = rows.rest().begin;
      sheets_.push_back({rows.rest()});
      headed.emplace_back();
      rows_in_block = 0;
    }
    Sheet& sheet = sheets_.back();
    const auto title = sheet.is_table ? std::nullopt : title_of(rows);
    if (title && (sheet.names.empty() || !kinds_named(*title).empty())) sheet.names = {*title};
    if (title || rows.cells().size() < 2) continue;
    if (!std::exchange(sheet.is_table, sheet.is_table || !rows.is_comment())) header = rows.cells();
    if (rows_in_block >= kTitleRows || !headed.back().empty()) continue;
    headed.back() = kinds_headed(rows.cells(), reading_);
    if (!headed.back().empty()) header = rows.cells();
  }

  for (std::size_t at = first; at < sheets_.size(); ++at) {
    Sheet& sheet = sheets_[at];
    // The name of a sheet with one table says more than a caption above it.
    sheet.names.insert(sheets_.size() == first + 1 ? sheet.names.begin() : sheet.names.end(), outer.begin(),
                       outer.end());
    const std::vector<TableKind>& by_headings = headed[at - first];
    if (!by_headings.empty()) sheet.kind = by_headings.front();
    for (const std::string& name : sheet.names) {
      const std::vector<TableKind> named = kinds_named(name);
      const auto agreed = std::ranges::find_first_of(by_headings, named);
      // Headings that are sure win over a name such as "Edge routers".
      if (named.empty() || sheet.named_for_kind ||
          (agreed == by_headings.end() && !by_headings.empty() &&
           (by_headings.size() == 1) != (by_headings.front() == TableKind::kDemands)))
        continue;
      sheet.kind = agreed != by_headings.end() ? *agreed : named.front();
      sheet.named_for_kind = true;
    }
    if (sheet.names.empty()) sheet.names = {fmt::format("line {}", sheet.block.line)};
  }
}

bool Sheets::is_picked(const Sheet& sheet, bool used) const {
  return std::ranges::any_of(sheet.names,
                             [&](const std::string& name) { return reading_.picks(name, used); });
}

std::optional<Block> Sheets::choose(TableKind kind, const std::function<bool(const Sheet&)>& qualifies) {
  std::vector<Sheet*> found;
  for (Sheet& sheet : sheets_) {
    if (!sheet.used && (sheet.is_table || sheet.is_structured) && qualifies(sheet)) found.push_back(&sheet);
  }
  if (std::ranges::any_of(found, [&](const Sheet* sheet) { return is_picked(*sheet); }))
    std::erase_if(found, [&](const Sheet* sheet) { return !is_picked(*sheet); });
  if (found.empty()) return std::nullopt;
  if (found.size() > 1) {
    Cells names;
    for (const Sheet* sheet : found)
      names.push_back(quote(sheet->names.empty() ? sheet->block.source->name : sheet->names.front()));
    throw InputError(source_.at(source_.text.empty() ? 0 : found[1]->block.line),
                     fmt::format("the {} could be in {}", name_of(kind), listed(names, "or")),
                     "choose with --sheet NAME");
  }
  found.front()->used = true;
  static_cast<void>(is_picked(*found.front(), true));
  return found.front()->block;
}

std::optional<Block> Sheets::find(TableKind kind) {
  return choose(kind, [&](const Sheet& sheet) { return sheet.kind == kind; });
}

Block Sheets::require(TableKind kind) {
  const auto is_only = [&](const auto& qualifies) { return std::ranges::count_if(sheets_, qualifies) == 1; };
  const auto has_kind = [](const Sheet& sheet) { return sheet.is_table && sheet.kind.has_value(); };
  const auto is_open = [](const Sheet& sheet) { return !sheet.named_for_kind && !sheet.is_structured; };
  const bool structure_serves = kind == TableKind::kLinks || kind == TableKind::kDemands;
  if (sheets_.size() == 1) {
    sheets_.front().used = true;
    static_cast<void>(is_picked(sheets_.front(), true));
    return sheets_.front().block;
  }
  // In order: what the user picks, what says that it is of this kind, and what does not say otherwise.
  for (const auto& qualifies : std::vector<std::function<bool(const Sheet&)>>{
           [&](const Sheet& sheet) {
             return is_picked(sheet) &&
                    (sheet.kind == kind || !sheet.kind ||
                     (is_open(sheet) && sheet.kind == TableKind::kLinks && kind == TableKind::kDemands &&
                      std::ranges::count_if(sheets_, [&](const Sheet& each) { return is_picked(each); }) ==
                          1 &&
                      std::ranges::count(sheets_, kind, &Sheet::kind) == 0));
           },
           [&](const Sheet& sheet) {
             return sheet.kind == kind || (sheet.is_structured && kind == TableKind::kLinks);
           },
           [&](const Sheet& sheet) { return sheet.is_structured && structure_serves; },
           // A list of links may have a column for their risks.
           [&](const Sheet& sheet) {
             return kind == TableKind::kLinks && sheet.kind == TableKind::kRisks && is_open(sheet);
           },
           [&](const Sheet& sheet) {
             return has_kind(sheet) && is_only(has_kind) && (is_open(sheet) || source_.parts.empty());
           },
           [&](const Sheet& sheet) { return !sheet.kind && !sheet.is_structured; }}) {
    if (const auto block = choose(kind, qualifies)) return *block;
  }
  Cells names;
  for (const Sheet& sheet : sheets_)
    names.push_back(quote(sheet.names.empty() ? sheet.block.source->name : sheet.names.front()));
  throw InputError(
      source_.at(source_.text.empty() ? 0 : 1), fmt::format("none of its tables holds {}", name_of(kind)),
      fmt::format("it has {}; name one for what it holds, or pick it with --sheet", listed(names)));
}

void Sheets::report() const {
  Cells names;
  for (const Sheet& sheet : sheets_) {
    if (sheet.is_table && !sheet.used && !sheet.kind) names.push_back(quote(sheet.names.front()));
  }
  if (!names.empty())
    reading_.warn(fmt::format("{}: ignored {}, as nothing says what is there; --sheet picks one",
                              source_.name, listed(names)));
}

}  // namespace coppice
