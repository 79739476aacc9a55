#pragma once

#include <optional>

#include "io/calendar/calendar.hpp"
#include "io/text/decimal.hpp"

namespace mega {

/// What a problem's times mean: their unit, which is that of the durations, and their calendar.
/// Conversions are exact. They throw InputError, without a place, if either is needed and unknown.
struct Timeline {
  [[nodiscard]] bool has_dates() const { return calendar.from().has_value(); }

  /// How many of `unit` make one `other`.
  [[nodiscard]] Decimal length_of(Unit other) const;
  /// How many of `other` make one `unit`.
  [[nodiscard]] Decimal per(Unit other) const;
  [[nodiscard]] Decimal time_of(Moment moment) const;
  /// When work starts, or ends, at this time. To the nearest second.
  [[nodiscard]] Moment start_at(const Decimal& time) const {
    return calendar.start_at(seconds(time));
  }
  [[nodiscard]] Moment end_at(const Decimal& time) const { return calendar.end_at(seconds(time)); }

  std::optional<Unit> unit;
  Calendar calendar;

 private:
  [[nodiscard]] Moment seconds(const Decimal& time) const;
  [[nodiscard]] Moment seconds_in(std::optional<Unit> any) const;
};

}  // namespace mega
