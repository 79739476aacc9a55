#pragma once

// Dates and times as the clock on the wall shows them. There are no time zones.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mega {

/// Seconds from 1970-01-01 00:00.
using Moment = std::int64_t;

inline constexpr Moment kDaySeconds = 86'400;
inline constexpr Moment kWeekSeconds = 7 * kDaySeconds;
inline constexpr Moment kFirstMoment = -2'203'891'200;  ///< March 1900: sheets are true from there.
inline constexpr Moment kLastMoment = 253'402'300'799;  ///< The end of 9999.

enum class DateOrder : std::uint8_t { kDayFirst, kMonthFirst };

/// A date in one of the usual spellings, perhaps with a time of day.
struct WrittenDate {
  static std::optional<WrittenDate> parse(std::string_view text);

  /// 01/02/2026 has two readings, and 18/12/2026 only one.
  [[nodiscard]] bool is_ambiguous() const {
    return day_first && month_first && day_first != month_first;
  }
  /// The order that this shows the file to use.
  [[nodiscard]] std::optional<DateOrder> shown_order() const;
  /// The date's midnight. Nothing if the order is needed and unknown, or does not fit.
  [[nodiscard]] std::optional<Moment> day(std::optional<DateOrder> order) const;

  std::optional<Moment> day_first;
  std::optional<Moment> month_first;
  std::optional<Moment> time;  ///< From midnight.
  bool has_zone = false;
};

/// Seconds from midnight, for 16:00, 16:00:30, 4 pm, 16h30 or 16. The text is folded.
std::optional<Moment> parse_time_of_day(std::string_view text);
/// From 0 for Monday, for a folded name or its first letters.
std::optional<int> weekday_named(std::string_view word);

/// Spreadsheets store a moment as its days from the end of 1899.
double serial_of(Moment moment);
Moment moment_of_serial(double days);

Moment midnight_of(Moment moment);
int weekday_of(Moment moment);
/// "2026-12-18 14:00", with seconds if there are any.
std::string moment_text(Moment moment);
/// "Fri 18 Dec"
std::string day_text(Moment moment);

}  // namespace mega
