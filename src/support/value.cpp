#include "support/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

namespace coppice {

struct Value::Parts {
  std::vector<std::string> keys;
  std::vector<Value> items;
};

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

Value::Parts& Value::own_parts() {
  if (parts_.use_count() != 1) parts_ = std::make_shared<Parts>(parts_ ? *parts_ : Parts());
  std::atomic_thread_fence(std::memory_order_acquire);  // Another thread may just have let go of them.
  return *parts_;
}

const std::vector<Value>& Value::items() const {
  static const std::vector<Value> none;
  return parts_ ? parts_->items : none;
}

const std::vector<std::string>& Value::keys() const {
  static const std::vector<std::string> none;
  return parts_ ? parts_->keys : none;
}

Value Value::list(std::vector<Value> items) {
  Value value;
  value.kind_ = Kind::kList;
  value.own_parts().items = std::move(items);
  return value;
}

Value Value::record(std::initializer_list<Field> fields) {
  Value value;
  value.kind_ = Kind::kRecord;
  value.own_parts().keys.reserve(fields.size());
  value.own_parts().items.reserve(fields.size());
  for (const Field& field : fields) value.set(field.key, field.value);
  return value;
}

const Value& Value::operator[](std::string_view key) const {
  static const Value null;
  const auto found = std::ranges::find(keys(), key);
  return found == keys().end() ? null : items()[static_cast<std::size_t>(found - keys().begin())];
}

void Value::set(std::string_view key, Value value) {
  kind_ = Kind::kRecord;
  Parts& parts = own_parts();
  const auto found = std::ranges::find(parts.keys, key);
  if (found != parts.keys.end()) {
    parts.items[static_cast<std::size_t>(found - parts.keys.begin())] = std::move(value);
    return;
  }
  parts.keys.emplace_back(key);
  parts.items.push_back(std::move(value));
}

void Value::merge(const Value& record) {
  for (std::size_t i = 0; i < record.keys().size(); ++i) set(record.keys()[i], record.items()[i]);
}

void Value::push(Value item) {
  kind_ = Kind::kList;
  own_parts().items.push_back(std::move(item));
}

std::string Value::to_string() const {
  if (kind_ == Kind::kBool) return truth() ? "true" : "false";
  if (kind_ == Kind::kInteger) return std::to_string(integer_);
  if (kind_ == Kind::kReal) return fmt::format("{}", real_);
  std::string text = text_;
  for (std::size_t i = 0; i < items().size(); ++i) {
    if (kind_ == Kind::kList) {
      text += (i == 0 ? "" : " ") + items()[i].to_string();
    } else if (!items()[i].is_null()) {
      text += (text.empty() ? "" : ",") + keys()[i] + "=" + items()[i].to_string();
    }
  }
  return text;
}

bool Value::operator==(const Value& other) const {
  if (kind_ != other.kind_) return is_number() && other.is_number() && real() == other.real();
  return integer_ == other.integer_ && real_ == other.real_ && text_ == other.text_ &&
         keys() == other.keys() && items() == other.items();
}

Value amount(double count) {
  const double whole = std::round(count);
  if (std::abs(count - whole) <= 1e-12 * whole && whole < 1e18) return static_cast<std::int64_t>(whole);
  return count;
}

}  // namespace coppice
