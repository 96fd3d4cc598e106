// A network as a CSV table of source,target[,metric,length_km,delay_ms,capacity].
#include "formats/csv_table.hpp"
#include "formats/network_builder.hpp"
#include "formats/readers.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

enum LinkColumn : std::uint8_t {
  kSource,
  kTarget,
  kSourceRole,
  kTargetRole,
  kDirected,
  kOneWay,
  kFirstProperty
};

std::vector<CsvColumn> link_columns() {
  constexpr auto kOptional = CsvColumn::Use::kOptional;
  std::vector<CsvColumn> columns{source_column(),
                                 target_column(),
                                 {{"source_role"}, kOptional},
                                 {{"target_role"}, kOptional},
                                 {{"directed"}, kOptional},
                                 {{"one_way"}, kOptional}};
  const LinkKey* previous = nullptr;
  for (const LinkKey& key : link_keys()) {
    if (previous == nullptr || previous->property != key.property)
      columns.push_back({{}, kOptional, CsvColumn::Content::kNumber});
    columns.back().names.push_back(key.keyword);
    previous = &key;
  }
  return columns;
}

bool is_directed(const CsvTable& table) {
  const std::string word = keyword(table.text(kDirected));
  if (word == "true" || word == "1" || word == "yes") return true;
  if (word == "false" || word == "0" || word == "no" || table.text(kDirected).empty()) return false;
  throw InputError(table.where(), "'directed' must be true or false, not " + quote(table.text(kDirected)));
}

}  // namespace

bool is_link_list(const Source& source) {
  return CsvTable::has_header(source, {source_column(), target_column()});
}

NetworkFile read_link_list(const Source& source, const Warn& warn) {
  const std::vector<CsvColumn> columns = link_columns();
  CsvTable table(source, columns, warn);
  NetworkBuilder builder(source.name, "CSV link list", warn);
  builder.opposites_are_directions = !table.has(kDirected);
  std::vector<std::string> keys(columns.size());
  for (std::size_t column = kFirstProperty; column < columns.size(); ++column) {
    if (table.has(column)) keys[column] = heading_key(table.heading(column));
  }
  std::unordered_map<std::string, std::string> spellings;
  std::string doubt;
  std::vector<std::string> numbers(columns.size());
  while (table.next()) {
    for (const auto& [end, role] : {std::pair(kSource, kSourceRole), std::pair(kTarget, kTargetRole)}) {
      const std::string_view name = table.text(end);
      if (builder.has_router(name)) continue;
      builder.add_router(name, {{"role", table.text(role)}}, table.where().line);
      const auto [other, is_new] = spellings.emplace(fold(name), name);
      if (!is_new && doubt.empty()) doubt = quote(other->second) + " and " + quote(name);
    }
    Attributes attributes{{"one_way", table.text(kOneWay)}};
    for (std::size_t column = kFirstProperty; column < columns.size(); ++column) {
      numbers[column] = table.plain_number(column);
      attributes.push_back({keys[column], numbers[column]});
    }
    builder.add_link(table.text(kSource), table.text(kTarget), attributes, is_directed(table),
                     table.where().line);
  }
  if (!doubt.empty())
    builder.note(doubt + " differ only in letter case or accent encoding, and are read as two routers");
  return std::move(builder).finish();
}

}  // namespace coppice
