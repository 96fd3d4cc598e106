#include "support/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace coppice {

Value::Value() = default;
Value::Value(bool truth) : kind_(Kind::kBool), integer_(truth ? 1 : 0) {}
Value::Value(std::int64_t number) : kind_(Kind::kInteger), integer_(number) {}
Value::Value(double number)
    : kind_(std::isfinite(number) ? Kind::kReal : Kind::kNull), real_(std::isfinite(number) ? number : 0) {}
Value::Value(std::string text) : kind_(Kind::kText), text_(std::move(text)) {}
Value::Value(std::string_view text) : Value(std::string(text)) {}
Value::Value(const char* text) : Value(std::string(text)) {}
Value::Value(const Value&) = default;
Value::Value(Value&&) noexcept = default;
Value& Value::operator=(const Value&) = default;
Value& Value::operator=(Value&&) noexcept = default;
Value::~Value() = default;

Value Value::list(std::vector<Value> items) {
  Value value;
  value.kind_ = Kind::kList;
  value.items_ = std::move(items);
  return value;
}

Value Value::record(std::initializer_list<Field> fields) {
  Value value;
  value.kind_ = Kind::kRecord;
  value.keys_.reserve(fields.size());
  value.items_.reserve(fields.size());
  for (const Field& field : fields) value.set(field.key, field.value);
  return value;
}

const Value& Value::operator[](std::string_view key) const {
  static const Value null;
  const auto found = std::ranges::find(keys_, key);
  return found == keys_.end() ? null : items_[static_cast<std::size_t>(found - keys_.begin())];
}

void Value::set(std::string_view key, Value value) {
  kind_ = Kind::kRecord;
  const auto found = std::ranges::find(keys_, key);
  if (found != keys_.end()) {
    items_[static_cast<std::size_t>(found - keys_.begin())] = std::move(value);
    return;
  }
  keys_.emplace_back(key);
  items_.push_back(std::move(value));
}

void Value::merge(const Value& record) {
  for (std::size_t i = 0; i < record.keys_.size(); ++i) set(record.keys_[i], record.items_[i]);
}

void Value::push(Value item) {
  kind_ = Kind::kList;
  items_.push_back(std::move(item));
}

std::string Value::to_string() const {
  if (kind_ == Kind::kBool) return truth() ? "true" : "false";
  if (kind_ == Kind::kInteger) return std::to_string(integer_);
  if (kind_ == Kind::kReal) return fmt::format("{}", real_);
  std::string text = text_;
  for (std::size_t i = 0; i < items_.size(); ++i) {
    if (kind_ == Kind::kList) {
      text += (i == 0 ? "" : " ") + items_[i].to_string();
    } else if (!items_[i].is_null()) {
      text += (text.empty() ? "" : ",") + keys_[i] + "=" + items_[i].to_string();
    }
  }
  return text;
}

bool Value::operator==(const Value& other) const {
  if (kind_ != other.kind_) return is_number() && other.is_number() && real() == other.real();
  return integer_ == other.integer_ && real_ == other.real_ && text_ == other.text_ && keys_ == other.keys_ &&
         items_ == other.items_;
}

Value amount(double count) {
  const double whole = std::round(count);
  if (std::abs(count - whole) <= 1e-12 * whole && whole < 1e18) return static_cast<std::int64_t>(whole);
  return count;
}

}  // namespace coppice
