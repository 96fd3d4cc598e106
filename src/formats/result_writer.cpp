#include "formats/result_writer.hpp"

#include <algorithm>

#include "formats/csv_table.hpp"
#include "support/text.hpp"

namespace coppice {

void write_json_result(const Result& result, const Sink& sink) {
  JsonBlock file(sink, "{}");
  file.add("network", result.network);
  JsonBlock rows = file.open("results", "[]");
  for (const Row& row : result.table.rows) rows.add(row);
  rows.close();
  file.close();
}

void write_csv_rows(const std::vector<Row>& rows, const Sink& sink) {
  std::vector<std::string> keys;
  std::vector<std::string> nested;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.keys().size(); ++i) {
      const Value& value = row.items()[i];
      const bool is_table = value.kind() == Value::Kind::kList && !value.items().empty() &&
                            value.items().front().kind() == Value::Kind::kRecord;
      std::vector<std::string>& list = is_table ? nested : keys;
      if (std::ranges::count(list, row.keys()[i]) == 0) list.push_back(row.keys()[i]);
    }
  }
  std::erase_if(keys, [&](const std::string& key) { return std::ranges::count(nested, key) > 0; });
  std::vector<std::string> cells(keys.size());
  std::ranges::transform(keys, cells.begin(), csv_cell);
  sink(join(cells, ",") + "\n");
  for (const Row& row : rows) {
    std::ranges::transform(keys, cells.begin(), [&](const std::string& key) {
      return row[key].is_number() ? row[key].to_string() : csv_cell(printable(row[key].to_string()));
    });
    sink(join(cells, ",") + "\n");
  }
}

}  // namespace coppice
