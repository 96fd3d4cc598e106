// Named figures. Every command's output is rows of these, so each output format is written once.
#pragma once
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace coppice {

struct Field;

/// Null, a truth value, a number, a text, a list of values, or a record of named values in a fixed order.
/// Copies of a list or a record share their items until one is changed, since a row may hold a whole table.
class Value {
 public:
  enum class Kind : std::uint8_t { kNull, kBool, kInteger, kReal, kText, kList, kRecord };

  // The constructors are implicit so that a row reads like the JSON it becomes. Copying is out of line: rows
  // are built in many files, and inlining it in each would double the build time.
  Value();
  Value(bool truth);
  Value(std::int64_t number);
  template <std::integral Integer>
  Value(Integer number) : Value(static_cast<std::int64_t>(number)) {}
  Value(double number);  ///< Null unless finite, so 0/0 is "no figure".
  Value(std::string text);
  Value(std::string_view text);
  Value(const char* text);
  template <class T>
  Value(const std::optional<T>& maybe) : Value(maybe ? Value(*maybe) : Value()) {}
  Value(const Value&);
  Value(Value&&) noexcept;
  Value& operator=(const Value&);
  Value& operator=(Value&&) noexcept;
  ~Value();

  static Value list(std::vector<Value> items = {});
  static Value record(std::initializer_list<Field> fields = {});

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_null() const { return kind_ == Kind::kNull; }
  [[nodiscard]] bool is_number() const { return kind_ == Kind::kInteger || kind_ == Kind::kReal; }
  [[nodiscard]] bool truth() const { return integer_ != 0; }
  [[nodiscard]] std::int64_t integer() const { return integer_; }
  [[nodiscard]] double real() const { return kind_ == Kind::kReal ? real_ : static_cast<double>(integer_); }
  [[nodiscard]] const std::string& text() const { return text_; }
  /// The items of a list, or the values of a record.
  [[nodiscard]] const std::vector<Value>& items() const;
  [[nodiscard]] const std::vector<std::string>& keys() const;

  /// A record's field, or null.
  const Value& operator[](std::string_view key) const;
  /// Replaces a record's field, or adds it at the end.
  void set(std::string_view key, Value value);
  void merge(const Value& record);
  void push(Value item);

  /// On one line: a list joined by spaces, a record as "key=value,key=value", null as nothing.
  [[nodiscard]] std::string to_string() const;
  bool operator==(const Value& other) const;

 private:
  struct Parts;
  Parts& own_parts();

  Kind kind_ = Kind::kNull;
  std::int64_t integer_ = 0;
  double real_ = 0;
  std::string text_;
  std::shared_ptr<Parts> parts_;
};

struct Field {
  std::string_view key;
  Value value;
};

/// A count that shares may have made a fraction. It is an integer if it is whole but for rounding.
Value amount(double count);

/// A record of figures.
using Row = Value;

}  // namespace coppice
