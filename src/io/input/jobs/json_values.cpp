#include "io/input/jobs/json_values.hpp"

#include <fmt/core.h>

#include "io/text/cell_number.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {

PlacedJson PlacedJson::part(const Json* value, std::string step) const {
  PlacedJson inner;
  inner.value_ = value;
  inner.place_ = [outer = place_, step = std::move(step)](JsonPath path) {
    path.insert(path.begin(), step);
    return outer(path);
  };
  return inner;
}

PlacedJson PlacedJson::operator[](const std::string& key) const {
  return part(*this && value_->contains(key) ? &(*value_)[key] : nullptr, key);
}

PlacedJson PlacedJson::operator[](std::size_t index) const {
  const bool exists = *this && value_->is_array() && index < value_->size();
  return part(exists ? &(*value_)[index] : nullptr, std::to_string(index));
}

void PlacedJson::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", place(), cause));
}

void PlacedJson::expect_keys(std::string_view keys, std::string_view owner, Notes& notes) const {
  for (const auto& item : value_->items()) {
    if (!is_among(item.key(), keys))
      notes.warn(fmt::format("the key {} of {} is not honoured", cited(item.key()), owner));
  }
}

Decimal json_decimal(const Json& value, std::string_view what,
                     const std::function<std::string()>& place) {
  constexpr std::uint64_t kPlainlyShort = 1'000'000'000'000;  // A matrix has millions of such.
  if (value.is_number_unsigned() && value.get<std::uint64_t>() < kPlainlyShort)
    return {value.get<std::int64_t>()};
  std::optional<std::string> text = number_text(value);
  if (value.is_string()) {
    const std::string_view cell = trimmed(value.get_ref<const std::string&>());
    const CellNumber number(cell);
    if (Decimal::is_well_formed(cell)) text = cell;
    if (!text && number.is_number() && !number.is_ambiguous()) text = number.reading();
  }
  if (!text)
    throw InputError(fmt::format("{}: {} is not a plain number: {}", place(), what,
                                 printable(dump_compact(value))));
  const std::optional<Decimal> number = Decimal::parse_nearest(*text);
  if (!number) throw InputError(fmt::format("{}: {}", place(), too_many_digits(what, *text)));
  return *number;
}

Decimal json_amount(const Json& value, std::string_view what,
                    const std::function<std::string()>& place) {
  const Decimal number = json_decimal(value, what, place);
  if (number.digits < 0)
    throw InputError(fmt::format("{}: {} is negative: {}", place(), what, number.text()));
  return number;
}

std::optional<std::string> json_name(const Json& value) {
  if (!value.is_string()) return number_text(value);
  return is_empty_text(value) ? std::nullopt : std::optional(value.get<std::string>());
}

Decimal JsonTimes::length(const Json& value, std::string_view what,
                          const std::function<std::string()>& place) {
  return read(as_length_, value, what, place);
}

Decimal JsonTimes::instant(const Json& value, std::string_view what,
                           const std::function<std::string()>& place) {
  return read(as_instant_, value, what, place);
}

Decimal JsonTimes::read(const Heading& heading, const Json& value, std::string_view what,
                        const std::function<std::string()>& place) {
  if (!value.is_string()) return json_amount(value, what, place);
  const Cell cell{std::string(trimmed(value.get_ref<const std::string&>()))};
  if (cell.text.empty() || Decimal::is_well_formed(cell.text))
    return json_amount(value, what, place);
  values_.observe(heading, cell);
  return values_.value_of(what, heading, cell, place);
}

}  // namespace mega
