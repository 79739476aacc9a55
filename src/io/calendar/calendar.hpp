#pragma once

#include <optional>
#include <vector>

#include "io/calendar/units.hpp"
#include "io/calendar/working_hours.hpp"

namespace mega {

/// Maps the clock to working time, which stands still outside the shifts and on closed days. So a
/// solver that knows only working time lets jobs pause there, and costs count working time.
class Calendar {
 public:
  Calendar() = default;
  /// `closed` has the midnights of the days off.
  Calendar(std::optional<Moment> from, WorkingHours hours, std::vector<Moment> closed);

  /// The moment that is time 0. Without it, only seconds_in() may be called.
  [[nodiscard]] const std::optional<Moment>& from() const { return from_; }
  [[nodiscard]] bool works_all_week() const { return hours_.week() == kWeekSeconds; }
  /// A day and a week are those of working time. Nothing for a unit without a fixed length.
  [[nodiscard]] std::optional<Moment> seconds_in(Unit unit) const;

  /// In seconds from time 0, and below 0 before it.
  [[nodiscard]] Moment working_time(Moment moment) const { return until(moment) - until(*from_); }
  /// The next midnight, or the end of a night shift that began on this day.
  [[nodiscard]] Moment end_of_day(Moment midnight) const;
  /// A working time on the edge of a pause has two moments: work ends at the first, and starts at
  /// the second. Both stop at kFirstMoment and kLastMoment.
  [[nodiscard]] Moment end_at(Moment working) const;
  [[nodiscard]] Moment start_at(Moment working) const { return end_at(working + 1) - 1; }

 private:
  struct ClosedShift {
    Moment start;
    Moment end;
    Moment lost_before;
  };

  [[nodiscard]] Moment until(Moment moment) const;

  std::optional<Moment> from_;
  WorkingHours hours_;
  std::vector<ClosedShift> closed_;
};

}  // namespace mega
