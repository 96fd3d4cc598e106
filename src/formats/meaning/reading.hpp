// What the user has said of how to read their files, and what the readers have made of them.
#pragma once
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/meaning/meanings.hpp"
#include "support/error.hpp"

namespace coppice {

/// One --column.
struct ColumnChoice {
  std::string text{};
  const Meaning* meaning = nullptr;
  const Unit* unit = nullptr;
  std::string heading{};  ///< Or a column's number from 1, "none", or a word that some format gives a use.

  /// Reads MEANING[:UNIT]=HEADING_OR_NUMBER. Throws InputError.
  static ColumnChoice parse(std::string_view text);
  [[nodiscard]] bool names(std::string_view other) const;
  /// From 0.
  [[nodiscard]] std::optional<std::size_t> position() const;
};

enum class LinkRecords : std::uint8_t { kTwoWay, kOneWay };

struct ReadOptions {
  std::vector<ColumnChoice> columns{};
  std::optional<LinkRecords> links{};
  std::vector<std::string> sheets{};
  /// Rates will be compared with a capacity that has no unit, whatever the network's have.
  bool bare_capacity = false;
  /// The network is a plan's own, which must read today as it did when it was saved: no heading is matched by
  /// its words, no unit is converted and no role is inferred.
  bool stored = false;
};

struct HeadingTaken {
  std::string file;
  std::string heading;
  std::string meaning;
  std::string unit;
  bool operator==(const HeadingTaken&) const = default;
};

/// One job's reading of its files. Copies share what has been noted.
class Reading {
 public:
  /// Implicit, since without options a reader needs only somewhere to send its warnings.
  template <std::convertible_to<Warn> Callable>
  Reading(Callable listener) : Reading(Warn(std::move(listener)), {}) {}
  Reading(Warn warn, ReadOptions options);

  const Warn& warn() const { return warn_; }
  void warn(const std::string& remark) const { warn_(remark); }
  [[nodiscard]] const ReadOptions& options() const;

  /// What --column says of a meaning. The caller marks those that fit its file.
  [[nodiscard]] std::vector<const ColumnChoice*> choices(const Meaning& meaning) const;
  void mark_fit(const ColumnChoice& choice) const;
  /// Whether --column gives a meaning this very word, such as "none". If so, that fits.
  [[nodiscard]] bool chose(const Meaning& meaning, std::string_view word) const;
  /// Whether --sheet gives this name. If so, and the sheet is `used`, that fits.
  [[nodiscard]] bool picks(std::string_view sheet, bool used) const;

  void take(HeadingTaken heading) const;
  [[nodiscard]] const std::vector<HeadingTaken>& taken() const;

  /// Says in which unit a file's rates now are.
  void note_rate_unit(std::string_view name) const;
  /// The last that was noted since this was called before, or nothing.
  [[nodiscard]] std::string take_rate_unit() const;

  /// Throws InputError if some --column or --sheet fitted none of the files read.
  void finish() const;

 private:
  struct Notes;
  Warn warn_;
  std::shared_ptr<Notes> notes_;
};

}  // namespace coppice
