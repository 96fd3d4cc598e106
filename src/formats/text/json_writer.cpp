#include "formats/text/json_writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace coppice {
namespace {

void append_text(std::string& out, std::string_view text) {
  out += '"';
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
  out += text.substr(0, plain);
  for (text.remove_prefix(plain); !text.empty();) {
    const char32_t code = take_character(text);
    if (code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029) {
      out += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
      continue;
    }
    if (code == '"' || code == '\\') out += '\\';
    append_utf8(out, code);
  }
  out += '"';
}

void append_value(std::string& out, const Value& value) {
  const bool record = value.kind() == Value::Kind::kRecord;
  if (value.kind() == Value::Kind::kText) {
    append_text(out, value.text());
  } else if (record || value.kind() == Value::Kind::kList) {
    out += record ? '{' : '[';
    for (std::size_t i = 0; i < value.items().size(); ++i) {
      if (i > 0) out += ", ";
      if (record) {
        append_text(out, value.keys()[i]);
        out += ": ";
      }
      append_value(out, value.items()[i]);
    }
    out += record ? '}' : ']';
  } else {
    out += value.is_null() ? "null" : value.to_string();
  }
}

}  // namespace

std::string json_text(std::string_view text) {
  std::string out;
  append_text(out, text);
  return out;
}

std::string to_json(const Value& value) {
  std::string out;
  append_value(out, value);
  return out;
}

JsonBlock::JsonBlock(const Sink& sink, std::string_view brackets, std::size_t depth)
    : sink_(sink), closer_(brackets[1]), depth_(depth) {
  sink_(brackets.substr(0, 1));
}

void JsonBlock::next(std::optional<std::string_view> key) {
  sink_((empty_ ? "\n" : ",\n") + std::string(depth_ + 1, ' ') + (key ? json_text(*key) + ": " : ""));
  empty_ = false;
}

void JsonBlock::add(const Value& item) {
  next();
  sink_(to_json(item));
}

void JsonBlock::add(std::string_view key, const Value& item) {
  next(key);
  sink_(to_json(item));
}

void JsonBlock::add_fields(const Value& record) {
  for (std::size_t i = 0; i < record.keys().size(); ++i) add(record.keys()[i], record.items()[i]);
}

JsonBlock JsonBlock::open(std::string_view key, std::string_view brackets) {
  next(key);
  return {sink_, brackets, depth_ + 1};
}

void JsonBlock::close() {
  sink_((empty_ ? "" : "\n" + std::string(depth_, ' ')) + closer_ + (depth_ == 0 ? "\n" : ""));
}

}  // namespace coppice
