#include "io/calendar/calendar.hpp"

#include <algorithm>
#include <utility>

namespace mega {

Calendar::Calendar(std::optional<Moment> from, WorkingHours hours, std::vector<Moment> closed)
    : from_(from), hours_(std::move(hours)) {
  std::ranges::sort(closed);
  closed.erase(std::unique(closed.begin(), closed.end()), closed.end());
  Moment lost = 0;
  for (const Moment midnight : closed) {
    for (const WorkingHours::Shift& shift : hours_.shifts()) {
      if (shift.weekday != weekday_of(midnight)) continue;
      closed_.push_back({midnight + shift.start, midnight + shift.end, lost});
      lost += shift.end - shift.start;
    }
  }
}

std::optional<Moment> Calendar::seconds_in(Unit unit) const {
  switch (unit) {
    case Unit::kSecond:
      return 1;
    case Unit::kMinute:
      return 60;
    case Unit::kHour:
      return 3600;
    case Unit::kDay:
      return hours_.day();
    case Unit::kWeek:
      return hours_.week();
    default:
      return std::nullopt;
  }
}

Moment Calendar::end_of_day(Moment midnight) const {
  Moment end = kDaySeconds;
  for (const WorkingHours::Shift& shift : hours_.shifts()) {
    if (shift.weekday == weekday_of(midnight)) end = std::max(end, shift.end);
  }
  return midnight + end;
}

Moment Calendar::end_at(Moment working) const {
  const Moment wanted = working + until(*from_);
  Moment low = kFirstMoment;
  for (Moment high = kLastMoment; low < high;) {
    const Moment middle = low + (high - low) / 2;
    if (until(middle) < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

Moment Calendar::until(Moment moment) const {
  const auto after = std::ranges::upper_bound(closed_, moment, {}, &ClosedShift::start);
  if (after == closed_.begin()) return hours_.until(moment);
  const ClosedShift& last = after[-1];
  return hours_.until(moment) - last.lost_before - (std::min(moment, last.end) - last.start);
}

}  // namespace mega
