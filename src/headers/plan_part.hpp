// What a kind needs from a plan file in order to write and read its part. formats/plans/ provides it, and
// docs/plan-file.md defines each part.
#pragma once
#include <optional>
#include <string>
#include <string_view>

#include "headers/bits.hpp"
#include "network/topology.hpp"
#include "support/document.hpp"

namespace coppice {

/// Writes one router's record. A router with nothing but empty lists is left out of the file.
class PartWriter {
 public:
  virtual ~PartWriter() = default;

  [[nodiscard]] virtual const Topology& topology() const = 0;
  /// {"to": ...}, for a link or for kDeliver.
  [[nodiscard]] virtual Row port(LinkId link) const = 0;
  /// Sets "from", for a link into the router.
  virtual void name_arrival(Row& record, LinkId link) const = 0;

  /// On one line. A null value is left out.
  virtual void add(std::string_view key, const Value& value) = 0;
  /// A list that may be too long to hold in memory. Its items follow, one to a line.
  virtual void begin_list(std::string key) = 0;
  virtual void add_item(const Value& item) = 0;
};

class PartReader {
 public:
  virtual ~PartReader() = default;

  [[nodiscard]] virtual const Topology& topology() const = 0;
  /// Notes a key that a reader of version 1 would ignore, if the file claims to be of that version.
  virtual void expect_version_2(Element key) = 0;
  /// Notes a `backup`, which makes the plan a protected one.
  virtual void note_backup(Element key) = 0;
  /// The link or kDeliver that a record's "to" names. If the router has no such link: a defect, and nothing.
  virtual std::optional<LinkId> port(RouterId router, Element record) = 0;
  /// Likewise, the link into the router that "from" names.
  virtual std::optional<LinkId> arrival(RouterId router, Element record) = 0;
  /// Notes something that is well formed but that no network could do, which fails the plan's check.
  virtual void defect(Element where, const std::string& problem) = 0;
  /// Notes something that a network could do, but that the author can hardly have meant.
  virtual void warn(Element where, const std::string& remark) = 0;
};

/// "router 'A' lists the NOUN to 'B' twice", for a link or for kDeliver.
std::string listed_twice(const Topology& topology, RouterId router, std::string_view noun, LinkId link);

/// `size` bits, in hex.
BitString read_bits(Element digits, std::size_t size);

template <class Numbers>
Value number_list(const Numbers& numbers) {
  Value list = Value::list();
  for (const auto number : numbers) list.push(number);
  return list;
}

}  // namespace coppice
