#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace mega {

/// A double would round 0.7 and 2⁶⁰ + 0.5, so a number that is not a 64-bit integer is held as its
/// text, in the binary type that JSON itself has no use for. Read numbers by the functions below.
using Json = nlohmann::ordered_json;
/// Keys and array indices, from the top.
using JsonPath = std::vector<std::string>;

inline constexpr std::size_t kMaxJsonDepth = 32;

/// Accepts comments. Throws InputError for bad syntax, a repeated key, or a limit passed.
Json parse_json(const Text& text);
/// Where `path`, or as much of it as exists, stands in the text.
std::size_t locate(const Text& text, const JsonPath& path);

Json exact_json(const Decimal& number);
/// A number from its text, which must be in JSON's spelling.
Json spelled_number(const std::string& text);
/// The number's text, or nothing for another type.
std::optional<std::string> number_text(const Json& value);
/// Nothing for another type, or beyond a Decimal's range.
std::optional<Decimal> as_decimal(const Json& value);
/// NaN for another type.
double as_double(const Json& value);

/// Json::empty() is false for every string.
inline bool is_empty_text(const Json& value) {
  return value.is_string() && value.get_ref<const std::string&>().empty();
}

/// On one line.
std::string dump_compact(const Json& value);
/// Indented, with each list of plain values on one line.
std::string dump_pretty(const Json& value);

}  // namespace mega
