#pragma once

#include <string_view>
#include <vector>

#include "io/calendar/moment.hpp"

namespace mega {

/// The shifts of a week. A shift belongs to the day on which it starts.
class WorkingHours {
 public:
  struct Shift {
    int weekday;
    Moment start;  ///< From that day's midnight.
    Moment end;    ///< Beyond one day for a night shift.
  };

  /// All the time there is.
  WorkingHours() : WorkingHours("00:00-24:00") {}
  /// From "Mon-Fri 08:00-12:00, 13:00-17:00; Sat 08:00-12:00". Throws InputError, without a place.
  explicit WorkingHours(std::string_view text);

  /// In order of their start.
  [[nodiscard]] const std::vector<Shift>& shifts() const { return shifts_; }
  [[nodiscard]] Moment week() const { return week_; }
  /// The mean of the days that have any work, to the minute.
  [[nodiscard]] Moment day() const;
  /// The working time up to `moment`, from some fixed moment.
  [[nodiscard]] Moment until(Moment moment) const;

 private:
  std::vector<Shift> shifts_;
  Moment week_ = 0;
};

}  // namespace mega
