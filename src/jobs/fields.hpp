// A job's table ties each field of its request to a name, a range, a default and a line of help. Flags, study
// keys, help, the man page, completion and the library's checks all come from it, so a new field is one line.
//
// `fields_of(request)` gives a table that refers to that very request. A field's default is the value that it
// has in a fresh request; an optional field names its default itself, since the job must know if it was
// given.
#pragma once
#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "formats/networks/network_file.hpp"
#include "formats/text/source.hpp"
#include "support/parameters.hpp"

namespace coppice {

/// What a user gives a job: objects, or else a text to read them from once the network is known.
template <class T>
struct Input {
  std::optional<T> objects{};
  std::function<Source()> text{};

  explicit operator bool() const { return objects || text; }
  template <class Reader>
  [[nodiscard]] T get(const Reader& read) const {
    return objects ? *objects : read(text());
  }
};

struct SavedPlan;

/// How a front end turns the name of an input into its content.
struct Opener {
  std::function<Source(const std::string& name, std::size_t most_bytes)> text;
  std::function<NetworkFile(const std::string& name, const Reading&)> network;
  /// If the front end holds plans: the one of this name, or else null, and it is read as a text.
  std::function<const SavedPlan*(const std::string& name)> plan{};
};

class FieldTable {
 public:
  using Set = std::function<void(const Value&, const Opener&)>;
  using Get = std::function<Value()>;

  /// Any field. `set` is called with each value given; `get` gives null or a list where there is none or
  /// many.
  void bind(Parameter parameter, Set set, Get get);

  /// A truth value, a number or a text; one that is optional; or a list of texts.
  void add(bool& field, Parameter parameter);
  void add(std::size_t& field, Parameter parameter);
  void add(double& field, Parameter parameter);
  void add(std::optional<std::size_t>& field, Parameter parameter);
  void add(std::optional<double>& field, Parameter parameter);
  void add(std::optional<std::string>& field, Parameter parameter);
  void add(std::vector<std::string>& field, Parameter parameter);

  /// An enum whose values are in the order of the parameter's choices.
  template <class Enum>
  requires std::is_enum_v<Enum>
  void add(Enum& field, Parameter parameter) {
    parameter.fallback = parameter.choices[static_cast<std::size_t>(field)];
    bind_choice(
        std::move(parameter), [&field](std::size_t at) { field = static_cast<Enum>(at); },
        [&field] { return std::vector{static_cast<std::size_t>(field)}; });
  }
  template <class Enum>
  requires std::is_enum_v<Enum>
  void add(std::optional<Enum>& field, Parameter parameter) {
    bind_choice(
        std::move(parameter), [&field](std::size_t at) { field = static_cast<Enum>(at); },
        [&field] {
          return field ? std::vector{static_cast<std::size_t>(*field)} : std::vector<std::size_t>();
        });
  }
  template <class Enum>
  requires std::is_enum_v<Enum>
  void add(std::vector<Enum>& field, Parameter parameter, std::span<const std::string_view> names) {
    bind_choice(
        std::move(parameter).repeatable().suggesting({names.begin(), names.end()}),
        [&field](std::size_t at) { field.push_back(static_cast<Enum>(at)); },
        [&field] {
          std::vector<std::size_t> positions;
          for (const Enum each : field) positions.push_back(static_cast<std::size_t>(each));
          return positions;
        });
  }

  /// Schemes or methods, each written "name:key=value,key=value".
  template <class Entry>
  void add(std::vector<Chosen<Entry>>& field, Parameter parameter, const std::vector<Entry>& registry) {
    const auto read = [&registry, noun = parameter.name](std::string_view text) {
      return choose(text, registry, noun);
    };
    parameter.parameters_of = [read](std::string_view text) { return read(text).entry->parameters; };
    bind(
        std::move(parameter).repeatable().suggesting(names_in(registry)),
        [&field, read](const Value& value, const Opener&) { field.push_back(read(value.text())); },
        [&field] { return field.empty() ? Value() : Value(field.front().entry->name); });
  }

  template <class T>
  void add(Input<T>& field, Parameter parameter, std::size_t most_bytes = limits::kFileBytes) {
    bind(
        std::move(parameter),
        [&field, most_bytes](const Value& name, const Opener& open) {
          field.text = [read = open.text, name, most_bytes] { return read(name.text(), most_bytes); };
        },
        [&field] { return field ? Value("given") : Value(); });
  }

  /// At most one of these may be given.
  void exclusive(std::vector<std::string> names);
  void needs(std::string name, std::string other);

  [[nodiscard]] ParameterList parameters() const;
  /// Sets the fields that were given. Throws InputError if they break a rule of the table.
  void fill(const Settings& given, const Opener& open) const;
  /// Throws InputError if a field that differs from `fresh` is out of range, or breaks a rule.
  void check(const FieldTable& fresh) const;

 private:
  struct Binding {
    Parameter parameter;
    Set set;
    Get get;
  };
  void bind_choice(Parameter parameter, const std::function<void(std::size_t)>& set,
                   const std::function<std::vector<std::size_t>()>& get);

  std::vector<Binding> fields_;
  std::vector<std::function<void(const Settings&)>> rules_;
};

template <class Request>
ParameterList parameters_of() {
  Request fresh;
  return fields_of(fresh).parameters();
}

template <class Request>
Request request_from(const Settings& given, const Opener& open) {
  Request request;
  fields_of(request).fill(given, open);
  return request;
}

/// For a request that was filled in by hand.
template <class Request>
void check_fields(Request& request) {
  Request fresh;
  fields_of(request).check(fields_of(fresh));
}

}  // namespace coppice
