#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace mega {

/// Those after the week are known only so that they are not mistaken for another.
enum class Unit : std::uint8_t {
  kSecond,
  kMinute,
  kHour,
  kDay,
  kWeek,
  kMillisecond,
  kShift,
  kMonth,
  kYear
};

/// From a folded word, in any of the five languages.
std::optional<Unit> unit_named(std::string_view word);
/// In the singular, such as "minute".
std::string_view unit_name(Unit unit);
/// As it follows a number, such as "min".
std::string_view unit_symbol(Unit unit);

/// Folded words that stand for "per", and for a currency.
inline constexpr std::string_view kPerWords = "per pro je par por";
inline constexpr std::string_view kCurrencyWords =
    "eur euro euros usd gbp chf brl mxn dollar dollars";

}  // namespace mega
