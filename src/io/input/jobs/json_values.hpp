#pragma once

// Single values of a JSON job file. Every reader throws InputError.

#include <functional>
#include <string>

#include "io/input/tables/cell_values.hpp"
#include "io/text/json.hpp"

namespace mega {

/// Names a place within a value, for a message.
using JsonPlacer = std::function<std::string(const JsonPath&)>;

/// A value that may be absent, and where it stands. Finding a place takes a pass over the file, so
/// it is only done for a message.
class PlacedJson {
 public:
  PlacedJson() = default;
  PlacedJson(const Json& value, JsonPlacer place) : value_(&value), place_(std::move(place)) {}

  /// Null counts as absent.
  explicit operator bool() const { return value_ != nullptr && !value_->is_null(); }
  const Json& operator*() const { return *value_; }
  const Json* operator->() const { return value_; }
  [[nodiscard]] PlacedJson operator[](const std::string& key) const;
  [[nodiscard]] PlacedJson operator[](std::size_t index) const;

  [[nodiscard]] std::string place(const JsonPath& inside = {}) const { return place_(inside); }
  [[noreturn]] void fail(const std::string& cause) const;
  /// Warns of an object's other keys. `owner` says whose they are.
  void expect_keys(std::string_view keys, std::string_view owner, Notes& notes) const;

 private:
  [[nodiscard]] PlacedJson part(const Json* value, std::string step) const;

  const Json* value_ = nullptr;
  JsonPlacer place_;
};

/// A number, or a string that holds one beyond doubt.
Decimal json_decimal(const Json& value, std::string_view what,
                     const std::function<std::string()>& place);

/// A string, or a number as it is written. Nothing for an empty string or another type.
std::optional<std::string> json_name(const Json& value);

/// Reads times beside the jobs' own: numbers in the durations' unit, or texts such as "15 min".
class JsonTimes {
 public:
  explicit JsonTimes(const ReadOptions& options) : values_(options, /*semicolons=*/false) {}

  /// It is 0 or more.
  Decimal length(const Json& value, std::string_view what,
                 const std::function<std::string()>& place);
  /// The same, or a date. One before time 0 is negative.
  Decimal instant(const Json& value, std::string_view what,
                  const std::function<std::string()>& place);

 private:
  Decimal read(const Heading& heading, const Json& value, std::string_view what,
               const std::function<std::string()>& place);

  CellValues values_;
  const Heading as_length_{"setup"};
  const Heading as_instant_{"release"};
};

/// json_decimal() for a number that must be 0 or more.
Decimal json_amount(const Json& value, std::string_view what,
                    const std::function<std::string()>& place);

}  // namespace mega
